using System.Numerics;
using System.Runtime.InteropServices;

namespace RobustScreening.Infrastructure.Datasets;

/// <summary>
/// A block's values in the narrowest form that gives every one of them back exactly. The first byte names the form,
/// the second is its count of decimals, and the cells follow from <see cref="HeaderLength"/>, little-endian.
/// </summary>
internal static class BlockCodec
{
    public const int HeaderLength = 8;

    private const int MostDecimals = 9;
    private const byte ByteGap = byte.MaxValue;
    private const int IntegerGap = int.MinValue;

    private enum Form : byte
    {
        Doubles = 0,

        /// <summary>Whole numbers from 0 to 254, such as genotypes.</summary>
        Bytes = 1,

        /// <summary>32-bit integers over a power of ten, which is what text with a few decimals was.</summary>
        Decimals = 2,
    }

    public static int MostBytes(int cells) => HeaderLength + (cells * sizeof(double));

    /// <returns>The length of the encoded block.</returns>
    public static int Encode(ReadOnlySpan<double> values, Span<byte> block)
    {
        var cells = block[HeaderLength..];
        block[..HeaderLength].Clear();
        var integers = MemoryMarshal.Cast<byte, int>(cells)[..values.Length];
        if (ToIntegers(values, integers) is not { } decimals)
        {
            MemoryMarshal.AsBytes(values).CopyTo(cells);
            return MostBytes(values.Length);
        }

        if (decimals > 0 || !FitBytes(integers))
        {
            (block[0], block[1]) = ((byte)Form.Decimals, (byte)decimals);
            return HeaderLength + (values.Length * sizeof(int));
        }

        block[0] = (byte)Form.Bytes;
        for (var i = 0; i < integers.Length; i++)
        {
            cells[i] = integers[i] == IntegerGap ? ByteGap : (byte)integers[i];
        }

        return HeaderLength + values.Length;
    }

    /// <summary>Decodes as many cells as there is room for, from <paramref name="first"/> on.</summary>
    public static void Decode(ReadOnlySpan<byte> block, int first, Span<double> values)
    {
        var cells = block[HeaderLength..];
        switch ((Form)block[0])
        {
            case Form.Doubles:
                MemoryMarshal.Cast<byte, double>(cells).Slice(first, values.Length).CopyTo(values);
                break;
            case Form.Decimals:
                FromIntegers(MemoryMarshal.Cast<byte, int>(cells).Slice(first, values.Length), PowerOfTen(block[1]), values);
                break;
            case Form.Bytes:
                cells = cells.Slice(first, values.Length);
                for (var i = 0; i < cells.Length; i++)
                {
                    values[i] = cells[i] == ByteGap ? double.NaN : cells[i];
                }

                break;
            default:
                throw new InvalidDataException($"A block has the unknown form {block[0]}.");
        }
    }

    private static double PowerOfTen(int decimals) => (double)BigInteger.Pow(10, decimals);

    private static bool FitBytes(ReadOnlySpan<int> integers)
    {
        foreach (var integer in integers)
        {
            if ((uint)integer >= ByteGap && integer != IntegerGap)
            {
                return false;
            }
        }

        return true;
    }

    // A wrong count of decimals fails within the first few values, as a rule.
    private static int? ToIntegers(ReadOnlySpan<double> values, Span<int> integers)
    {
        for (var decimals = 0; decimals <= MostDecimals; decimals++)
        {
            var scale = PowerOfTen(decimals);
            var i = 0;
            for (; i < values.Length; i++)
            {
                var scaled = Math.Round(values[i] * scale);
                if (scaled / scale == values[i] && Math.Abs(scaled) <= int.MaxValue)
                {
                    integers[i] = double.ConvertToIntegerNative<int>(scaled);
                }
                else if (double.IsNaN(values[i]))
                {
                    integers[i] = IntegerGap;
                }
                else
                {
                    break;
                }
            }

            if (i == values.Length)
            {
                return decimals;
            }
        }

        return null;
    }

    private static void FromIntegers(ReadOnlySpan<int> integers, double scale, Span<double> values)
    {
        var from = MemoryMarshal.Cast<int, Vector<int>>(integers);
        var to = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> Scaled(Vector<long> wide) =>
            Vector.ConditionalSelect(
                Vector.Equals(wide, new Vector<long>(IntegerGap)),
                new Vector<double>(double.NaN),
                Vector.ConvertToDouble(wide) / scale
            );
        for (var v = 0; v < from.Length; v++)
        {
            (to[2 * v], to[(2 * v) + 1]) = (Scaled(Vector.WidenLower(from[v])), Scaled(Vector.WidenUpper(from[v])));
        }

        for (var i = from.Length * Vector<int>.Count; i < integers.Length; i++)
        {
            values[i] = integers[i] == IntegerGap ? double.NaN : integers[i] / scale;
        }
    }
}
