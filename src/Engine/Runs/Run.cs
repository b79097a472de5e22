using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Runs;

/// <summary>
/// One cohort with one outcome or a batch's many, which share every pass over the data. Making it chooses the samples; the
/// design is fitted when it is first needed. Every process that works it out gets the same, and threads share it.
/// </summary>
internal sealed class Run
{
    private readonly MethodFit?[] fits;
    private readonly Lock[] fitting;

    /// <param name="questions">They must keep the same samples, and differ only in the response and <c>compare</c>.</param>
    /// <param name="method">It has checked the options.</param>
    public Run(Method method, IReadOnlyList<Question> questions, FeatureSet features, Findings findings)
    {
        Method = method;
        Questions = questions;
        Features = features;
        Findings = findings;
        var asked = questions[0].Options;
        var totals = DividesByTotals(asked) ? Measures?.Of(SampleColumns.Total) : null;
        Choice = new SampleChoice(questions[0], method.Needs, totals);
        Options = method.WithDefaults(asked, Choice.Rows.Length);
        var components = ComponentExposures.Of(asked.Components ?? 0, findings[ComponentExposures.Finding], features.Samples);
        Cohort = new Cohort(
            Choice.Rows,
            features.Samples,
            Options with
            {
                Exposures = [.. Options.Exposures, .. components],
            },
            method.Design,
            totals
        );
        Outcomes = [.. questions.Select(question => new Outcome(question, Cohort, method.Needs))];
        Scaling = ScalingFor(Options);
        fits = new MethodFit?[questions.Count];
        fitting = [.. questions.Select(_ => new Lock())];
        SparseTests = new(() => Bundle(fit => fit.SparseTest));
        SparseEffects = new(() => Bundle(fit => fit.Rows is { TakesNonZeros: true, Effect.Length: > 0 } ? fit.Rows.Effect.Sparse : null));
    }

    public IReadOnlyList<Question> Questions { get; }

    public FeatureSet Features { get; }

    public Findings Findings { get; }

    /// <summary>
    /// Where its samples are sums of the input's. Only whoever opens its features, or names its samples, needs to
    /// know.
    /// </summary>
    public Pools? Pools { get; init; }

    /// <summary>Why its method was chosen, where the question left that open.</summary>
    public string? MethodReason { get; init; }

    /// <summary>The features that the variance filter has kept, once it has.</summary>
    public ScoreTable? Shortlist => Findings[Findings.Shortlist];

    /// <summary>What the passes before scaling have found of each sample of the input.</summary>
    public ScoreTable? Measures => Findings[SampleColumns.Finding];

    /// <summary>Whether a pass must measure the samples before any feature can be read on the screening's scale.</summary>
    public bool IsScaledBySamples => Options.Normalize is not null || DividesByTotals(Options);

    /// <summary>Whether a pass over the data may still change its samples or its exposures.</summary>
    public bool AwaitsDesign => DividesByTotals(Options) || Options.Components is not null;

    public Method Method { get; }

    /// <summary>With every default filled in.</summary>
    public ScreeningOptions Options { get; }

    public SampleChoice Choice { get; }

    public Cohort Cohort { get; }

    public IReadOnlyList<Outcome> Outcomes { get; }

    public Scaling Scaling { get; }

    /// <summary>Made when the first sparse feature is met, like <see cref="SparseEffects"/>.</summary>
    public Lazy<SparseBundles> SparseTests { get; }

    public Lazy<SparseBundles> SparseEffects { get; }

    /// <summary>False for a job that was begun before there were effects, so that all of its results lack them alike.</summary>
    public bool HasEffects { get; init; } = true;

    public VectorWidth Width { get; init; } = Lanes.Widest;

    /// <summary>False keeps a row for each sample, which is the definition that the grouped form is tested against.</summary>
    public bool MayGroupSamples { get; init; } = true;

    public int DesignColumns => Cohort.Design?.Columns ?? 0;

    /// <summary>An upper bound: <c>minPresent</c> may keep fewer.</summary>
    public int MostFeatures => Math.Min(Features.Candidates, Options.TopVariance ?? int.MaxValue);

    /// <summary>A rough time, on one core, to fit the design to every outcome.</summary>
    public double SecondsToFit => 2e-9 * Outcomes.Count * Cohort.Samples * (100 + (DesignColumns * DesignColumns));

    /// <summary>Whether a sample whose sum is 0 is of no use.</summary>
    public static bool DividesByTotals(ScreeningOptions options) =>
        options.Normalize is Normalization.Total or Normalization.MedianRatio || options.Exposures.Any(exposure => exposure.IsTotal);

    public Run With(Findings findings) => findings == Findings ? this : With(Method, Questions, findings);

    public Run With(Method method, IReadOnlyList<Question> questions, Findings findings, bool hasEffects = true) =>
        new(method, questions, Features, findings)
        {
            HasEffects = HasEffects && hasEffects,
            Width = Width,
            MayGroupSamples = MayGroupSamples,
            Pools = Pools,
            MethodReason = MethodReason,
        };

    /// <param name="open">Opens the input's features.</param>
    public Func<IFeatureSource> Through(Func<IFeatureSource> open)
    {
        var map = Pools is null ? null : new PoolMap([Pools.Members], Pools.Input.Samples);
        return map is null ? open : () => new PooledSource(open(), map);
    }

    /// <summary>For each of the cohort's samples; empty where none were asked for.</summary>
    public double[] ComponentsOf(int position) =>
        [.. Cohort.Exposures.Skip(Options.Exposures.Count).Select(component => component.Values[position])];

    public MethodFit Fit(int outcome, CancellationToken cancellation = default)
    {
        lock (fitting[outcome])
        {
            return fits[outcome] ??= Method.Fit(this, Outcomes[outcome], cancellation);
        }
    }

    /// <summary>Threads that ask at once share the work: each first passes over the fits that another is making.</summary>
    public MethodFit[] FitAll(CancellationToken cancellation)
    {
        for (var outcome = 0; outcome < fits.Length; outcome++)
        {
            if (fitting[outcome].TryEnter())
            {
                try
                {
                    Fit(outcome, cancellation);
                }
                finally
                {
                    fitting[outcome].Exit();
                }
            }
        }

        return [.. fits.Select((_, outcome) => Fit(outcome, cancellation))];
    }

    /// <param name="cells">About how many it should hold.</param>
    public FeatureChunk CreateChunk(int features, int cells, ChunkForm form = ChunkForm.Dense)
    {
        var fewest = Method.FewestInChunk(Cohort.Samples);
        var capacity = Math.Max(fewest, cells / Cohort.Samples / Lanes.Features * Lanes.Features);
        return new FeatureChunk(Cohort, Scaling, Math.Clamp(features, 1, capacity), form, Width);
    }

    /// <summary>Features as the method sees them, on the cohort's samples, whether or not they pass its filter.</summary>
    public double[][] Read(IFeatureSource source, IReadOnlyList<int> indexes, CancellationToken cancellation)
    {
        int[] ascending = [.. indexes.Distinct().Order()];
        var found = new List<double[]>();
        var chunk = new FeatureChunk(Cohort, ScalingFor(Options with { MinPresent = null, MinMean = null }), 1, ChunkForm.Dense, Width);
        chunk.ForEach(source, ascending, () => found.Add([.. chunk.Columns]), cancellation);
        return [.. indexes.Select(index => found[Array.BinarySearch(ascending, index)])];
    }

    private SparseBundles Bundle(Func<MethodFit, SparseFit?> partOf) =>
        new(
            from fit in FitAll(CancellationToken.None)
            let part = partOf(fit)
            where part is not null
            select (part, fit.Rows.Outcome.IsTwoGroups ? fit.Rows.Outcome.Cases : null)
        );

    private Scaling ScalingFor(ScreeningOptions options)
    {
        double[]? Kept(Column<double> column) => Measures?.Has(column) == true ? Cohort.Take(Measures.Of(column)) : null;
        return new Scaling(options, Cohort.Samples, Kept(SampleColumns.Total), Kept(SampleColumns.Median));
    }
}
