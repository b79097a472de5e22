using System.Runtime.CompilerServices;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Results;

/// <summary>Of the results that all methods carry, those that a method works out in its own way.</summary>
[Flags]
internal enum OwnResults
{
    None = 0,
    Auc = 1,
    Effect = 2,
}

/// <summary>What every method's results carry: the mean, the least-squares effect with its error, and the AUC. An instance serves one thread.</summary>
internal sealed class Effects(Cohort cohort, int outcomes, Lazy<SparseBundles>? bundles = null)
{
    private readonly ChunkColumns columns = new(cohort.Samples, isShared: outcomes > 1);
    private readonly LaneEffects lanes = new(cohort.Samples);
    private readonly SparseColumns sparse = new(bundles, ofRanks: false);
    private readonly RowColumn scores = new(cohort.Samples);
    private readonly double[] subjectSums = new double[cohort.Subjects?.Count ?? 0];
    private readonly bool[] isSubjectSeen = new bool[cohort.Subjects?.Count ?? 0];
    private readonly CallFit variants = new(Lanes.Widest);
    private RowColumn column = null!;
    private EffectFit? withGaps;

    /// <summary>AUC = 1/2 + m·Σ(s − s̄) / (2·n₁·n₀), the sum of the scores s running over the n₁ cases.</summary>
    /// <param name="scores">The feature's scores, as they were read.</param>
    public static double Auc(OutcomeRows rows, RowColumn scores)
    {
        var (cases, sum) = scores.SumOver(rows.Cases);
        return AucOfScores(sum, cases, scores.Samples);
    }

    public static double AucOfScores(double sum, double cases, int samples)
    {
        var references = samples - cases;
        return cases == 0 || references == 0 ? double.NaN : Math.Clamp(0.5 + (samples * sum / (2 * cases * references)), 0, 1);
    }

    /// <summary>The same from the sum of the cases' ranks, 2·midrank − m − 1.</summary>
    public static double Auc(double ranksOfCases, int cases, int samples) =>
        Math.Clamp(0.5 + (ranksOfCases / (2.0 * cases * (samples - cases))), 0, 1);

    /// <summary>The same from the ranks of a variant's classes.</summary>
    public static double Auc(SampleBits cases, CallPlanes calls, int k, ReadOnlySpan<double> ranks)
    {
        var sum = 0.0;
        for (var call = 0; call < ranks.Length; call++)
        {
            sum += ranks[call] * calls.CountAmong(k, call, cases);
        }

        return Auc(sum, cases.Count, calls.Cohort.Samples);
    }

    /// <param name="done">What the method has filled in by itself.</param>
    [MethodImpl(Lanes.Hot)]
    public void Add(OutcomeRows rows, FeatureChunk chunk, ScoreTable table, OwnResults done)
    {
        var calls = rows.TakesNonZeros ? chunk.Calls : null;
        if (calls is not null && rows.Effect is { Length: > 0 } complete)
        {
            variants.Sum(complete.Sparse, calls, chunk.Count);
        }

        var inLanes = 0;
        for (var k = 0; k < chunk.Count; k++)
        {
            inLanes = k % Lanes.Features == 0 ? (done.HasFlag(OwnResults.Effect) ? 0 : lanes.Add(rows, chunk, k, table)) : inLanes >> 1;
            if ((inLanes & 1) != 0)
            {
                continue;
            }

            var row = chunk.FirstRow + k;
            if (calls?.Holds(k) == true && table.IsScored(row) && TryAddFromCalls(rows, calls, k, table, row))
            {
                continue;
            }

            if (chunk.Values(k).IsSparse && rows.TakesNonZeros && TryAddFromNonZeros(rows, chunk, k, table, done))
            {
                continue;
            }

            column = columns.Values(rows, chunk, k);
            if (rows.Outcome.IsTwoGroups && !column.IsComplete && column.Samples > 0)
            {
                var cases = column.SumOver(rows.Cases).Samples;
                table.Raise(Columns.InOneGroupOnly, row, cases == 0 || cases == column.Samples);
            }

            if (table.IsScored(row) && column.Samples > 0)
            {
                table.Set(Columns.Mean, row, column.Mean);
                AddEffect(rows, table, row, withEffect: !done.HasFlag(OwnResults.Effect));
            }
        }

        if (rows.Outcome.IsTwoGroups)
        {
            AddPresence(rows.Outcome, chunk, table);
        }

        if (rows.Outcome.IsTwoGroups && !done.HasFlag(OwnResults.Auc))
        {
            AddAuc(rows, chunk, table);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void AddPresence(Outcome outcome, FeatureChunk chunk, ScoreTable table)
    {
        var cases = outcome.Cases;
        var references = outcome.Values.Length - cases.Count;
        for (var k = 0; k < chunk.Count; k++)
        {
            var (present, inCases) = chunk.CountPresent(k, cases);
            table.Set(Columns.PresentInCase, chunk.FirstRow + k, (double)inCases / cases.Count);
            table.Set(Columns.PresentInReference, chunk.FirstRow + k, (double)(present - inCases) / references);
        }
    }

    /// <summary>For methods that do not rank the feature as it is.</summary>
    private void AddAuc(OutcomeRows rows, FeatureChunk chunk, ScoreTable table)
    {
        for (var k = 0; k < chunk.Count; k++)
        {
            if (table.IsScored(chunk.FirstRow + k))
            {
                scores.ReadScores(rows, chunk.Ranks(k), withSquares: false);
                table.Set(Columns.Auc, chunk.FirstRow + k, Auc(rows, scores));
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private bool TryAddFromCalls(OutcomeRows rows, CallPlanes calls, int k, ScoreTable table, int row)
    {
        table.Set(Columns.Mean, row, calls.Mean(k));
        if (rows.Effect is not { Length: > 0 } fit)
        {
            return true;
        }

        Span<double> values = stackalloc double[CallPlanes.Classes];
        calls.WriteValues(k, values);
        if (variants.Fit(k, values) is not { } sums)
        {
            return false;
        }

        Write(fit, sums, rows.Samples, rows.Samples, table, row, withEffect: true);
        return true;
    }

    [MethodImpl(Lanes.Hot)]
    private bool TryAddFromNonZeros(OutcomeRows rows, FeatureChunk chunk, int k, ScoreTable table, OwnResults done)
    {
        var values = chunk.Values(k);
        var row = chunk.FirstRow + k;
        if (!table.IsScored(row))
        {
            return true;
        }

        table.Set(Columns.Mean, row, VectorMath.Sum(values.Cells) / rows.Samples);
        if (rows.Effect is not { Length: > 0 } fit)
        {
            return true;
        }

        if (sparse.Fit(fit.Sparse, null, chunk, k).Sums is not { } sums)
        {
            return false;
        }

        Write(fit, sums, rows.Samples, rows.Samples, table, row, withEffect: !done.HasFlag(OwnResults.Effect));
        return true;
    }

    /// <summary>The error is √(G/(G − 1) · (m − 1)/(m − columns) · Σ_g (Σ ψe)²) / L, for the fit's residuals e and G subjects.</summary>
    [MethodImpl(Lanes.Hot)]
    private void AddEffect(OutcomeRows rows, ScoreTable table, int row, bool withEffect)
    {
        if (rows.Effect is not { } fit)
        {
            return;
        }

        if (!column.IsComplete)
        {
            fit = withGaps ??= new EffectFit(cohort.Samples, cohort.Plain.Columns);
            fit.Fit(rows, column);
        }

        if (fit.Length == 0)
        {
            return;
        }

        var x = column.Residuals(fit.Basis);
        var (along, meat, units) = rows.HasSubjects ? SumBySubject(x, fit) : SumBySample(x, fit);
        var squares = VectorMath.Dot(x, x) + VectorMath.Sum(column.Within);
        Write(fit, new SandwichSums(squares, along, meat), column.Samples, units, table, row, withEffect);
    }

    [MethodImpl(Lanes.Hot)]
    private static void Write(EffectFit fit, SandwichSums sums, int samples, int units, ScoreTable table, int row, bool withEffect)
    {
        var (squares, along, meat) = sums;
        table.Set(Columns.ResponseEffect, row, squares > 0 ? along * fit.Length / squares : double.NaN);
        if (!withEffect)
        {
            return;
        }

        table.Set(Columns.Effect, row, along / fit.Length);
        table.Set(Columns.StandardError, row, Math.Sqrt(fit.Correction(samples, units) * meat) / fit.Length);
    }

    [MethodImpl(Lanes.Hot)]
    private (double Along, double Meat, int Units) SumBySample(ReadOnlySpan<double> x, EffectFit fit)
    {
        var (along, meat) = fit.Sandwich.Fit(x, column.Within);
        return (along, meat, column.Samples);
    }

    private (double Along, double Meat, int Units) SumBySubject(ReadOnlySpan<double> x, EffectFit fit)
    {
        var along = VectorMath.Dot(x, fit.Direction);
        Array.Clear(subjectSums);
        Array.Clear(isSubjectSeen);
        var psi = fit.Direction;
        var subjects = column.Subjects;
        for (var k = 0; k < x.Length; k++)
        {
            subjectSums[subjects[k]] += psi[k] * (x[k] - (along * psi[k]));
            isSubjectSeen[subjects[k]] = true;
        }

        return (along, VectorMath.Dot(subjectSums, subjectSums), isSubjectSeen.AsSpan().Count(true));
    }
}
