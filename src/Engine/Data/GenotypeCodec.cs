using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Data;

/// <summary>
/// Copies of an allele at two bits each, as in PLINK's .bed: the low bits come first, 00 is two copies, 01 missing, 10 one
/// and 11 none. Each feature starts on a new byte.
/// </summary>
internal static class GenotypeCodec
{
    private static readonly Vector256<double>[] Fours =
    [
        .. Enumerable.Range(0, 256).Select(four => Vector256.Create(Copies(four), Copies(four >> 2), Copies(four >> 4), Copies(four >> 6))),
    ];

    public static int BytesPerFeature(int samples) => (samples + 3) / 4;

    public static ReadOnlySpan<byte> BytesOf(ReadOnlySpan<byte> block, int feature, int samples) =>
        block.Slice(CellCodec.HeaderLength + (feature * BytesPerFeature(samples)), BytesPerFeature(samples));

    /// <summary>Makes a block of the bytes that follow its header.</summary>
    public static void WriteHeader(Span<byte> block)
    {
        block[..CellCodec.HeaderLength].Clear();
        block[0] = (byte)BlockForm.Genotypes;
    }

    /// <summary>False, after a few values as a rule, where one is not 0, 1, 2 or a gap.</summary>
    [MethodImpl(Lanes.Hot)]
    public static bool TryEncode(ReadOnlySpan<double> values, int samples, Span<byte> block, out int length)
    {
        length = CellCodec.HeaderLength;
        for (var start = 0; start < values.Length; start += samples)
        {
            var feature = values.Slice(start, samples);
            var bytes = block.Slice(length, BytesPerFeature(samples));
            bytes.Clear();
            for (var i = 0; i < feature.Length; i++)
            {
                var copies = double.ConvertToIntegerNative<int>(feature[i]);
                var isCall = copies == feature[i] && (uint)copies <= 2;
                if (!isCall && !double.IsNaN(feature[i]))
                {
                    return false;
                }

                var code = isCall ? (0b00_10_11 >> (2 * copies)) & 3 : 1;
                bytes[i / 4] |= (byte)(code << (2 * (i % 4)));
            }

            length += bytes.Length;
        }

        WriteHeader(block);
        return true;
    }

    [MethodImpl(Lanes.Hot)]
    public static void Decode(ReadOnlySpan<byte> block, int feature, Span<double> values)
    {
        var bytes = BytesOf(block, feature, values.Length);
        var fours = MemoryMarshal.Cast<double, Vector256<double>>(values);
        var table = Fours;
        for (var v = 0; v < fours.Length; v++)
        {
            fours[v] = table[bytes[v]];
        }

        for (var i = 4 * fours.Length; i < values.Length; i++)
        {
            values[i] = Copies(bytes[^1] >> (2 * (i % 4)));
        }
    }

    /// <summary>The kept samples with 0, 1 and 2 copies and with a gap, one plane after another.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void ToPlanes(ReadOnlySpan<byte> calls, ReadOnlySpan<ulong> kept, Span<ulong> planes)
    {
        const int BytesOfAWord = 16;
        Span<byte> last = stackalloc byte[BytesOfAWord];
        calls[((kept.Length - 1) * BytesOfAWord)..].CopyTo(last);
        for (var word = 0; word < kept.Length; word++)
        {
            var halves = MemoryMarshal.Cast<byte, ulong>(word < kept.Length - 1 ? calls.Slice(word * BytesOfAWord, BytesOfAWord) : last);
            var low = EvenBits(halves[0]) | (EvenBits(halves[1]) << 32);
            var high = EvenBits(halves[0] >> 1) | (EvenBits(halves[1] >> 1) << 32);
            planes[word] = high & low & kept[word];
            planes[kept.Length + word] = high & ~low & kept[word];
            planes[(2 * kept.Length) + word] = ~high & ~low & kept[word];
            planes[(3 * kept.Length) + word] = ~high & low & kept[word];
        }
    }

    /// <summary>Bits 0, 2, 4 and so on, moved together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EvenBits(ulong bits)
    {
        bits &= 0x5555555555555555;
        bits = (bits | (bits >> 1)) & 0x3333333333333333;
        bits = (bits | (bits >> 2)) & 0x0F0F0F0F0F0F0F0F;
        bits = (bits | (bits >> 4)) & 0x00FF00FF00FF00FF;
        bits = (bits | (bits >> 8)) & 0x0000FFFF0000FFFF;
        return (bits | (bits >> 16)) & uint.MaxValue;
    }

    private static double Copies(int bits) =>
        (bits & 3) switch
        {
            0 => 2,
            1 => double.NaN,
            2 => 1,
            _ => 0,
        };
}
