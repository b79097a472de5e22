using RobustScreening.Engine.Data;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Stages;

/// <summary>Each sample's sum over the features, for scaling, for <c>@total</c>, and to see whether depth goes with the response.</summary>
internal sealed class TotalsStage : Stage
{
    private const int MostParts = 16;
    private const int LeastCells = 1 << 21;

    public override StageName Name => StageName.Totals;

    public override IReadOnlyList<Column> OwnColumns => SampleColumns.All;

    public override double Seconds(Run run) => run.IsScaledBySamples ? Partition.SecondsToRead(run, run.Features.Count) : 0;

    // A sum's rounding depends on where it is cut, so these cuts depend on the data's size alone.
    public override StageRound? Plan(Run run, IParts parts, Budget budget, WorkItem? last)
    {
        if (!run.IsScaledBySamples || run.Measures is not null)
        {
            return null;
        }

        var count = run.Features.Count;
        var cuts = Sequence.Evenly(count, (int)Math.Clamp((long)count * run.Features.Samples / LeastCells, 1, MostParts));
        return new StageRound(
            [.. cuts.Select(cut => new WorkItem(Name) { First = cut.First, Count = cut.Count })],
            Partition.SecondsToRead(run, count),
            0.1
        );
    }

    public override ScoreTable[] Work(Run run, WorkItem item, IFeatureSource source, CancellationToken cancellation)
    {
        var table = new ScoreTable(run.Cohort.Rows);
        var totals = table.Of(SampleColumns.Total);
        var nonZeros = table.Of(SampleColumns.NonZeros);
        Array.Clear(totals);

        var reader = new SubsetReader(run.Cohort);
        var cells = new double[table.Count];
        var positions = new int[table.Count];
        foreach (var index in item.Features(run))
        {
            cancellation.ThrowIfCancellationRequested();
            var feature = reader.Read(source.BlockOf(index), index, cells, positions);
            run.Scaling.RefuseNegatives(feature.Cells, source, index);
            for (var k = 0; k < feature.Cells.Length; k++)
            {
                if (feature.Cells[k] is < 0 or > 0)
                {
                    totals[feature.PositionOf(k)] += feature.Cells[k];
                    nonZeros[feature.PositionOf(k)]++;
                }
            }
        }

        return [table];
    }

    public override Findings Merge(Run run, IParts parts, WorkItem last)
    {
        var measures = new ScoreTable(Sequence.Range(0, run.Features.Samples));
        var totals = measures.Of(SampleColumns.Total);
        var nonZeros = measures.Of(SampleColumns.NonZeros);
        Array.Clear(totals);
        foreach (var part in parts.Latest())
        {
            for (var row = 0; row < part.Count; row++)
            {
                totals[part.Indexes[row]] += part.Of(SampleColumns.Total)[row];
                nonZeros[part.Indexes[row]] += part.Of(SampleColumns.NonZeros)[row];
            }
        }

        if (Run.DividesByTotals(run.Options) && Array.Exists(totals, total => total < 0 || !double.IsFinite(total)))
        {
            throw new ScreeningException(
                "A sample's sum over the features is negative or infinite, so it can neither scale the sample nor serve as '@total'. "
                    + "These are for counts and intensities; for logs, normalize by 'median'."
            );
        }

        return run.Findings.With(SampleColumns.Finding, measures);
    }
}
