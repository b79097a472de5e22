using RobustScreening.Engine.Data;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Stages;

/// <summary>What costs too much to give every feature: for survival, the Cox fits of the first ranks.</summary>
internal sealed class TopStage : Stage
{
    private const int Ranks = 1000;
    private const double SecondsPerCell = 2e-8;

    public override StageName Name => StageName.Top;

    public override StageRound? Plan(Run run, IParts parts, Budget budget, WorkItem? last)
    {
        if (last is not null || run.Options.Event is null || !run.HasEffects)
        {
            return null;
        }

        var items = new List<WorkItem>();
        var seconds = 0.0;
        for (var outcome = 0; outcome < run.Outcomes.Count; outcome++)
        {
            var best = Pipeline.Rank(run, parts, outcome).FirstWindow;
            var top = best.Take([
                .. Enumerable.Range(0, Math.Min(Ranks, best.Count)).Where(best.IsScored).OrderBy(row => best.Indexes[row]),
            ]);
            var cost = top.Count * SecondsPerCell * run.Cohort.Samples * (6 + run.Cohort.Plain.Columns);
            items.AddRange(
                Partition.Of(run, top, cost, budget).Select(scores => new WorkItem(Name) { Scores = scores, Outcome = outcome })
            );
            seconds += cost;
        }

        return new StageRound(items, seconds, 0.8);
    }

    public override ScoreTable[] Work(Run run, WorkItem item, IFeatureSource source, CancellationToken cancellation)
    {
        var table = item.Scores!;
        var chunk = run.CreateChunk(table.Count, 1);
        var fits = new HazardRatios(run.Cohort, run.Outcomes[item.Outcome]);
        chunk.ForEach(source, table.Indexes, () => fits.Add(chunk, table, cancellation), cancellation);
        return [table];
    }
}
