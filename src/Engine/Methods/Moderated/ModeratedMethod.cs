using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods.Moderated;

/// <summary>
/// A linear model whose variances are borrowed from all features, as limma's are, and whose answer is averaged
/// over which cells may be wild.
/// </summary>
internal sealed record ModeratedMethod()
    : Method(
        "moderated",
        "Moderated: for three to five replicates. Borrows variances as limma does, and allows for wild cells and bad samples."
    )
{
    public static ModeratedMethod Instance { get; } =
        new()
        {
            Design = DesignKind.Plain,

            // The model itself refuses a study without a spare degree of freedom, and says why.
            Needs = new(OutcomeKinds.Numbers | OutcomeKinds.TwoGroups | OutcomeKinds.Classes) { Fewest = 2 },
        };

    public override bool NeedsExposures => false;

    public override IReadOnlyList<string> Options { get; } = ["robust", "interaction"];

    public override IReadOnlyList<InferenceMethod> Inferences { get; } = [InferenceMethod.Analytic, InferenceMethod.None];

    public override IReadOnlyList<Stage> Stages { get; } = [new PriorStage()];

    public override bool TestsOneDirection => true;

    public override string AdviceOnWork => "With this many samples, use 'rank-trend'; or 'pool' them, or set 'robust' to false.";

    /// <summary>A prior and the weights belong to one response.</summary>
    public override int MostOutcomes(int samples) => 1;

    /// <summary>About one cell in twenty gets a reading of its own, and each costs a pass over the units.</summary>
    public override double SecondsToScore(Run run)
    {
        var units = Math.Min(run.Cohort.Samples, (double?)run.Cohort.Subjects?.Count * run.Outcomes[0].Distinct * 2 ?? double.MaxValue);
        var readings = run.Options.Robust == true ? 1 + (units / 20) : 1;
        return 2e-7 + (2e-9 * run.Cohort.Samples) + (2e-9 * units * (run.DesignColumns + 5) * readings);
    }

    public override MethodFit Fit(Run run, Outcome outcome, CancellationToken cancellation) => new ModeratedFit(run, outcome);

    public override ChunkScorer CreateScorer(Run run) => new ModeratedScorer((ModeratedFit)run.Fit(0), run.Options, run.Features.Levels);

    protected override ScreeningOptions WithOwnDefaults(ScreeningOptions options, int samples)
    {
        var selectsByFdr = options is { Top: null, Threshold: null, Inference: InferenceMethod.Analytic };
        return options with { Robust = options.Robust ?? true, Fdr = selectsByFdr ? options.Fdr ?? 0.05 : options.Fdr };
    }
}
