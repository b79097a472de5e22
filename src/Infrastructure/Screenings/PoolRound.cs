using RobustScreening.Engine.Data;
using RobustScreening.Engine.Runs;
using RobustScreening.Infrastructure.Jobs;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>
/// The first round of a job that pools. It reads the dataset once for all the job's runs, and every later round
/// reads only its sums.
/// </summary>
internal static class PoolRound
{
    // A shard's sums are in memory at once.
    private const int MostCells = 2_000_000;

    public static Round Of(ScreeningPlan plan, Budget budget)
    {
        var features = plan.Dataset.Features;
        var byTime = Math.Min(plan.SecondsToPool / 0.02, Math.Ceiling(plan.SecondsToPool / budget.Workers) * budget.Workers);
        var byMemory = Math.Ceiling((double)features * plan.Runs.Sum(run => run.Features.Samples) / MostCells);
        var items = Sequence
            .Evenly(features, (int)Math.Max(byTime, byMemory))
            .Select(cut => new WorkItem(StageName.Pool) { First = cut.First, Count = cut.Count });
        return new Round(
            [.. items.Select(item => new ShardInput(0, item).ToBytes())],
            plan.Seconds,
            Math.Clamp(plan.SecondsToPool / plan.Seconds, 0.1, 0.9)
        );
    }

    /// <returns>A block for each run.</returns>
    public static byte[] Work(ScreeningPlan plan, WorkItem item, IFeatureSource dataset, CancellationToken cancellation)
    {
        var map = new PoolMap([.. plan.Runs.Select(run => run.Pools!.Members)], plan.Dataset.Samples);
        return ShardOutput.ToBytes(new Pooler(map).Pack(dataset, item.First, item.Count, cancellation));
    }
}
