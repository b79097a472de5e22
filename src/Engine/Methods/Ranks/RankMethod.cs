using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods.Ranks;

/// <summary>
/// Expanded in polynomials of the ranks, RC is a weighted sum of squared correlations. These methods take the first, or the
/// first four: each is an inner product with a known null distribution, so they need no draws.
/// </summary>
internal sealed record RankMethod(string Name, string Summary, bool WithSquares) : Method(Name, Summary)
{
    public static RankMethod Trend { get; } =
        Create(
            "rank-trend",
            "Rank trend: what rises or falls with the response, by Spearman's, Wilcoxon's or the log-rank statistic, adjusted.",
            withSquares: false
        );

    public static RankMethod Shape { get; } =
        Create("rank-shape", "Rank shape: rank-trend, and also U shapes and changes in spread.", withSquares: true);

    public override bool NeedsExposures => false;

    public override bool TestsOneDirection => !WithSquares;

    public override IReadOnlyList<string> Options { get; } = ["basisSize", "event"];

    public override IReadOnlyList<InferenceMethod> Inferences { get; } = [InferenceMethod.Analytic, InferenceMethod.None];

    // Many samples are sorted one feature at a time anyway.
    public override int FewestInChunk(int samples) => samples > 1 << 15 ? 1 : Lanes.Features;

    /// <summary>It can score a feature from its non-zeros.</summary>
    public override double ShareOfCellsRead(FeatureSet features) => Math.Min(1, 4 * features.Density);

    protected override ScreeningOptions WithOwnDefaults(ScreeningOptions options, int samples)
    {
        var selectsByFdr = options is { Top: null, Threshold: null, Inference: InferenceMethod.Analytic };
        return options with
        {
            BasisSize = options.Exposures.Count > 0 ? options.BasisSize ?? BSplines.DefaultSize(samples) : null,
            Fdr = selectsByFdr ? options.Fdr ?? 0.05 : options.Fdr,
        };
    }

    public override double SecondsToScore(Run run)
    {
        var n = run.Cohort.Samples;
        var rows = OutcomeRows.Estimate(run.Cohort, run.Outcomes[0]);
        var cells = rows < n ? Math.Min(n, 2 * run.Features.Density * n) : n;
        var sorting = n <= 8192 && cells == n ? 6e-9 : 2.2e-8;
        var ranking = cells * (run.Features.AreGenotypes ? 2e-9 : sorting);
        var summing = rows < n ? cells * 3e-9 : 0;
        var products = rows * (6 + run.DesignColumns + run.Cohort.Exposures.Count) * (WithSquares ? 9e-10 : 3e-10);
        var columns = run.Outcomes.DistinctBy(outcome => outcome.Uploaded).Count();
        return ranking + (columns * summing) + (run.Outcomes.Count * (products + 1e-6));
    }

    public override MethodFit Fit(Run run, Outcome outcome, CancellationToken cancellation) =>
        new RankFit(run.Cohort, new OutcomeRows(run.Cohort, outcome, run.MayGroupSamples), WithSquares, cancellation)
        {
            GivesPValues = run.Options.Inference == InferenceMethod.Analytic,
        };

    public override ChunkScorer CreateScorer(Run run) => new RankScorer(run.Cohort.Samples, run.Outcomes.Count, run.Width, run.SparseTests);

    private static RankMethod Create(string name, string summary, bool withSquares) =>
        new(name, summary, withSquares)
        {
            Design = DesignKind.Splines,
            Needs = new(OutcomeKinds.Numbers | OutcomeKinds.TwoGroups | OutcomeKinds.Times) { KeepsInfinities = true },
        };
}
