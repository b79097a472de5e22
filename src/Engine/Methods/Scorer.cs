using RobustScreening.Engine.Rc;
using RobustScreening.Engine.Regression;
using RobustScreening.Engine.Vectors;

namespace RobustScreening.Engine.Methods;

/// <summary>One method's utility. An instance owns its buffers, so it serves one thread.</summary>
internal abstract class Scorer(Problem problem)
{
    public ObservedSamples Observed { get; } = new(problem);

    protected Problem Problem { get; } = problem;

    protected FeatureBatch Batch { get; } = new(problem);

    /// <summary>How a feature is fitted to the design, where there is one.</summary>
    protected virtual (Loss Loss, double Level) FeatureFit => (Loss.Squared, 0.5);

    private Residualizer Residualizer => field ??= new(Problem.Samples, Problem.Basis.Columns);

    /// <summary>Fills in each score's status, utility, Spearman's correlation and count of observed samples.</summary>
    public void Score(ReadOnlySpan<double> features, Span<FeatureScore> scores)
    {
        Span<double> utilities = stackalloc double[Lanes.Batch];
        for (var first = 0; first < scores.Length; first += Lanes.Batch)
        {
            var some = scores[first..Math.Min(scores.Length, first + Lanes.Batch)];
            var ranked = ScoreBatch(features[(first * Problem.InputSamples)..], some, utilities);
            for (var lane = 0; lane < some.Length; lane++)
            {
                var spearman = Problem.Method.TakesClasses && Problem.HasManyValues ? double.NaN : ranked[lane].Spearman;
                some[lane]
                    .Set(
                        Problem.StatusOf(ranked[lane].Observed, ranked[lane].IsConstant),
                        ranked[lane].Observed,
                        utilities[lane],
                        spearman
                    );
            }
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

    /// <returns>What <see cref="Batch"/> made of the features.</returns>
    protected abstract ReadOnlySpan<RcScore> ScoreBatch(ReadOnlySpan<double> features, Span<FeatureScore> scores, Span<double> utilities);

    /// <summary>Replaces observed values by their residuals, and returns the tolerance for ties among them.</summary>
    protected double Adjust(Span<double> values) =>
        !Problem.Method.NeedsExposures || values.Length < Problem.FewestSamples
            ? 0
            : Residualizer.Fit(Observed.Basis, values, FeatureFit.Loss, FeatureFit.Level);
}
