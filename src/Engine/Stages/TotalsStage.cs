using System.Runtime.CompilerServices;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Vectors;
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

    public override StageRound? Plan(Run run, IParts parts, Budget budget, WorkItem? last)
    {
        if (!run.IsScaledBySamples || run.Measures is not null)
        {
            return null;
        }

        var cuts = CutsOf(run);
        var seconds = Partition.SecondsToRead(run, run.Features.Count);
        var items = Partition
            .Of(run, cuts.Count, seconds, budget)
            .Select(some => new WorkItem(Name)
            {
                First = cuts[some.First].First,
                Count = cuts.GetRange(some.First, some.Count).Sum(cut => cut.Count),
            });
        return new StageRound([.. items], seconds, 0.1);
    }

    /// <summary>The sums of each of the item's cuts, one after another.</summary>
    public override ScoreTable[] Work(Run run, WorkItem item, IFeatureSource source, CancellationToken cancellation)
    {
        var samples = run.Cohort.InInputOrder();
        var own = CutsOf(run).Where(cut => cut.First >= item.First && cut.First < item.First + item.Count);
        return
        [
            ScoreTable.Join([
                .. own.Select(cut =>
                    Sum(run, samples, (item with { First = cut.First, Count = cut.Count }).Features(run), source, cancellation)
                ),
            ]),
        ];
    }

    public override Findings Merge(Run run, IParts parts, WorkItem last)
    {
        var measures = new ScoreTable(Sequence.Range(0, run.Features.Samples));
        var totals = measures.Of(SampleColumns.Total);
        var nonZeros = measures.Of(SampleColumns.NonZeros);
        Array.Clear(totals);
        foreach (var part in parts.Latest())
        {
            var (ownTotals, ownNonZeros) = (part.Of(SampleColumns.Total), part.Of(SampleColumns.NonZeros));
            for (var row = 0; row < part.Count; row++)
            {
                totals[part.Indexes[row]] += ownTotals[row];
                nonZeros[part.Indexes[row]] += ownNonZeros[row];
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

    // A sum's rounding depends on where it is cut, so these cuts depend on the data's size alone.
    private static List<(int First, int Count)> CutsOf(Run run) =>
        [
            .. Sequence.Evenly(
                run.Features.Count,
                (int)Math.Clamp((long)run.Features.Count * run.Features.Samples / LeastCells, 1, MostParts)
            ),
        ];

    [MethodImpl(Lanes.Hot)]
    private static ScoreTable Sum(Run run, SampleSubset samples, int[] indexes, IFeatureSource source, CancellationToken cancellation)
    {
        var table = new ScoreTable(samples.Rows);
        var totals = table.Of(SampleColumns.Total);
        var nonZeros = table.Of(SampleColumns.NonZeros);
        Array.Clear(totals);
        var reader = new SubsetReader(samples);
        var cells = new double[table.Count];
        var positions = new int[table.Count];
        foreach (var index in indexes)
        {
            cancellation.ThrowIfCancellationRequested();
            var feature = reader.Read(source.BlockOf(index), index, cells, positions);
            run.Scaling.RefuseNegatives(feature.Cells, source, index);
            Add(feature, totals, nonZeros);
        }

        return table;
    }

    [MethodImpl(Lanes.Hot)]
    private static void Add(FeatureValues feature, double[] totals, int[] nonZeros)
    {
        // A sparse feature's cells are finite and not 0. See Lanes.ReadAhead.
        var cells = feature.Cells;
        var positions = feature.Positions;
        var k = 0;
        for (; k <= positions.Length - Lanes.ReadAhead; k += Lanes.ReadAhead)
        {
            var (a, b, c, d) = (positions[k], positions[k + 1], positions[k + 2], positions[k + 3]);
            (totals[a], totals[b], totals[c], totals[d]) = (
                totals[a] + cells[k],
                totals[b] + cells[k + 1],
                totals[c] + cells[k + 2],
                totals[d] + cells[k + 3]
            );
            (nonZeros[a], nonZeros[b], nonZeros[c], nonZeros[d]) = (nonZeros[a] + 1, nonZeros[b] + 1, nonZeros[c] + 1, nonZeros[d] + 1);
        }

        for (; k < cells.Length; k++)
        {
            if (cells[k] is < 0 or > 0)
            {
                totals[feature.PositionOf(k)] += cells[k];
                nonZeros[feature.PositionOf(k)]++;
            }
        }
    }
}
