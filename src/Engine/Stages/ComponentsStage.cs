using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Stages;

/// <summary>
/// The principal components of an even sample of the features, scaled, filtered and standardised, with gaps at
/// the mean. It is one item, which reads those features once and keeps them packed, so the workers' number
/// cannot change it.
/// </summary>
internal sealed class ComponentsStage : Stage
{
    private const int MostFeatures = 20_000;
    private const long MostBytes = 200_000_000;

    private sealed record Packed(byte[] Bytes, double Mean, double InverseSpread);

    public override StageName Name => StageName.Components;

    public override IReadOnlyList<Column> OwnColumns => ComponentExposures.Columns;

    public override double Seconds(Run run)
    {
        var cells = Math.Min((double)Math.Min(run.MostFeatures, MostFeatures) * run.Cohort.Samples, 4.0 * MostBytes);
        return run.Options.Components is { } count ? Partition.SecondsToRead(run, run.MostFeatures) + (cells * (count + 10) * 2e-9) : 0;
    }

    public override StageRound? Plan(Run run, IParts parts, Budget budget, WorkItem? last) =>
        run.Options.Components is null || run.Findings[ComponentExposures.Finding] is not null
            ? null
            : new StageRound([new WorkItem(Name) { Count = run.Features.Count, Scores = run.Shortlist }], Seconds(run), 0.3);

    public override ScoreTable[] Work(Run run, WorkItem item, IFeatureSource source, CancellationToken cancellation)
    {
        var n = run.Cohort.Samples;
        var features = Read(run, Sequence.Thin(item.Features(run), MostFeatures), source, cancellation);
        var values = new double[n];
        void Write(int feature, Span<float> into)
        {
            new PackedBlock(features[feature].Bytes, 0, n).Read(0, values);
            VectorMath.Rescale(values, features[feature].Mean, features[feature].InverseSpread);
            VectorMath.NarrowWithoutGaps(values, into);
        }

        var table = new ScoreTable(Sequence.Range(0, run.Features.Samples));
        foreach (
            var (component, column) in PrincipalComponents
                .Of(features.Count, n, Write, run.Options.Components!.Value, cancellation)
                .Zip(ComponentExposures.Columns)
        )
        {
            foreach (var (row, score) in run.Cohort.Rows.Zip(component.Scores))
            {
                table.Of(column)[row] = score;
            }
        }

        return [table];
    }

    public override Findings Merge(Run run, IParts parts, WorkItem last) =>
        run.Findings.With(ComponentExposures.Finding, parts.Latest().Single());

    /// <summary>Where they would take too much memory, only every second is kept, and so on.</summary>
    private static List<Packed> Read(Run run, int[] indexes, IFeatureSource source, CancellationToken cancellation)
    {
        var kept = new List<Packed>();
        var room = new byte[CellCodec.MostBytes(run.Cohort.Samples)];
        var chunk = run.CreateChunk(1, 1);
        var (seen, step, bytes) = (0, 1, 0L);
        void Keep()
        {
            var spread = Math.Sqrt(FiniteValues.Variance(chunk.Columns));
            var mean = FiniteValues.Mean(chunk.Columns).Mean;
            if (!(spread > 1e-12 * Math.Abs(mean)) || !double.IsFinite(spread) || seen++ % step != 0)
            {
                return;
            }

            kept.Add(new Packed(room[..PackedBlock.Encode(chunk.Columns, run.Cohort.Samples, room)], mean, 1 / spread));
            if ((bytes += kept[^1].Bytes.Length) > MostBytes)
            {
                kept = [.. kept.Where((_, place) => place % 2 == 0)];
                (step, bytes) = (2 * step, kept.Sum(feature => (long)feature.Bytes.Length));
            }
        }

        chunk.ForEach(source, indexes, Keep, cancellation, fillsGaps: false);
        return kept;
    }
}
