using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Data;

/// <summary>A stored block's first byte. Format 1 has the first three.</summary>
internal enum BlockForm : byte
{
    Doubles = 0,

    /// <summary>Whole numbers from 0 to 254.</summary>
    Bytes = 1,

    /// <summary>32-bit integers over a power of ten, which is what text with a few decimals was.</summary>
    Decimals = 2,

    /// <summary>The same with 16-bit integers.</summary>
    ShortDecimals = 3,
    Singles = 4,
    Genotypes = 5,
    Sparse = 6,

    /// <summary>Decimals in 24 bits: the top 16 of every cell, and then the low 8 of every cell.</summary>
    MiddleDecimals = 7,
}

/// <summary>A block as it is stored, in any of its forms.</summary>
internal sealed class PackedBlock(ReadOnlyMemory<byte> bytes, int first, int samples) : FeatureBlock
{
    /// <summary>About how large a block should be: small enough for a core's cache, and large enough to be worth a query.</summary>
    public const int UsualBytes = 1 << 20;

    public override bool IsSparse => Form == BlockForm.Sparse;

    private BlockForm Form => (BlockForm)bytes.Span[0];

    /// <summary>Features that lie one after another, in the smallest of the forms.</summary>
    /// <param name="block">Room for <see cref="CellCodec.MostBytes"/>.</param>
    /// <returns>The length of the encoded block.</returns>
    public static int Encode(ReadOnlySpan<double> values, int samples, Span<byte> block)
    {
        // Under this many samples, what a sparse feature keeps besides its values takes more room than its zeros.
        const int FewestForSparse = 64;
        if (GenotypeCodec.TryEncode(values, samples, block, out var length))
        {
            return length;
        }

        var nonZeros = values.Length - VectorMath.CountEqual(values, 0);
        if (samples < FewestForSparse || nonZeros > values.Length / 3)
        {
            return CellCodec.Encode(values, block);
        }

        var sparse = new SparseCodec.Builder();
        for (var start = 0; start < values.Length; start += samples)
        {
            sparse.Add(values.Slice(start, samples));
        }

        var encoded = sparse.Encode();
        encoded.Span.CopyTo(block);
        return encoded.Length;
    }

    public override void Read(int index, Span<double> values)
    {
        values = values[..samples];
        switch (Form)
        {
            case BlockForm.Genotypes:
                GenotypeCodec.Decode(bytes.Span, index - first, values);
                break;
            case BlockForm.Sparse:
                SparseCodec.Decode(bytes.Span, index - first, values);
                break;
            default:
                CellCodec.Decode(bytes.Span, (index - first) * samples, values);
                break;
        }
    }

    public override ReadOnlySpan<byte> CallsOf(int index) =>
        Form == BlockForm.Genotypes ? GenotypeCodec.BytesOf(bytes.Span, index - first, samples) : [];

    public override int ReadNonZeros(int index, Span<int> samples, Span<double> values) =>
        SparseCodec.Decode(bytes.Span, index - first, samples, values);
}
