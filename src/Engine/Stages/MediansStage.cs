using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;

namespace RobustScreening.Engine.Stages;

/// <summary>
/// Each sample's median over the features: of its values for <c>median</c>, and for <c>median-ratio</c> of ln x less the
/// feature's mean ln x. Medians do not merge across blocks, so an order takes some samples through all the features.
/// </summary>
internal sealed class MediansStage : Stage
{
    private const int MostCells = 1 << 24;

    public override StageName Name => StageName.Medians;

    public static int Passes(Run run)
    {
        var isNeeded = run.Options.Normalize is Normalization.Median or Normalization.MedianRatio;
        return isNeeded ? (int)Math.Min(run.Cohort.Samples, ((long)run.Features.Candidates * run.Cohort.Samples / MostCells) + 1) : 0;
    }

    public override StageRound? Plan(Run run, IParts parts, Budget budget, Order? last)
    {
        if (Passes(run) == 0 || run.Measures!.Has(Columns.Median))
        {
            return null;
        }

        Order[] orders =
        [
            .. Cuts.Evenly(run.Cohort.Samples, Passes(run)).Select(cut => new Order(Name) { First = cut.First, Count = cut.Count }),
        ];
        return new StageRound(orders, orders.Length * Cuts.SecondsToRead(run, run.Features.Count), 0.2);
    }

    public override ScoreTable[] Work(Run run, Order order, IFeatureSource source, CancellationToken cancellation)
    {
        var indexes = run.Features.CandidatesIn(0, run.Features.Count);
        var kept = GC.AllocateUninitializedArray<double>(order.Count * indexes.Length);
        var features = 0;
        var reader = new CohortReader(run.Cohort);
        var cells = new double[run.Cohort.Samples];
        var positions = new int[run.Cohort.Samples];
        foreach (var index in indexes)
        {
            cancellation.ThrowIfCancellationRequested();
            var feature = reader.Read(source.BlockOf(index), index, cells, positions);
            var room = kept.AsSpan(features * order.Count, order.Count);
            var counts =
                run.Options.Normalize == Normalization.Median ? TakeValues(feature, order, run, room) : TryTakeRatios(feature, order, room);
            features += counts ? 1 : 0;
        }

        if (features == 0)
        {
            throw new ScreeningException(
                "No feature is above 0 in every sample, so 'median-ratio' has nothing to go by. Set 'normalize' to 'total'."
            );
        }

        var table = new ScoreTable(run.Cohort.Rows[order.First..(order.First + order.Count)]);
        WriteMedians(kept.AsSpan(0, features * order.Count), table);
        Array.Fill(table.Of(Columns.MedianFeatures), features);
        return [table];
    }

    public override Run Merge(Run run, IParts parts)
    {
        var measures = run.Measures!.Take(run.Measures.Indexes);
        foreach (var part in parts.Of(Name, 0))
        {
            part.CopyTo(ScoreTable.Range(0, part.Count), measures, part.Indexes);
        }

        return run.With(measures);
    }

    private static bool TakeValues(FeatureValues feature, Order order, Run run, Span<double> room)
    {
        room.Clear();
        for (var k = 0; k < feature.Cells.Length; k++)
        {
            var place = feature.PositionOf(k) - order.First;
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

    private static bool TryTakeRatios(FeatureValues feature, Order order, Span<double> room)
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

        VectorMath.Rescale(feature.Cells.Slice(order.First, order.Count), VectorMath.Mean(feature.Cells), 1, room);
        return true;
    }

    private static void WriteMedians(ReadOnlySpan<double> cells, ScoreTable table)
    {
        var values = new double[cells.Length / table.Count];
        var quantiles = new Quantiles(values.Length);
        var medians = table.Of(Columns.Median);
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
