using RobustScreening.Engine.Regression;

namespace RobustScreening.Engine.Methods;

/// <summary>One method's utility. An instance owns its buffers, so it serves one thread.</summary>
internal abstract class Scorer(Problem problem)
{
    public ObservedSamples Observed { get; } = new(problem);

    protected Problem Problem { get; } = problem;

    protected Residualizer Residualizer => field ??= new(Problem.Samples, Problem.Basis.Columns);

    /// <summary>Fills in each score's status, utility, Spearman's correlation and count of observed samples.</summary>
    public abstract void Score(ReadOnlySpan<double> features, Span<FeatureScore> scores);

    /// <summary>Selects the feature's observed samples, and returns its values on them, adjusted for the exposures.</summary>
    public abstract Span<double> Prepare(ReadOnlySpan<double> feature, Span<double> room);

    /// <summary>Turns prepared values into what <see cref="ScoreDraws"/> takes. No permutation may change the outcome.</summary>
    public virtual void Encode(Span<double> values)
    {
    }

    /// <summary>The utilities of a batch of interleaved rearrangements of one feature, on the samples now selected.</summary>
    public abstract void ScoreDraws(Span<double> cells, Span<double> utilities);
}
