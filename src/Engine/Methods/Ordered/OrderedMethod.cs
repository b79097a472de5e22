using MathNet.Numerics;
using RobustScreening.Engine.Methods.Ranks;
using RobustScreening.Engine.Methods.Rc;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods.Ordered;

/// <summary>RC, RPC and the paper's comparison methods: those that take samples in the response's order, and draw their p-values.</summary>
internal sealed record OrderedMethod(string Name, string Summary, Func<OrderedSamples, Scorer> CreateKernel) : Method(Name, Summary)
{
    private const double SecondsPerStep = 6e-10;
    private const double StepsToBegin = 300;

    /// <summary>How the response is fitted to the design, where there is one.</summary>
    public Loss Loss { get; init; }

    /// <summary>RC and RPC: they alone have a symmetric form, the wild bootstrap, analytic p-values, and a basis that grows with n.</summary>
    public bool IsRobustCorrelation { get; init; }

    public bool Permutes { get; init; } = true;

    /// <summary>The time for a feature, roughly, where that of <c>rc</c> is 1.</summary>
    public double Cost { get; init; } = 1;

    /// <summary>The same for one draw.</summary>
    public double DrawCost { get; init; } = 1;

    public bool UsesTau { get; init; }

    public bool UsesIota { get; init; }

    public override bool NeedsExposures => TakesExposures;

    public override IReadOnlyList<string> Options
    {
        get
        {
            (string Name, bool IsTaken)[] options =
            [
                ("basisSize", Design == DesignKind.Splines),
                ("symmetric", IsRobustCorrelation),
                ("tau", UsesTau),
                ("iota", UsesIota),
            ];
            return [.. options.Where(option => option.IsTaken).Select(option => option.Name)];
        }
    }

    public override IReadOnlyList<InferenceMethod> Inferences =>
        this switch
        {
            { IsRobustCorrelation: true } =>
            [
                InferenceMethod.Permutation,
                InferenceMethod.WildBootstrap,
                InferenceMethod.None,
                InferenceMethod.Analytic,
            ],
            { Permutes: true } => [InferenceMethod.Permutation, InferenceMethod.None],
            _ => [InferenceMethod.None],
        };

    public override string AdviceOnWork =>
        "Use the method 'rank-trend' or 'rank-shape', which need no draws; ask for fewer 'replicates'; or set 'topVariance'.";

    // A worker keeps a kernel for each outcome, of some hundred bytes a sample.
    public override int MostOutcomes(int samples) => ((1 << 18) + samples - 1) / samples;

    public override int FewestInChunk(int samples) => Lanes.Features;

    // As release 1 did, with the exposures that have too few values for a spline.
    public override bool ListsAsCategorical(Cohort cohort, int exposure) => cohort.Design!.IsCategorical[exposure];

    protected override ScreeningOptions WithOwnDefaults(ScreeningOptions options, int samples)
    {
        var usualBasisSize = IsRobustCorrelation ? BSplines.DefaultSize(samples) : 4;
        return options with
        {
            BasisSize = Design == DesignKind.Splines ? options.BasisSize ?? usualBasisSize : null,
            Tau = UsesTau ? options.Tau ?? 0.5 : null,
            Iota = UsesIota ? options.Iota ?? 0.5 : null,
        };
    }

    public override double SecondsToScore(Run run)
    {
        var fit = Cost * Math.Max(1, Math.Pow(run.DesignColumns / 8.0, 2));
        var borrowed = run.Options.Inference == InferenceMethod.Analytic ? RankMethod.Shape.SecondsToScore(run) : 0;
        return (run.Outcomes.Count * (fit + KernelCost(run)) * SecondsOfRc(run)) + borrowed;
    }

    public override double SecondsToDraw(Run run) => (DrawCost + KernelCost(run)) * SecondsOfRc(run);

    public override MethodFit Fit(Run run, Outcome outcome, CancellationToken cancellation)
    {
        var samples = new OrderedSamples(this, run.Cohort, outcome, run.Options, cancellation) { Width = run.Width };
        var rows = new OutcomeRows(run.Cohort, outcome, mayGroup: false);
        var analytic =
            run.Options.Inference == InferenceMethod.Analytic ? new RankFit(run.Cohort, rows, withSquares: true, cancellation) : null;
        return new OrderedFit(samples, rows, analytic);
    }

    public override ChunkScorer CreateScorer(Run run) => new OrderedScorer();

    /// <summary>What RC's kernel takes beyond the usual. Past the samples that a key has room for, the scalar form runs.</summary>
    private double KernelCost(Run run) =>
        (IsRobustCorrelation, run.Cohort.Samples) switch
        {
            (false, _) => 0,
            (_, <= KeyLayout.MaxSamples) => 0.5,
            _ => 5,
        };

    private static double SecondsOfRc(Run run)
    {
        var n = run.Cohort.Samples;
        return (StepsToBegin + (n * Math.Log2(n))) * SecondsPerStep * (run.Options.Symmetric ? 4 : 1);
    }
}

/// <param name="analytic">Where the p-values are borrowed from <c>rank-shape</c>.</param>
internal sealed class OrderedFit(OrderedSamples samples, OutcomeRows rows, RankFit? analytic) : MethodFit(rows)
{
    public OrderedSamples Samples { get; } = samples;

    public RankFit? Analytic { get; } = analytic;

    public override int FewestSamples => Samples.FewestSamples;

    public override int[] OwnOrder => Samples.Rows;

    public override IReadOnlyList<int[]> Runs => Samples.Runs;

    public override double? LeastPValue => Analytic?.LeastPValue ?? (Rows.Outcome.IsTwoGroups ? OneSplit : null);

    // Of the ways to split the samples into groups of these sizes, at least the one that was seen reaches the utility.
    private double OneSplit => Math.Exp(-SpecialFunctions.BinomialLn(Rows.Samples, (int)Rows.Cases.Sum()));
}
