using RobustScreening.Engine;
using RobustScreening.Engine.Inference;
using RobustScreening.Infrastructure.Jobs;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>Cuts a screening's rounds into shards of like cost. The cuts change how long it takes, and never a result.</summary>
internal static class Sharding
{
    // A shard costs some 10 ms in the queue, and is what a crash loses and what other jobs wait behind.
    private const double ShortestSeconds = 0.015;
    private const double UsualSeconds = 1;
    private const int MostShards = 10_000;

    private const double SecondsToReadACell = 2e-9;
    private const double SecondsPerStep = 3e-10;
    private const int UsualAdaptiveDraws = 200;

    public static Round First(ScreeningPlan plan, int workers)
    {
        var (stage, total) = (plan.Request.TopVariance is null ? Stage.Score : Stage.Variance, plan.Dataset.Features);
        var reading = (double)total * plan.Dataset.Samples * SecondsToReadACell;
        var seconds = reading + Seconds(plan, Stage.Score, plan.Features, plan.Problem.FirstCap);
        var inputs = Cut(total, stage == Stage.Score ? seconds : reading, workers, plan)
            .Select(part => new ShardOrder(stage, plan.Problem.FirstCap, part.First, part.Count, []).ToBytes());
        return new Round([.. inputs], seconds, stage == Stage.Score ? ScoreGoal(plan) : 0.1);
    }

    public static Round Later(ScreeningPlan plan, Stage stage, int cap, FeatureScore[] scores, double progress, int workers)
    {
        // A batch of features that share their null costs what one of them does, so those stay together.
        var (own, shared) = (
            Array.FindAll(scores, score => !score.SharesNull),
            scores.Where(score => score.SharesNull).Chunk(plan.Dataset.FeaturesPerBlock).ToList()
        );
        var parts = Cut(own.Length, Seconds(plan, stage, own.Length, cap), workers, plan)
            .Select(part => own[part.First..(part.First + part.Count)]);
        var inputs = shared.Concat(parts).Select(part => new ShardOrder(stage, cap, 0, 0, part).ToBytes());
        return new Round(
            [.. inputs],
            Seconds(plan, stage, own.Length + shared.Count, cap),
            stage == Stage.Score ? ScoreGoal(plan) : (1 + progress) / 2
        );
    }

    /// <summary>A rough time, on one core, for the engine's part.</summary>
    public static double Seconds(ScreeningPlan plan, Stage stage, int features, int cap)
    {
        var problem = plan.Problem;
        var draws = stage == Stage.Score && Stopping.IsAdaptive(problem.Options) ? UsualAdaptiveDraws : cap;
        var fit = problem.Method.Cost * Math.Max(1, Math.Pow(problem.Basis.Columns / 8.0, 2));
        var steps = problem.Samples * Math.Log2(problem.Samples) * (problem.Options.Symmetric ? 4 : 1);
        return features * steps * SecondsPerStep * (fit + (draws * problem.Method.DrawCost));
    }

    // Nobody knows yet whether more rounds of draws will follow.
    private static double ScoreGoal(ScreeningPlan plan) => Stopping.IsAdaptive(plan.Problem.Options) ? 0.8 : 0.99;

    private static IEnumerable<(int First, int Count)> Cut(int features, double seconds, int workers, ScreeningPlan plan)
    {
        // Adaptive draws make features differ in cost, which smaller shards even out.
        var perWorker = Math.Max(Math.Ceiling(seconds / UsualSeconds / workers), Stopping.IsAdaptive(plan.Problem.Options) ? 4 : 1);
        var shards = Math.Min(features, (int)Math.Clamp(Math.Min(perWorker * workers, seconds / ShortestSeconds), 1, MostShards));
        int Edge(int shard) => (int)((long)features * shard / shards);
        return Enumerable.Range(0, shards).Select(shard => (Edge(shard), Edge(shard + 1) - Edge(shard)));
    }
}
