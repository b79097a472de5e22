using RobustScreening.Engine.Data;
using RobustScreening.Infrastructure.Files.Samples;

namespace RobustScreening.Infrastructure.Files.Matrices;

/// <summary>Blocks on disk, of features that come one after another before it is known how many there are.</summary>
internal sealed class BlockSpool(int samples, ReadContext context)
{
    private const int CellsPerBlock = 1 << 21;

    private readonly TempFile file = context.Own(new TempFile());
    private readonly List<(int Features, int Length)> written = [];
    private readonly double[] cells = new double[Math.Clamp(CellsPerBlock / samples, 1, DenseBlocks.MostFeatures) * samples];
    private byte[] block = [];
    private int used;

    /// <summary>Room for the next feature, which counts as written.</summary>
    public Span<double> NextFeature()
    {
        if (used == cells.Length)
        {
            Flush();
        }

        used += samples;
        return cells.AsSpan(used - samples, samples);
    }

    public IEnumerable<EncodedBlock> Blocks()
    {
        Flush();
        var offset = 0L;
        foreach (var (features, length) in written)
        {
            file.Read(offset, block.AsSpan(0, length));
            offset += length;
            yield return new EncodedBlock(features, block.AsMemory(0, length));
        }
    }

    private void Flush()
    {
        if (used > 0)
        {
            Array.Resize(ref block, Math.Max(block.Length, CellCodec.MostBytes(used)));
            var length = PackedBlock.Encode(cells.AsSpan(0, used), samples, block);
            file.Append(block.AsSpan(0, length));
            written.Add((used / samples, length));
            used = 0;
        }
    }
}
