using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Stages;

/// <summary>
/// Each sample's median over the features: of its values for <c>median</c>, and for <c>median-ratio</c> of ln x less the
/// feature's mean ln x. Medians do not merge across blocks, so an item takes some samples through all the features.
/// </summary>
internal sealed class MediansStage : Stage
{
    private const int MostCells = 1 << 24;

    public override StageName Name => StageName.Medians;

    public override double Seconds(Run run) => Passes(run) * Partition.SecondsToRead(run, run.Features.Count);

    private static int Passes(Run run)
    {
        var isNeeded = run.Options.Normalize is Normalization.Median or Normalization.MedianRatio;
        return isNeeded ? (int)Math.Min(run.Cohort.Samples, ((long)run.Features.Candidates * run.Cohort.Samples / MostCells) + 1) : 0;
    }

    public override StageRound? Plan(Run run, IParts parts, Budget budget, WorkItem? last)
    {
        if (Passes(run) == 0 || run.Measures!.Has(SampleColumns.Median))
        {
            return null;
        }

        WorkItem[] items =
        [
            .. Sequence.Evenly(run.Cohort.Samples, Passes(run)).Select(cut => new WorkItem(Name) { First = cut.First, Count = cut.Count }),
        ];
        return new StageRound(items, Seconds(run), 0.2);
    }

    public override ScoreTable[] Work(Run run, WorkItem item, IFeatureSource source, CancellationToken cancellation)
    {
        var indexes = run.Features.CandidatesIn(0, run.Features.Count);
        var kept = GC.AllocateUninitializedArray<double>(item.Count * indexes.Length);
        var features = 0;
        var reader = new SubsetReader(run.Cohort);
        var cells = new double[run.Cohort.Samples];
        var positions = new int[run.Cohort.Samples];
        foreach (var index in indexes)
        {
            cancellation.ThrowIfCancellationRequested();
            var feature = reader.Read(source.BlockOf(index), index, cells, positions);
            var room = kept.AsSpan(features * item.Count, item.Count);
            var counts =
                run.Options.Normalize == Normalization.Median ? TakeValues(feature, item, run, room) : TryTakeRatios(feature, item, room);
            features += counts ? 1 : 0;
        }

        if (features == 0)
        {
            throw new ScreeningException(
                "No feature is above 0 in every sample, so 'median-ratio' has nothing to go by. Set 'normalize' to 'total'."
            );
        }

        var table = new ScoreTable(run.Cohort.Rows[item.First..(item.First + item.Count)]);
        WriteMedians(kept.AsSpan(0, features * item.Count), table);
        Array.Fill(table.Of(SampleColumns.MedianFeatures), features);
        return [table];
    }

    public override Findings Merge(Run run, IParts parts, WorkItem last)
    {
        var measures = run.Measures!.Take(run.Measures.Indexes);
        foreach (var part in parts.Latest())
        {
            part.CopyTo(Sequence.Range(0, part.Count), measures, part.Indexes);
        }

        return run.Findings.With(SampleColumns.Finding, measures);
    }

    private static bool TakeValues(FeatureValues feature, WorkItem item, Run run, Span<double> room)
    {
        room.Clear();
        for (var k = 0; k < feature.Cells.Length; k++)
        {
            var place = feature.PositionOf(k) - item.First;
            if (place >= 0 && place < room.Length)
            {
                room[place] = feature.Cells[k];
            }
        }

        if (run.Options.Log2 == true)
        {
            Scaling.Log2(room);
        }

        return true;
    }

    private static bool TryTakeRatios(FeatureValues feature, WorkItem item, Span<double> room)
    {
        if (feature.IsSparse)
        {
            return false;
        }

        foreach (ref var cell in feature.Cells)
        {
            cell = Math.Log(cell);
            if (!double.IsFinite(cell))
            {
                return false;
            }
        }

        VectorMath.Rescale(feature.Cells.Slice(item.First, item.Count), VectorMath.Mean(feature.Cells), 1, room);
        return true;
    }

    private static void WriteMedians(ReadOnlySpan<double> cells, ScoreTable table)
    {
        var values = new double[cells.Length / table.Count];
        var quantiles = new Quantiles(values.Length);
        var medians = table.Of(SampleColumns.Median);
        for (var sample = 0; sample < table.Count; sample++)
        {
            var count = 0;
            for (var at = sample; at < cells.Length; at += table.Count)
            {
                values[count] = cells[at];
                count += double.IsFinite(cells[at]) ? 1 : 0;
            }

            medians[sample] = count > 0 ? quantiles.Median(values.AsSpan(0, count)) : double.NaN;
        }
    }
}
