using RobustScreening.Engine.Ordering;
using RobustScreening.Engine.Rc;
using RobustScreening.Engine.Regression;

namespace RobustScreening.Engine.Methods;

/// <summary>RC of a feature and the response, or RPC, which is RC of their residuals. <see cref="ScalarRc"/> has the formula.</summary>
internal sealed class RcScorer(Problem problem) : Scorer(problem)
{
    private readonly Sorter sorter = new(problem.Samples);

    public static Method Rc { get; } =
        new("rc", "Robust correlation: any dependence between a feature and the response, from ranks alone.", problem => new RcScorer(
            problem
        ))
        {
            IsRobustCorrelation = true,
            KeepsInfinities = true,
        };

    public static Method RpcL1 { get; } = Rpc("rpc-l1", Loss.Quantile, "a median (least absolute deviations) fit", cost: 15);

    public static Method RpcL2 { get; } = Rpc("rpc-l2", Loss.Squared, "a least-squares fit", cost: 2);

    public static Method RpcHuber { get; } = Rpc("rpc-huber", Loss.Huber, "a fit with Huber's loss", cost: 30);

    protected override (Loss Loss, double Level) FeatureFit => (Problem.Method.Loss, 0.5);

    private Reflections? Reflections => Problem.Options.Symmetric ? field ??= new(Batch.Kernel, Problem.Samples) : null;

    public override void Encode(Span<double> values) => sorter.Rank(values);

    public override void ScoreDraws(Span<double> cells, Span<double> utilities)
    {
        Batch.Kernel.ScoreRanks(cells, Observed.Ranks, utilities);
        Reflections?.AverageRanks(cells, Observed.Response, utilities);
        DivideBySamples(utilities);
    }

    protected override ReadOnlySpan<RcScore> ScoreBatch(ReadOnlySpan<double> features, Span<FeatureScore> scores, Span<double> utilities)
    {
        for (var lane = 0; lane < scores.Length && Problem.Method.NeedsExposures; lane++)
        {
            var tolerance = Adjust(Observed.Read(Problem.Column(features, lane), Batch.Column(lane)));
            Batch.Close(lane, Observed.Positions, tolerance);
            scores[lane].DroppedInfinity = Observed.DroppedInfinity;
        }

        var results = Problem.Method.NeedsExposures
            ? Batch.Score(scores.Length)
            : Batch.Score(features, Problem.InputSamples, scores.Length, Observed.Places);
        for (var lane = 0; lane < results.Length; lane++)
        {
            utilities[lane] = results[lane].Sum;
            scores[lane].SharesNull = Problem.Runs.Count == 1 && results[lane].Observed == Problem.Samples && !results[lane].HasTies;
        }

        Reflections?.Average(Batch.Cells, Batch.Tolerances, Problem.Response, utilities);
        DivideBySamples(utilities);
        return results;
    }

    private static Method Rpc(string name, Loss loss, string fit, double cost) =>
        new(
            name,
            $"Robust partial correlation: rc after taking the exposures out of feature and response by {fit} on splines.",
            problem => new RcScorer(problem)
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
            sum /= Problem.Samples;
        }
    }
}
