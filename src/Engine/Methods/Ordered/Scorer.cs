using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Ordered;

/// <summary>One method's utility. An instance owns its buffers, so it serves one thread.</summary>
internal abstract class Scorer(OrderedSamples samples)
{
    public ObservedSamples Observed { get; } = new(samples);

    /// <summary>
    /// Whether its draws are plain RC of freely permuted ranks, which a <see cref="TieCorrection"/> can adjust.
    /// </summary>
    public virtual bool CorrectsForTies => false;

    protected OrderedSamples Ordered { get; } = samples;

    /// <summary>How a feature is fitted to the design, where there is one.</summary>
    protected virtual (Loss Loss, double Level) FeatureFit => (Loss.Squared, 0.5);

    private Residualizer Residualizer => field ??= new(Ordered.Count, Ordered.Basis.Columns);

    /// <summary>Fills in each score's status, utility, Spearman's correlation and count of observed samples.</summary>
    public void Score(ReadOnlySpan<double> features, Span<FeatureScore> scores, CancellationToken cancellation = default)
    {
        for (var first = 0; first < scores.Length; first += Lanes.Features)
        {
            cancellation.ThrowIfCancellationRequested();
            ScoreBatch(features[(first * Ordered.Count)..], scores[first..Math.Min(scores.Length, first + Lanes.Features)]);
        }
    }

    /// <summary>Selects the feature's observed samples, and returns its values on them, adjusted for the exposures.</summary>
    public Span<double> Prepare(ReadOnlySpan<double> feature, Span<double> room)
    {
        var values = Observed.Read(feature, room);
        if (Adjust(values) is > 0 and var tolerance)
        {
            Residualizer.SettleTies(values, tolerance);
        }

        return values;
    }

    /// <summary>Turns prepared values into what <see cref="ScoreDraws"/> takes. No permutation may change the outcome.</summary>
    public virtual void Encode(Span<double> values) { }

    /// <summary>The utilities of a batch of interleaved rearrangements of one feature, on the samples now selected.</summary>
    public abstract void ScoreDraws(Span<double> cells, Span<double> utilities);

    protected abstract void ScoreBatch(ReadOnlySpan<double> features, Span<FeatureScore> scores);

    /// <summary>What follows from the sums of products of the feature's doubled, centred midranks x and the response's y.</summary>
    protected void Describe(ref FeatureScore score, int observed, double xx, double xy, double yy)
    {
        score.Observed = observed;
        score.Status = xx == 0 ? FeatureStatus.Constant : FeatureStatus.Scored;
        score.Status = observed < Ordered.FewestSamples ? FeatureStatus.TooFewSamples : score.Status;
        score.Spearman = Ordered.IsUnordered ? double.NaN : xy / Math.Sqrt(xx * yy);
        score.Auc = 0.5 + (xy / (2 * yy));
    }

    /// <summary>Replaces observed values by their residuals, and returns the tolerance for ties among them.</summary>
    protected double Adjust(Span<double> values) =>
        !Ordered.Method.NeedsExposures || values.Length < Ordered.FewestSamples
            ? 0
            : Residualizer.Fit(Observed.Basis, values, FeatureFit.Loss, FeatureFit.Level);
}
