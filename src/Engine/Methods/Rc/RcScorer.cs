using RobustScreening.Engine.Methods.Ordered;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Rc;

/// <summary>RC of a feature and the response, or RPC, which is RC of their residuals. <see cref="ScalarRc"/> has the formula.</summary>
internal sealed class RcScorer(OrderedSamples samples) : Scorer(samples)
{
    private readonly Sorter sorter = new(samples.Count);
    private readonly FeatureLanes batch = new(samples);

    public static OrderedMethod Rc { get; } =
        new("rc", "Robust correlation: any dependence between a feature and the response, from ranks alone.", samples => new RcScorer(
            samples
        ))
        {
            IsRobustCorrelation = true,
            Needs = new() { KeepsInfinities = true },
        };

    public static OrderedMethod RpcL1 { get; } = Rpc("rpc-l1", Loss.Quantile, "a median (least absolute deviations) fit", cost: 15);

    public static OrderedMethod RpcL2 { get; } = Rpc("rpc-l2", Loss.Squared, "a least-squares fit", cost: 2);

    public static OrderedMethod RpcHuber { get; } = Rpc("rpc-huber", Loss.Huber, "a fit with Huber's loss", cost: 30);

    public override bool CorrectsForTies => Ordered.Runs.Count == 1 && !Ordered.Options.Symmetric;

    protected override (Loss Loss, double Level) FeatureFit => (Ordered.Method.Loss, 0.5);

    private Reflections? Reflections => Ordered.Options.Symmetric ? field ??= new(batch.Kernel, Ordered.Count) : null;

    public override void Encode(Span<double> values) => sorter.Rank(values);

    public override void ScoreDraws(Span<double> cells, Span<double> utilities)
    {
        batch.Kernel.ScoreRanks(cells, Observed.Ranks, utilities);
        Reflections?.AverageRanks(cells, Observed.Response, utilities);
        DivideBySamples(utilities);
    }

    protected override void ScoreBatch(ReadOnlySpan<double> features, Span<FeatureScore> scores)
    {
        var results = Ordered.Method.TakesExposures
            ? ScoreResiduals(features, scores)
            : batch.Score(features, Ordered.Count, scores.Length, Observed.Places);
        Span<double> utilities = stackalloc double[Lanes.Features];
        for (var lane = 0; lane < results.Length; lane++)
        {
            utilities[lane] = results[lane].Sum;
        }

        Reflections?.Average(batch.Cells, batch.Tolerances, Ordered.Response, utilities);
        DivideBySamples(utilities);
        for (var lane = 0; lane < results.Length; lane++)
        {
            var result = results[lane];
            Describe(ref scores[lane], result.Observed, result.Xx, result.Xy, result.Yy);
            scores[lane].Utility = utilities[lane];
            var hasFewTies = !result.HasTies || (CorrectsForTies && TieCorrection.AreFew(Ordered.Count, result.Xx));
            scores[lane].SharesNull = Ordered.Runs.Count == 1 && result.Observed == Ordered.Count && hasFewTies;
        }
    }

    private ReadOnlySpan<RcScore> ScoreResiduals(ReadOnlySpan<double> features, Span<FeatureScore> scores)
    {
        for (var lane = 0; lane < scores.Length; lane++)
        {
            var tolerance = Adjust(Observed.Read(Ordered.Column(features, lane), batch.Column(lane)));
            batch.Close(lane, Observed.Positions, tolerance);
            scores[lane].DroppedInfinity = Observed.DroppedInfinity;
        }

        return batch.Score(scores.Length);
    }

    private static OrderedMethod Rpc(string name, Loss loss, string fit, double cost) =>
        new(
            name,
            $"Robust partial correlation: rc after taking the exposures out of feature and response by {fit} on splines.",
            samples => new RcScorer(samples)
        )
        {
            IsRobustCorrelation = true,
            Design = DesignKind.Splines,
            Loss = loss,
            Cost = cost,
        };

    // By n, not m: under independence the sum is about 1, so dividing by m would send features with many gaps to the top.
    private void DivideBySamples(Span<double> sums)
    {
        foreach (ref var sum in sums)
        {
            sum /= Ordered.Count;
        }
    }
}
