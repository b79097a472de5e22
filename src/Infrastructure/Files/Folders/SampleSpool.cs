using System.Runtime.InteropServices;
using RobustScreening.Engine.Data;
using RobustScreening.Infrastructure.Files.Samples;

namespace RobustScreening.Infrastructure.Files.Folders;

/// <summary>
/// Samples on disk, one after another, each as long as the features were many when it came; and read back by
/// feature.
/// </summary>
/// <param name="absent">The value of a feature that came after a sample.</param>
internal sealed class SampleSpool(double absent, ReadContext context)
{
    // Each slab costs one read of every sample.
    private const int CellsPerSlab = 1 << 23;
    private const int Tile = 8;

    private readonly TempFile file = context.Own(new TempFile());
    private readonly List<(long Start, int Length)> samples = [];

    public void Add(ReadOnlySpan<double> values)
    {
        samples.Add((file.Length, values.Length));
        file.Append(MemoryMarshal.AsBytes(values));
        if (file.Length / 2 > context.Limits.FileBytes)
        {
            throw FileRefusals.TooManyBytes(context.Limits);
        }
    }

    public IEnumerable<EncodedBlock> Blocks(int features)
    {
        var n = samples.Count;
        var width = Math.Min(features, Math.Max(DenseBlocks.FeaturesPerRead(n), CellsPerSlab / n));
        var slab = new double[n * width];
        var loaded = -width;
        void Read(int first, int count, Span<double> into)
        {
            if (first < loaded || first + count > loaded + width)
            {
                Load(loaded = first, width, slab);
            }

            for (var start = 0; start < n; start += Tile)
            {
                for (var feature = 0; feature < count; feature++)
                {
                    for (var sample = start; sample < Math.Min(n, start + Tile); sample++)
                    {
                        into[(feature * n) + sample] = slab[(sample * width) + first - loaded + feature];
                    }
                }
            }
        }

        foreach (var block in DenseBlocks.Of(n, features, Read))
        {
            yield return block;
        }
    }

    private void Load(int first, int width, double[] slab)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        foreach (var (sample, (start, length)) in samples.Index())
        {
            var row = slab.AsSpan(sample * width, width);
            var held = Math.Clamp(length - first, 0, width);
            file.Read(start + ((long)first * sizeof(double)), MemoryMarshal.AsBytes(row[..held]));
            row[held..].Fill(absent);
        }
    }
}
