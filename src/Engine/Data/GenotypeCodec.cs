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
    public const byte Gap = 3;

    private static readonly Vector256<double>[] Fours =
    [
        .. Enumerable.Range(0, 256).Select(four => Vector256.Create(Copies(four), Copies(four >> 2), Copies(four >> 4), Copies(four >> 6))),
    ];

    private static readonly uint[] FourCalls =
    [
        .. Enumerable.Range(0, 256).Select(four => (uint)Enumerable.Range(0, 4).Sum(k => Call(four >> (2 * k)) << (8 * k))),
    ];

    public static int BytesPerFeature(int samples) => (samples + 3) / 4;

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
        var size = BytesPerFeature(values.Length);
        var bytes = block.Slice(CellCodec.HeaderLength + (feature * size), size);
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

    [MethodImpl(Lanes.Hot)]
    public static void DecodeCalls(ReadOnlySpan<byte> block, int feature, int samples, Span<byte> calls)
    {
        var size = BytesPerFeature(samples);
        var bytes = block.Slice(CellCodec.HeaderLength + (feature * size), size);
        var fours = MemoryMarshal.Cast<byte, uint>(calls)[..size];
        var table = FourCalls;
        for (var k = 0; k < bytes.Length; k++)
        {
            fours[k] = table[bytes[k]];
        }
    }

    private static int Call(int bits) => double.IsNaN(Copies(bits)) ? Gap : (int)Copies(bits);

    private static double Copies(int bits) =>
        (bits & 3) switch
        {
            0 => 2,
            1 => double.NaN,
            2 => 1,
            _ => 0,
        };
}
