using RobustScreening.Engine.Data;

namespace RobustScreening.Infrastructure.Files.Samples;

/// <summary>Fills a buffer with consecutive features, one after another.</summary>
internal delegate void FeatureReader(int first, int count, Span<double> into);

internal static class DenseBlocks
{
    /// <summary>A block's names are read together, so it holds no more than this many, however small.</summary>
    public const int MostFeatures = 4096;

    // A table with samples in rows costs one read of each row for this many cells.
    private const int CellsPerSlab = 1 << 20;

    // Where the reads are long enough anyway, slabs stay under the size that would bring on a full collection.
    private const int CellsPerSmallSlab = 500_000;
    private const int FewSamples = 1_000;

    public static int FeaturesPerRead(int samples) =>
        Math.Max(8, (samples <= FewSamples ? CellsPerSmallSlab : CellsPerSlab) / Math.Max(1, samples));

    /// <summary>Each block takes as many features as would have made the one before it the usual size.</summary>
    public static IEnumerable<EncodedBlock> Of(int samples, int features, FeatureReader read)
    {
        var perSlab = Math.Min(features, FeaturesPerRead(samples));
        var slab = GC.AllocateUninitializedArray<double>(perSlab * samples);
        var block = GC.AllocateUninitializedArray<byte>(CellCodec.MostBytes(perSlab * samples));
        var bytesPerFeature = (double)samples * sizeof(double);
        for (var first = 0; first < features; first += perSlab)
        {
            var inSlab = Math.Min(perSlab, features - first);
            read(first, inSlab, slab);
            for (int done = 0, count; done < inSlab; done += count)
            {
                var blocks = Math.Max(Math.Round((inSlab - done) * bytesPerFeature / PackedBlock.UsualBytes), 1);
                count = Math.Clamp((int)Math.Ceiling((inSlab - done) / blocks), 1, MostFeatures);
                var length = PackedBlock.Encode(slab.AsSpan(done * samples, count * samples), samples, block);
                bytesPerFeature = (double)length / count;
                yield return new EncodedBlock(count, block.AsMemory(0, length));
            }
        }
    }
}
