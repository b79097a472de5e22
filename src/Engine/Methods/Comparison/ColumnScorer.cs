using RobustScreening.Engine.Methods.Ordered;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Comparison;

/// <summary>A method that is a formula on one feature at a time. In the formulas, n is the feature's count of observed samples.</summary>
internal abstract class ColumnScorer(OrderedSamples samples) : Scorer(samples)
{
    private readonly double[] column = new double[samples.Count];
    private readonly Ranker ranker = new(samples.Count, samples.Width);

    // For a batch: each feature's observed values with gaps after them, its ranks, and the response's on the same samples.
    private readonly double[] adjusted = new double[samples.Count * Lanes.Features];
    private readonly double[] featureRanks = new double[samples.Count * Lanes.Features];
    private readonly double[] responseRanks = new double[samples.Count * Lanes.Features];
    private long responseVersion = -1;

    protected double Tau { get; } = samples.Options.Tau ?? 0.5;

    protected double Iota { get; } = samples.Options.Iota ?? 0.5;

    /// <summary>Whether the formula takes the feature as it is, although the method has exposures.</summary>
    protected virtual bool TakesUnadjustedFeature => false;

    public sealed override void ScoreDraws(Span<double> cells, Span<double> utilities)
    {
        var x = column.AsSpan(0, Observed.Count);
        for (var lane = 0; lane < Lanes.Features; lane++)
        {
            for (var i = 0; i < x.Length; i++)
            {
                x[i] = cells[(i * Lanes.Features) + lane];
            }

            utilities[lane] = Evaluate(x);
        }
    }

    /// <param name="x">The observed values in the order of <see cref="ObservedSamples.Response"/>. They may be overwritten.</param>
    protected abstract double Utility(Span<double> x);

    /// <summary>Works out what the formula needs of the response. It is called only when the observed samples change.</summary>
    protected virtual void ReadResponse(ReadOnlySpan<double> y) { }

    /// <summary>A copy with mean 0 and sum of squares 1; zeros, for a constant.</summary>
    protected static Span<double> Normalised(ReadOnlySpan<double> sorted, Span<double> room)
    {
        var copy = room[..sorted.Length];
        sorted.CopyTo(copy);
        VectorMath.Rescale(copy, sorted[sorted.Length / 2], sorted[0] == sorted[^1] ? 0 : 1 / (sorted[^1] - sorted[0]));
        VectorMath.Standardise(copy, 1);
        return copy;
    }

    protected sealed override void ScoreBatch(ReadOnlySpan<double> features, Span<FeatureScore> scores)
    {
        var n = Ordered.Count;
        Span<double> tolerances = stackalloc double[Lanes.Features];
        for (var lane = 0; lane < scores.Length; lane++)
        {
            var room = adjusted.AsSpan(lane * n, n);
            var values = Observed.Read(Ordered.Column(features, lane), room);
            room[values.Length..].Fill(double.NaN);
            var x = column.AsSpan(0, values.Length);
            values.CopyTo(x);
            tolerances[lane] = Adjust(values);
            if (!TakesUnadjustedFeature)
            {
                values.CopyTo(x);
            }

            scores[lane].Utility = x.Length < Ordered.FewestSamples ? 0 : Evaluate(x);
            scores[lane].DroppedInfinity = Observed.DroppedInfinity;
            Observed.Ranks.CentreInto(responseRanks.AsSpan(lane * n, values.Length));
        }

        Span<RankCounts> counts = stackalloc RankCounts[scores.Length];
        ranker.RankLanes(adjusted, featureRanks, counts, tolerances);
        for (var lane = 0; lane < scores.Length; lane++)
        {
            var m = counts[lane].Observed;
            var x = featureRanks.AsSpan(lane * n, m);
            var y = responseRanks.AsSpan(lane * n, m);
            Describe(ref scores[lane], m, VectorMath.Dot(x, x), VectorMath.Dot(x, y), VectorMath.Dot(y, y));
        }
    }

    // A feature can vary on samples where the response does not. That shows no dependence, though the formulas give 0/0.
    private double Evaluate(Span<double> x)
    {
        if (responseVersion != Observed.Version)
        {
            ReadResponse(Observed.Response);
            responseVersion = Observed.Version;
        }

        return Observed.Ranks.Groups == 1 ? 0 : Utility(x);
    }
}
