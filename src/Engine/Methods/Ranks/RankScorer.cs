using System.Runtime.CompilerServices;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods.Ranks;

/// <summary>
/// Tests a feature's scores φ₁ and φ₂ against the response's ψ₁ and ψ₂. The utility is (m/n)·Σ r², with the weights of RC's
/// own expansion. The p-value is the least of 1 − (1 − p)^(1/w), for weights w that sum to 1 over the tests that exist.
/// </summary>
internal sealed class RankScorer(int samples, int outcomes, VectorWidth width, Lazy<SparseBundles>? bundles = null) : ChunkScorer
{
    public const double SmallestPValue = 1e-300;

    private readonly ChunkColumns columns = new(samples, isShared: outcomes > 1);

    // For the few sparse features that the short cut leaves, which the next outcome will hardly need again.
    private readonly ChunkColumns rare = new(samples, isShared: false);
    private readonly LaneTrends lanes = new(samples);
    private readonly SparseColumns sparse = new(bundles, ofRanks: true);
    private readonly (double R, double P)[] tests = new (double, double)[4];
    private readonly CallFit variants = new(width);
    private RowColumn column = null!;
    private ResponseSide? withGaps;
    private double[] straightened = [];
    private double[] secondScore = [];
    private (int Rows, int Columns) roomForGaps;

    private double[] secondWithin = [];
    private double[] bySubject = [];

    // Both in the order of DependenceShape.
    private static ReadOnlySpan<double> UtilityWeights => [1, 1.0 / 3, 1.0 / 3, 1.0 / 9];

    private static ReadOnlySpan<double> TestWeights => [7, 1, 1, 1];

    [MethodImpl(Lanes.Hot)]
    public override OwnResults Score(MethodFit fit, FeatureChunk chunk, ScoreTable table, CancellationToken cancellation)
    {
        var ranked = (RankFit)fit;
        var calls = ranked.CountsCalls ? chunk.Calls : null;
        if (calls is not null)
        {
            variants.Sum(ranked.Complete[0].Sparse, calls, chunk.Count);
        }

        var done = 0;
        for (var k = 0; k < chunk.Count; k++)
        {
            done = k % Lanes.Features == 0 ? lanes.Score(ranked, chunk, k, table) : done >> 1;
            if ((done & 1) != 0)
            {
                continue;
            }

            var row = chunk.FirstRow + k;
            var (status, observed) = (FeatureStatus.Scored, samples);
            if (calls?.Holds(k) != true || !TryTestCalls(ranked, calls, k, out var auc))
            {
                var ranks = chunk.Ranks(k);
                (status, observed) = (Test(ranked, chunk, k, ranks, out auc), ranks.Observed);
            }

            table.Of(Columns.Status)[row] = (byte)status;
            table.Of(Columns.Observed)[row] = observed;
            if (status == FeatureStatus.Scored)
            {
                table.Of(Columns.Utility)[row] = Utility() * observed / samples;
                table.Of(Columns.Spearman)[row] = Math.Clamp(tests[0].R, -1, 1);
                table.Set(Columns.Auc, row, auc);
                WritePValue(ranked, table, row);
            }
        }

        return OwnResults.Auc;
    }

    /// <summary>For features that another method has scored.</summary>
    public void AddPValues(RankFit fit, FeatureChunk chunk, ScoreTable table)
    {
        for (var k = 0; k < chunk.Count; k++)
        {
            if (table.IsScored(chunk.FirstRow + k) && Test(fit, chunk, k, chunk.Ranks(k), out _) == FeatureStatus.Scored)
            {
                WritePValue(fit, table, chunk.FirstRow + k);
            }
        }
    }

    /// <summary>1 − (1 − p)^power, which for a small p must not round to 0.</summary>
    private static double AtLeastOnce(double p, double power) =>
        p < 1e-6 || power == 1 ? power * p * (1 - ((power - 1) * p / 2)) : 1 - Math.Pow(1 - p, power);

    [MethodImpl(Lanes.Hot)]
    private FeatureStatus Test(RankFit fit, FeatureChunk chunk, int k, in FeatureValues ranks, out double auc)
    {
        auc = double.NaN;
        if (ranks.Observed < fit.FewestSamples)
        {
            return FeatureStatus.TooFewSamples;
        }

        if (ranks.Distinct < 2)
        {
            return FeatureStatus.Constant;
        }

        var hasShortCut = ranks.IsSparse && fit.SparseTest is not null;
        if (hasShortCut && TryTestNonZeros(fit, chunk, k, ranks, out auc))
        {
            return FeatureStatus.Scored;
        }

        var hasSecond = fit.WithSquares && ranks.Distinct > 2;
        column = (hasShortCut ? rare : columns).Scores(fit.Rows, chunk, k, hasSecond);
        auc = fit.Rows.Outcome.IsTwoGroups ? Effects.Auc(fit.Rows, column) : double.NaN;
        var side = SideOf(fit);

        var first = column.IsComplete ? WithoutBends(fit, column.Residuals(fit.ExposureBasis)) : column.Residuals(side.Basis);
        var isBent = column.IsComplete && fit.Basis != fit.ExposureBasis;
        var length = LengthOf(isBent ? VectorMath.Dot(first, first) : column.SumOfSquares(first), column.Within);
        if (length == 0)
        {
            return FeatureStatus.Constant;
        }

        if (side.Count == 0)
        {
            return FeatureStatus.TooFewSamples;
        }

        Array.Fill(tests, (0, double.NaN));
        TestAgainst(side, 0, first, column.Within, length);
        if (hasSecond)
        {
            TestSecond(side, first, length);
        }

        return FeatureStatus.Scored;
    }

    [MethodImpl(Lanes.Hot)]
    private bool TryTestNonZeros(RankFit fit, FeatureChunk chunk, int k, in FeatureValues ranks, out double auc)
    {
        var cases = fit.Rows.Outcome.IsTwoGroups ? fit.Rows.Outcome.Cases : null;
        var (sums, ofCases) = sparse.Fit(fit.SparseTest!, cases, chunk, k);
        auc = cases is null ? double.NaN : Effects.Auc((ranks.ZerosRank * cases.Count) + ofCases, cases.Count, samples);
        return TryTest(fit.Complete, sums, error: 1e-16);
    }

    [MethodImpl(Lanes.Hot)]
    private bool TryTestCalls(RankFit fit, CallPlanes calls, int k, out double auc)
    {
        Span<double> ranks = stackalloc double[CallPlanes.Classes];
        calls.WriteRanks(k, ranks);
        auc = fit.Rows.Outcome.IsTwoGroups ? Effects.Auc(fit.Rows.Outcome.Cases, calls, k, ranks) : double.NaN;
        return TryTest(fit.Complete, variants.Fit(k, ranks), error: 8e-16);
    }

    [MethodImpl(Lanes.Hot)]
    private bool TryTest(ResponseSide side, SandwichSums? sums, double error)
    {
        if (sums is null || side[0].HangsOnLastBits(sums.Value, error))
        {
            return false;
        }

        var (r, p) = side[0].Test(sums.Value);
        Array.Fill(tests, (0, double.NaN));
        tests[0] = (r, Math.Max(p, side.LeastPValue));
        return true;
    }

    [MethodImpl(Lanes.Hot)]
    private ResponseSide SideOf(RankFit fit)
    {
        Buffers.Grow(ref bySubject, 2 * fit.Rows.SubjectCount);
        if (column.IsComplete)
        {
            return fit.Complete;
        }

        if (withGaps is null || roomForGaps.Rows < fit.Rows.Count || roomForGaps.Columns < fit.Basis.Columns)
        {
            roomForGaps = (Math.Max(roomForGaps.Rows, fit.Rows.Count), Math.Max(roomForGaps.Columns, fit.Basis.Columns));
            withGaps = new ResponseSide(roomForGaps.Rows, fit.Rows.SubjectCount, roomForGaps.Columns);
        }

        withGaps.Fit(fit, column);
        return withGaps;
    }

    private ReadOnlySpan<double> WithoutBends(RankFit fit, ReadOnlySpan<double> residuals)
    {
        if (fit.Basis == fit.ExposureBasis)
        {
            return residuals;
        }

        Buffers.Grow(ref straightened, residuals.Length);
        residuals.CopyTo(straightened);
        fit.Basis.Subtract(straightened.AsSpan(0, residuals.Length), fit.ExposureBasis.Columns);
        return straightened.AsSpan(0, residuals.Length);
    }

    private void TestSecond(ResponseSide side, ReadOnlySpan<double> first, double firstLength)
    {
        Buffers.Grow(ref secondScore, first.Length);
        var second = secondScore.AsSpan(0, first.Length);
        column.Squares.CopyTo(second);
        side.Basis.Subtract(second);
        var slope = (VectorMath.Dot(second, first) + VectorMath.Sum(column.WithinProducts)) / (firstLength * firstLength);
        VectorMath.AddScaled(second, -slope, first);

        Buffers.Grow(ref secondWithin, column.Within.Length);
        var within = secondWithin.AsSpan(0, column.Within.Length);
        for (var k = 0; k < within.Length; k++)
        {
            var whole = column.WithinSquares[k] + (slope * slope * column.Within[k]);
            var left = whole - (2 * slope * column.WithinProducts[k]);
            within[k] = left > 1e-11 * whole ? left : 0;
        }

        var length = LengthOf(VectorMath.Dot(second, second), within);
        if (length > 0)
        {
            TestAgainst(side, 1, second, within, length);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void TestAgainst(ResponseSide side, int featureScore, ReadOnlySpan<double> phi, ReadOnlySpan<double> within, double length)
    {
        for (var score = 0; score < side.Count; score++)
        {
            var (r, p) = side[score].Test(phi, within, length, column, bySubject);
            tests[(2 * score) + featureScore] = (r, Math.Max(p, side.LeastPValue));
        }
    }

    /// <summary>0 for a score that does not exist.</summary>
    [MethodImpl(Lanes.Hot)]
    private double LengthOf(double squares, ReadOnlySpan<double> within)
    {
        var length = Math.Sqrt(squares + VectorMath.Sum(within));
        return length > ResponseSide.Nothing * Math.Sqrt(column.Samples) ? length : 0;
    }

    [MethodImpl(Lanes.Hot)]
    private double Utility()
    {
        var sum = 0.0;
        for (var test = 0; test < tests.Length; test++)
        {
            sum += UtilityWeights[test] * tests[test].R * tests[test].R;
        }

        return sum;
    }

    [MethodImpl(Lanes.Hot)]
    private void WritePValue(RankFit fit, ScoreTable table, int row)
    {
        if (!fit.GivesPValues)
        {
            return;
        }

        if (!fit.WithSquares)
        {
            table.Of(Columns.PValue)[row] = Math.Max(tests[0].P, SmallestPValue);
            return;
        }

        var total = 0.0;
        for (var test = 0; test < tests.Length; test++)
        {
            total += double.IsNaN(tests[test].P) ? 0 : TestWeights[test];
        }

        var least = double.PositiveInfinity;
        var shape = 0;
        for (var test = 0; test < tests.Length; test++)
        {
            var p = double.IsNaN(tests[test].P) ? 2 : AtLeastOnce(tests[test].P, total / TestWeights[test]);
            if (p < least)
            {
                least = p;
                shape = test;
            }
        }

        table.Of(Columns.PValue)[row] = Math.Max(least, SmallestPValue);
        table.Of(Columns.Shape)[row] = (byte)shape;
    }
}
