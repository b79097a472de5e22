using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Samples;

/// <summary>
/// A feature, or its scores, on those of an outcome's rows where it is finite: each row's sum over the root of its size,
/// and the squares that are left within rows. An instance serves one thread, and any outcome of a cohort.
/// </summary>
internal sealed class RowColumn(int samples) : ObservedRows
{
    private readonly SharedResiduals residuals = new();
    private Vector256<double>[] rowPowers = [];
    private int[] rowGaps = [];
    private double[] values = [];
    private double[] squares = [];
    private double[] within = [];

    public double Mean { get; private set; }

    /// <summary>Less a constant, which every design takes out. </summary>
    public Span<double> Values => values.AsSpan(0, Count);

    /// <summary>The same for the squares of the scores.</summary>
    public Span<double> Squares => squares.AsSpan(0, Count);

    /// <summary>For each row, Σ(x − x̄)² over its samples; empty where each is one sample.</summary>
    public ReadOnlySpan<double> Within => Part(0);

    /// <summary>The same for the product of the scores and their squares, and for the squares.</summary>
    public ReadOnlySpan<double> WithinProducts => Part(1);

    public ReadOnlySpan<double> WithinSquares => Part(2);

    /// <summary>Outcomes that have a row for each sample have the same rows, so what was read for one holds for another.</summary>
    public bool TryMoveTo(OutcomeRows other)
    {
        if (Outcome.IsGrouped || other.IsGrouped)
        {
            return false;
        }

        Outcome = other;
        return true;
    }

    /// <summary>The values with a design taken out.</summary>
    public ReadOnlySpan<double> Residuals(Basis design) => residuals.Of(Values, design, isCentred: !Outcome.IsGrouped, mayKeep: IsComplete);

    /// <summary>The sum of squares of what <see cref="Residuals"/> last gave, which a batch's outcomes share.</summary>
    public double SumOfSquares(ReadOnlySpan<double> lastResiduals) => residuals.SumOfSquares(lastResiduals);

    [MethodImpl(Lanes.Hot)]
    public void Read(OutcomeRows of, FeatureValues feature)
    {
        Start(of);
        var cells = Expand(feature);
        var sum = VectorMath.Sum(cells.Cells);
        var isFinite = double.IsFinite(sum);
        Mean = isFinite ? sum / samples : FiniteValues.Mean(cells.Cells).Mean;
        Project(cells, cells.IsSparse ? 0 : Mean, 1, isFinite, withSquares: false);
    }

    /// <summary>The scores are s = (2·midrank − m − 1)/m, and perhaps s².</summary>
    [MethodImpl(Lanes.Hot)]
    public void ReadScores(OutcomeRows of, FeatureValues ranks, bool withSquares)
    {
        Start(of);
        Mean = ranks.IsSparse && Outcome.IsGrouped ? -ranks.ZerosRank / ranks.Observed : 0;
        Project(Expand(ranks), 0, 1.0 / ranks.Observed, ranks.Observed == samples, withSquares);
    }

    /// <summary>Over the rows marked 1: their samples, and the sum of the scores less their mean.</summary>
    public (double Samples, double Sum) SumOver(double[] marks)
    {
        if (IsComplete && !Outcome.IsGrouped)
        {
            return (VectorMath.Sum(marks), VectorMath.Dot(marks, Values));
        }

        var count = 0.0;
        var sum = 0.0;
        var rowSizes = Sizes;
        for (var k = 0; k < Count; k++)
        {
            count += marks[RowAt(k)] * rowSizes[k];
            sum += marks[RowAt(k)] * values[k] * Math.Sqrt(rowSizes[k]);
        }

        return (count, sum - (count * Mean));
    }

    private ReadOnlySpan<double> Part(int which) => Outcome.IsGrouped ? within.AsSpan(which * Outcome.Count, Count) : [];

    private void Start(OutcomeRows of)
    {
        residuals.Forget();
        Outcome = of;
        Buffers.Grow(ref values, Outcome.Count);
        Buffers.Grow(ref within, Outcome.IsGrouped ? 3 * Outcome.Count : 0);
    }

    // Another outcome of the run wanted the feature sparse, but this one has a row for each sample.
    private FeatureValues Expand(FeatureValues feature)
    {
        if (!feature.IsSparse || Outcome.IsGrouped)
        {
            return feature;
        }

        var dense = values.AsSpan(0, samples);
        feature.Cells.CopyTo(dense);
        SparseCodec.Spread(feature.Positions, dense);
        VectorMath.Rescale(dense, -feature.ZerosRank);
        return new FeatureValues(dense, [], isSparse: false);
    }

    [MethodImpl(Lanes.Hot)]
    private void Project(FeatureValues feature, double centre, double unit, bool isFinite, bool withSquares)
    {
        Buffers.Grow(ref squares, withSquares ? Outcome.Count : 0);
        if (!isFinite)
        {
            MakeRoomForGaps();
        }

        if (Outcome.IsGrouped)
        {
            Buffers.Grow(ref rowPowers, Outcome.Count);
            Buffers.Grow(ref rowGaps, Outcome.Count);
            var sums = feature.Sums ?? new SetSums();
            sums.Sum(Outcome.Sets!, feature, centre);
            sums.Fold(Outcome.RowOfSet, rowPowers.AsSpan(0, Outcome.Count), rowGaps.AsSpan(0, Outcome.Count));
            TakeSums(unit, isFinite, withSquares);
        }
        else
        {
            TakeSamples(feature.Cells, centre, unit, isFinite, withSquares);
        }

        if (!isFinite)
        {
            FindSubjects();
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void TakeSamples(ReadOnlySpan<double> cells, double centre, double unit, bool isFinite, bool withSquares)
    {
        var count = cells.Length;
        if (!isFinite)
        {
            var kept = KeptRows;
            count = 0;
            for (var i = 0; i < cells.Length; i++)
            {
                kept[count] = i;
                values[count] = cells[i];
                count += double.IsFinite(cells[i]) ? 1 : 0;
            }

            cells = values.AsSpan(0, count);
        }

        Count = count;
        Samples = count;
        VectorMath.Rescale(cells, centre, unit, Values);
        for (var k = 0; withSquares && k < count; k++)
        {
            squares[k] = values[k] * values[k];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void TakeSums(double unit, bool isFinite, bool withSquares)
    {
        Count = 0;
        Samples = 0;
        var squared = unit * unit;
        var units = Vector256.Create(unit, squared, squared * unit, squared * squared);
        for (var row = 0; row < Outcome.Count; row++)
        {
            var powers = rowPowers[row] * units;
            var gaps = rowGaps[row];
            var size = Outcome.Sizes[row] - gaps;
            if (size == 0)
            {
                continue;
            }

            var root = gaps == 0 ? Outcome.Roots[row] : Math.Sqrt(size);
            values[Count] = powers[0] / root;
            within[Count] = Left(powers[1], powers[0] * powers[0], size);
            if (withSquares)
            {
                squares[Count] = powers[1] / root;
                within[Outcome.Count + Count] = within[Count] == 0 ? 0 : powers[2] - (powers[0] * powers[1] / size);
                within[(2 * Outcome.Count) + Count] = Left(powers[3], powers[1] * powers[1], size);
            }

            if (!isFinite)
            {
                KeepGroup(row, size, root);
            }

            Count++;
            Samples += (int)size;
        }
    }

    /// <summary>Σx² − (Σx)²/n, or 0 where rounding could explain it.</summary>
    private static double Left(double sumOfSquares, double squaredSum, double size)
    {
        var left = sumOfSquares - (squaredSum / size);
        return left <= 2e-16 * (size + 4) * sumOfSquares ? 0 : left;
    }
}
