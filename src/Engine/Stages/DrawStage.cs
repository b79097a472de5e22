using RobustScreening.Engine.Data;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Stages;

/// <summary>More draws for the features that have not stopped, for as long as the floor on p could hide one.</summary>
internal sealed class DrawStage : Stage
{
    public override StageName Name => StageName.Draw;

    public override bool Handles(StageName items) => items is StageName.Draw or StageName.Probe;

    public override StageRound? Plan(Run run, IParts parts, Budget budget, WorkItem? last)
    {
        if (last?.Stage == StageName.Probe)
        {
            return new StageRound(DrawStretches.Resume(Pipeline.Scores(parts, 0), parts.Of(StageName.Probe, 0), last.Cap), 0, 0.1);
        }

        var items = new List<WorkItem>();
        var seconds = 0.0;
        for (var outcome = 0; outcome < run.Outcomes.Count && Stopping.IsAdaptive(run.Options); outcome++)
        {
            var scores = Pipeline.Scores(parts, outcome);
            if (Stopping.NextCap(scores, last?.Cap ?? Stopping.FirstCap, run.Options) is not { } cap)
            {
                continue;
            }

            var going = ScoreTable.Join([
                .. scores.Select(part => part.Where(row => Stopping.GoesOn(DrawState.Of(part, row), run.Options))),
            ]);
            var (tables, cost) = Cut(run, going, cap, budget);
            if (seconds + cost <= budget.Seconds && going.Of(Columns.Replicates)[0] == (last?.Cap ?? Stopping.FirstCap))
            {
                items.AddRange(
                    tables.Select(table => new WorkItem(Name)
                    {
                        Scores = table,
                        Cap = cap,
                        Outcome = outcome,
                    })
                );
                seconds += cost;
            }
        }

        return new StageRound(run.Outcomes.Count == 1 ? DrawStretches.Split(items, seconds, budget) : items, seconds, 0.5)
        {
            IsExtra = true,
        };
    }

    public override ScoreTable[] Work(Run run, WorkItem item, IFeatureSource source, CancellationToken cancellation)
    {
        var table = item.Scores!;
        var fit = run.Fit(item.Outcome, cancellation);
        var chunk = run.CreateChunk(table.Count, ScoreStage.CellsToDraw);
        var scorer = run.Method.CreateScorer(run);
        var end = item.Stage == StageName.Probe ? table.Of(Columns.FirstDraw)[0] + item.Count : item.Cap;
        chunk.ForEach(source, table.Indexes, () => scorer.Draw(fit, chunk, table, end, cancellation), cancellation);
        return [table];
    }

    // A chunk of features that share their null costs what one of them does, so those stay together.
    private static (List<ScoreTable> Tables, double Seconds) Cut(Run run, ScoreTable going, int cap, Budget budget)
    {
        var rows = Enumerable.Range(0, going.Count).ToLookup(row => going.IsSet(Columns.SharesNull, row));
        var perChunk = Math.Max(Lanes.Features, ScoreStage.CellsToDraw / run.Cohort.Samples / Lanes.Features * Lanes.Features);
        List<ScoreTable> tables = [.. rows[true].Chunk(perChunk).Select(some => going.Take(some))];
        var own = going.Take([.. rows[false]]);
        var each = cap * run.Method.SecondsToDraw(run);
        var seconds = (tables.Count + own.Count) * each;
        tables.AddRange(Partition.Of(run, own, own.Count * each, budget));
        return (tables, seconds);
    }
}
