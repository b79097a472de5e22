using RobustScreening.Engine.Data;

namespace RobustScreening.Infrastructure.Files.Steps;

/// <summary>A table's features on disk, each packed by itself, so that they can be read in any order.</summary>
internal sealed class FeatureSpool
{
    private readonly TempFile file;
    private readonly List<long> starts = [0];
    private readonly byte[] packed;
    private readonly double[] values;
    private readonly int[] counts;

    public FeatureSpool(SampleTable table, ReadContext context)
    {
        file = context.Own(new TempFile());
        packed = new byte[CellCodec.MostBytes(table.Samples)];
        values = new double[table.Samples];
        counts = new int[table.Samples];
        var (least, most, isWhole) = (double.PositiveInfinity, double.NegativeInfinity, true);
        foreach (var feature in table.ReadFeatures())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            file.Append(packed.AsSpan(0, PackedBlock.Encode(feature, table.Samples, packed)));
            starts.Add(file.Length);
            foreach (var value in feature.Where(double.IsFinite).TakeWhile(_ => most < 30))
            {
                (least, most, isWhole) = (Math.Min(least, value), Math.Max(most, value), isWhole && double.IsInteger(value));
            }
        }

        LooksLikeLogs = !isWhole && most < 30 && least is < 0 or > 1;
    }

    public bool LooksLikeLogs { get; }

    /// <summary>Gaps are left out, and a sample that has nothing else has a gap.</summary>
    public void Merge(int[] members, bool isMean, Span<double> into)
    {
        into.Clear();
        Array.Clear(counts);
        foreach (var member in members)
        {
            var length = (int)(starts[member + 1] - starts[member]);
            file.Read(starts[member], packed.AsSpan(0, length));
            new PackedBlock(packed.AsMemory(0, length), 0, values.Length).Read(0, values);
            for (var sample = 0; sample < values.Length; sample++)
            {
                into[sample] += double.IsNaN(values[sample]) ? 0 : values[sample];
                counts[sample] += double.IsNaN(values[sample]) ? 0 : 1;
            }
        }

        for (var sample = 0; sample < values.Length; sample++)
        {
            into[sample] = counts[sample] == 0 ? double.NaN : into[sample] / (isMean ? counts[sample] : 1);
        }
    }
}
