using RobustScreening.Engine.Data;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Runs;

/// <summary>What the rest of the system knows of a screening method: its options, its cost, its kinds of p-value, and how to fit it.</summary>
internal abstract record Method(string Name, string Summary)
{
    public DesignKind Design { get; init; }

    public SampleNeeds Needs { get; init; } = new();

    public bool TakesExposures => Design != DesignKind.None;

    public abstract bool NeedsExposures { get; }

    /// <summary>Of the request's fields that only some methods take, those that it does.</summary>
    public abstract IReadOnlyList<string> Options { get; }

    /// <summary>The default comes first.</summary>
    public abstract IReadOnlyList<InferenceMethod> Inferences { get; }

    /// <summary>Its own, which come after scaling and before the scores.</summary>
    public virtual IReadOnlyList<Stage> Stages => [];

    /// <summary>Whether its p-value is that of a signed statistic, which can be added up over studies.</summary>
    public virtual bool TestsOneDirection => false;

    /// <summary>What to change where a screening would take too long.</summary>
    public virtual string AdviceOnWork => "Screen fewer responses or samples at once, or list exposures in 'linear'.";

    /// <summary>How many outcomes may share a run, which keeps something of each in memory.</summary>
    public virtual int MostOutcomes(int samples) => int.MaxValue;

    /// <summary>The fewest features that it scores together.</summary>
    public virtual int FewestInChunk(int samples) => 1;

    public virtual double ShareOfCellsRead(FeatureSet features) => 1;

    /// <summary>Whether a stored request lists the exposure as categorical.</summary>
    public virtual bool ListsAsCategorical(Cohort cohort, int exposure) => cohort.Exposures[exposure].IsCategorical;

    /// <summary>The method that does the work; for one that leaves it to another, with the reason.</summary>
    public virtual (Method Method, string? Because) For(Question question) => (this, null);

    public InferenceMethod InferenceOf(ScreeningOptions options) =>
        options.Inference ?? (options.Subject is null ? Inferences[0] : InferenceMethod.Analytic);

    public ScreeningOptions WithDefaults(ScreeningOptions options, int samples)
    {
        var inference = InferenceOf(options);
        options = WithOwnDefaults(options with { Method = Name, Inference = inference }, samples);
        return options with
        {
            Top = options.Threshold is null && options.Fdr is null ? options.Top ?? (int)(samples / Math.Log(samples)) : null,
            Replicates = options.Replicates ?? (inference == InferenceMethod.WildBootstrap ? Stopping.FirstCap : null),
        };
    }

    /// <summary>A rough time, on one core, for one feature against all of a run's outcomes. Work is divided and limited by it.</summary>
    public abstract double SecondsToScore(Run run);

    /// <summary>The same for one draw, against one outcome.</summary>
    public virtual double SecondsToDraw(Run run) => 0;

    /// <summary>Works out all that does not depend on the features, and refuses an outcome that it cannot screen.</summary>
    public abstract MethodFit Fit(Run run, Outcome outcome, CancellationToken cancellation);

    public abstract ChunkScorer CreateScorer(Run run);

    /// <summary>Fills in the defaults of its own options, and of the selection where it has its own.</summary>
    protected abstract ScreeningOptions WithOwnDefaults(ScreeningOptions options, int samples);
}

/// <summary>A method, ready for one outcome. It never changes, so threads share it.</summary>
internal abstract class MethodFit(OutcomeRows rows)
{
    public OutcomeRows Rows { get; } = rows;

    /// <summary>The samples on which a feature must be observed.</summary>
    public abstract int FewestSamples { get; }

    /// <summary>The cohort's samples in the order in which the method takes them, where that is not the cohort's.</summary>
    public virtual int[]? OwnOrder => null;

    public int[] Order => OwnOrder ?? Sequence.Range(0, Rows.Samples);

    /// <summary>The groups of samples within which draws permute.</summary>
    public virtual IReadOnlyList<int[]> Runs => [];

    /// <summary>
    /// The least p-value that any relabelling of a complete feature could give, where that is known.
    /// </summary>
    public virtual double? LeastPValue => null;

    /// <summary>
    /// Whether the method can score a sparse feature from its non-zeros, although each sample is a row.
    /// </summary>
    public virtual bool FitsNonZeros => false;

    /// <summary>What it tests a sparse feature's ranks by; null where it has no such short cut.</summary>
    public virtual SparseFit? SparseTest => null;

    /// <summary>Whether it scores a variant from its <see cref="CallPlanes"/>.</summary>
    public virtual bool CountsCalls => false;

    /// <summary>Null for a method that fits no linear model to units.</summary>
    public virtual ModelFacts? Model => null;

    /// <summary>
    /// For each of the cohort's samples, the chance that the feature's value there is wild; null for a method that
    /// does not say.
    /// </summary>
    public virtual double[]? WildChances(double[] feature) => null;
}

/// <summary>What a linear model has made of the samples.</summary>
/// <param name="Tested">The tested columns. With more than one there is no single effect.</param>
/// <param name="Weights">For each of the cohort's samples, its unit's.</param>
internal sealed record ModelFacts(int Units, int Tested, double[] Weights)
{
    /// <summary>Null until the prior has been fitted.</summary>
    public double? PriorDegrees { get; init; }

    /// <summary>Where subjects are their own controls, how many are.</summary>
    public int PairedSubjects { get; init; }

    /// <summary>Beside those, the first sample of each subject that has one unit, and so says nothing.</summary>
    public int[] LoneSubjects { get; init; } = [];

    /// <summary>The first sample of each unit that is alone in its group.</summary>
    public int[] LoneUnits { get; init; } = [];
}

/// <summary>One thread's scoring, with its buffers. A feature's numbers do not depend on which others share its chunk.</summary>
internal abstract class ChunkScorer
{
    /// <summary>Fills in each feature's status, count of observed samples, utility and direction.</summary>
    public abstract OwnResults Score(MethodFit fit, FeatureChunk chunk, ScoreTable table, CancellationToken cancellation);

    /// <summary>Draws for each scored feature until it stops or has had <paramref name="cap"/> draws.</summary>
    public virtual void Draw(MethodFit fit, FeatureChunk chunk, ScoreTable table, int cap, CancellationToken cancellation) { }
}
