using RobustScreening.Engine.Numerics;

namespace RobustScreening.Engine.Data;

/// <summary>So many consecutive features, as a <see cref="PackedBlock"/> reads them. The bytes are good until the next are asked for.</summary>
internal readonly record struct EncodedBlock(int Features, ReadOnlyMemory<byte> Bytes);

/// <summary>Makes a block of features that come as their non-zeros: a sparse one, unless a dense one is smaller.</summary>
internal sealed class BlockBuilder(int samples)
{
    private readonly SparseCodec.Builder sparse = new();
    private double[] cells = [];
    private byte[] dense = [];

    public int Features => sparse.Features;

    public int NonZeros => sparse.NonZeros;

    /// <param name="places">In any order, and perhaps more than once.</param>
    public void Add(Span<int> places, Span<double> values)
    {
        for (var k = 1; k < places.Length; k++)
        {
            if (places[k] < places[k - 1])
            {
                places.Sort(values);
                break;
            }
        }

        var sum = 0.0;
        for (var k = 0; k < places.Length; k++)
        {
            sum += values[k];
            if (k == places.Length - 1 || places[k + 1] != places[k])
            {
                sparse.Add(places[k], sum);
                sum = 0;
            }
        }

        sparse.EndFeature();
    }

    public EncodedBlock Encode()
    {
        var features = Features;
        var isSparse = 3L * NonZeros <= (long)features * samples;
        var bytes = sparse.Encode();
        if (isSparse)
        {
            return new EncodedBlock(features, bytes);
        }

        Buffers.Grow(ref cells, features * samples);
        Buffers.Grow(ref dense, CellCodec.MostBytes(features * samples));
        for (var feature = 0; feature < features; feature++)
        {
            SparseCodec.Decode(bytes.Span, feature, cells.AsSpan(feature * samples, samples));
        }

        return new EncodedBlock(features, dense.AsMemory(0, PackedBlock.Encode(cells.AsSpan(0, features * samples), samples, dense)));
    }
}
