using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Stages;

/// <summary>For <c>topVariance</c>: each feature's variance over its finite values, which stands in the place of its utility.</summary>
internal sealed class VarianceStage : Stage
{
    public override StageName Name => StageName.Variance;

    public override double Seconds(Run run) => run.Options.TopVariance is null ? 0 : Partition.SecondsToRead(run, run.Features.Count);

    /// <summary>The features of the largest variance, in the order of their indexes.</summary>
    public override Findings Merge(Run run, IParts parts, WorkItem last)
    {
        var all = ScoreTable.Join([.. parts.Latest()]);
        int[] rows = [.. Ranking.Descending(all.Of(Columns.Utility)).Take(run.Options.TopVariance!.Value).Order()];
        return run.Findings.With(Findings.Shortlist, all.Take(rows, columns: []));
    }

    public override StageRound? Plan(Run run, IParts parts, Budget budget, WorkItem? last)
    {
        if (run.Options.TopVariance is null || last is not null)
        {
            return null;
        }

        var seconds = Seconds(run);
        var cuts = Partition.Of(run, run.Features.Count, seconds, budget);
        return new StageRound([.. cuts.Select(cut => new WorkItem(Name) { First = cut.First, Count = cut.Count })], seconds, 0.1);
    }

    public override ScoreTable[] Work(Run run, WorkItem item, IFeatureSource source, CancellationToken cancellation)
    {
        var table = new ScoreTable(item.Features(run));
        var chunk = run.CreateChunk(1, 1);
        var variances = table.Of(Columns.Utility);

        // Features that differ only in the order of their values nearly tie, and which is kept must not change from release to release.
        var rows = run.Fit(0, cancellation).OwnOrder;
        var ordered = new double[rows?.Length ?? 0];
        void Measure()
        {
            var values = chunk.Columns;
            for (var i = 0; i < ordered.Length; i++)
            {
                ordered[i] = values[rows![i]];
            }

            variances[chunk.FirstRow] = FiniteValues.Variance(rows is null ? values : ordered);
        }

        var kept = chunk.ForEach(source, table.Indexes, Measure, cancellation, fillsGaps: false);
        return [table.Take(Sequence.Range(0, kept))];
    }
}
