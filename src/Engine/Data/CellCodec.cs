using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Data;

/// <summary>
/// Values in the narrowest form that gives every one of them back exactly. The first byte names the form, the second is
/// its count of decimals, and the cells follow from <see cref="HeaderLength"/>, little-endian.
/// </summary>
internal static class CellCodec
{
    public const int HeaderLength = 8;

    // Where a block of three bytes a cell has its count of them, which says where their low bytes start.
    private const int CountAt = 4;
    private const int MostDecimals = 9;
    private const byte ByteGap = byte.MaxValue;
    private const short ShortGap = short.MinValue;
    private const int IntegerGap = int.MinValue;
    private const int MiddleGap = ShortGap << 8;
    private const int MiddleWidth = 3;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

    public static int MostBytes(int cells) => HeaderLength + (cells * sizeof(double));

    /// <returns>The length of the encoded block.</returns>
    public static int Encode(ReadOnlySpan<double> values, Span<byte> block)
    {
        block[..HeaderLength].Clear();
        var cells = block[HeaderLength..];
        var integers = MemoryMarshal.Cast<byte, int>(cells)[..values.Length];
        var decimals = ToIntegers(values, integers);
        var (form, width) = decimals is null ? EncodeFloating(values, cells) : Narrow(integers, decimals.Value, cells);
        block[0] = (byte)form;
        block[1] = (byte)(decimals ?? 0);
        MemoryMarshal.Write(block[CountAt..], form == BlockForm.MiddleDecimals ? values.Length : 0);
        return HeaderLength + (values.Length * width);
    }

    /// <summary>Decodes as many cells as there is room for, from <paramref name="first"/> on.</summary>
    public static void Decode(ReadOnlySpan<byte> block, int first, Span<double> values)
    {
        var cells = block[HeaderLength..];
        switch ((BlockForm)block[0])
        {
            case BlockForm.Doubles:
                Cells<double>(cells, first, values).CopyTo(values);
                break;
            case BlockForm.Singles:
                FromSingles(Cells<float>(cells, first, values), values);
                break;
            case BlockForm.Decimals:
                FromIntegers(Cells<int>(cells, first, values), PowersOfTen[block[1]], values);
                break;
            case BlockForm.ShortDecimals:
                FromShorts(Cells<short>(cells, first, values), PowersOfTen[block[1]], values);
                break;
            case BlockForm.MiddleDecimals:
                var count = MemoryMarshal.Read<int>(block[CountAt..]);
                FromMiddles(
                    Cells<short>(cells, first, values),
                    Cells<byte>(cells[(count * sizeof(short))..], first, values),
                    PowersOfTen[block[1]],
                    values
                );
                break;
            case BlockForm.Bytes:
                FromBytes(Cells<byte>(cells, first, values), values);
                break;
            default:
                throw new InvalidDataException($"A block has the unknown form {block[0]}.");
        }
    }

    private static ReadOnlySpan<T> Cells<T>(ReadOnlySpan<byte> cells, int first, Span<double> values)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(cells).Slice(first, values.Length);

    private static (BlockForm Form, int Width) EncodeFloating(ReadOnlySpan<double> values, Span<byte> cells)
    {
        var singles = MemoryMarshal.Cast<byte, float>(cells);
        for (var i = 0; i < values.Length; i++)
        {
            singles[i] = (float)values[i];
            if (singles[i] != values[i] && !double.IsNaN(values[i]))
            {
                MemoryMarshal.AsBytes(values).CopyTo(cells);
                return (BlockForm.Doubles, sizeof(double));
            }
        }

        return (BlockForm.Singles, sizeof(float));
    }

    /// <summary>The integers lie in the cells, and are narrowed in place.</summary>
    private static (BlockForm Form, int Width) Narrow(ReadOnlySpan<int> integers, int decimals, Span<byte> cells)
    {
        if (decimals == 0 && AreWithin(integers, 0, ByteGap - 1))
        {
            for (var i = 0; i < integers.Length; i++)
            {
                cells[i] = integers[i] == IntegerGap ? ByteGap : (byte)integers[i];
            }

            return (BlockForm.Bytes, sizeof(byte));
        }

        if (!AreWithin(integers, MiddleGap + 1, -MiddleGap - 1))
        {
            return (BlockForm.Decimals, sizeof(int));
        }

        if (!AreWithin(integers, -short.MaxValue, short.MaxValue))
        {
            ToMiddles(integers, cells);
            return (BlockForm.MiddleDecimals, MiddleWidth);
        }

        var shorts = MemoryMarshal.Cast<byte, short>(cells);
        for (var i = 0; i < integers.Length; i++)
        {
            shorts[i] = integers[i] == IntegerGap ? ShortGap : (short)integers[i];
        }

        return (BlockForm.ShortDecimals, sizeof(short));
    }

    /// <summary>The low bytes wait beyond the integers, where there is room for doubles.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void ToMiddles(ReadOnlySpan<int> integers, Span<byte> cells)
    {
        var tops = MemoryMarshal.Cast<byte, short>(cells)[..integers.Length];
        var lows = cells.Slice(integers.Length * sizeof(int), integers.Length);
        var from = MemoryMarshal.Cast<int, Vector<int>>(integers);
        var topVectors = MemoryMarshal.Cast<short, Vector<short>>(tops);
        var lowVectors = MemoryMarshal.Cast<byte, Vector<sbyte>>(lows);
        var gap = new Vector<int>(MiddleGap);
        for (var v = 0; v < lowVectors.Length; v++)
        {
            var (a, b) = (Vector.Max(from[4 * v], gap), Vector.Max(from[(4 * v) + 1], gap));
            var (c, d) = (Vector.Max(from[(4 * v) + 2], gap), Vector.Max(from[(4 * v) + 3], gap));
            topVectors[2 * v] = Vector.Narrow(a >> 8, b >> 8);
            topVectors[(2 * v) + 1] = Vector.Narrow(c >> 8, d >> 8);
            lowVectors[v] = Vector.Narrow(Vector.Narrow(a, b), Vector.Narrow(c, d));
        }

        for (var i = lowVectors.Length * Vector<byte>.Count; i < integers.Length; i++)
        {
            var cell = Math.Max(integers[i], MiddleGap);
            (tops[i], lows[i]) = ((short)(cell >> 8), (byte)cell);
        }

        lows.CopyTo(cells[(integers.Length * sizeof(short))..]);
    }

    private static bool AreWithin(ReadOnlySpan<int> integers, int least, int most)
    {
        while (integers.IndexOfAnyExceptInRange(least, most) is >= 0 and var outside)
        {
            if (integers[outside] != IntegerGap)
            {
                return false;
            }

            integers = integers[(outside + 1)..];
        }

        return true;
    }

    // A wrong count of decimals fails within the first few values, as a rule.
    private static int? ToIntegers(ReadOnlySpan<double> values, Span<int> integers)
    {
        for (var decimals = 0; decimals <= MostDecimals; decimals++)
        {
            if (TryScale(values, PowersOfTen[decimals], integers))
            {
                return decimals;
            }
        }

        return null;
    }

    [MethodImpl(Lanes.Hot)]
    private static bool TryScale(ReadOnlySpan<double> values, double scale, Span<int> integers)
    {
        for (var i = ScaleVectors(values, scale, integers); i < values.Length; i++)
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
                return false;
            }
        }

        return true;
    }

    /// <returns>How many values it did, before the first vector with one that does not fit.</returns>
    [MethodImpl(Lanes.Hot)]
    private static int ScaleVectors(ReadOnlySpan<double> values, double scale, Span<int> integers)
    {
        // Added to a whole number, this leaves it in the low bits.
        var shifter = new Vector<double>(3L << 51);
        var from = VectorMath.Whole(values);
        var to = MemoryMarshal.Cast<int, Vector<int>>(integers);
        Span<Vector<long>> halves = stackalloc Vector<long>[2];
        for (var v = 0; v < to.Length; v++)
        {
            for (var half = 0; half < halves.Length; half++)
            {
                var x = from[(2 * v) + half];
                var scaled = Vector.Round(x * scale);
                var isNumber = Vector.Equals(x, x);
                var fits = Vector.Equals(scaled / scale, x) & Vector.LessThanOrEqual(Vector.Abs(scaled), new(int.MaxValue));
                if (fits != isNumber)
                {
                    return v * Vector<int>.Count;
                }

                halves[half] = Vector.ConditionalSelect(isNumber, Vector.AsVectorInt64(scaled + shifter), new Vector<long>(IntegerGap));
            }

            to[v] = Vector.Narrow(halves[0], halves[1]);
        }

        return to.Length * Vector<int>.Count;
    }

    [MethodImpl(Lanes.Hot)]
    private static void FromSingles(ReadOnlySpan<float> singles, Span<double> values)
    {
        var from = MemoryMarshal.Cast<float, Vector<float>>(singles);
        var to = VectorMath.Whole(values);
        for (var v = 0; v < from.Length; v++)
        {
            Vector.Widen(from[v], out to[2 * v], out to[(2 * v) + 1]);
        }

        for (var i = from.Length * Vector<float>.Count; i < singles.Length; i++)
        {
            values[i] = singles[i];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void FromIntegers(ReadOnlySpan<int> integers, double scale, Span<double> values)
    {
        var from = MemoryMarshal.Cast<int, Vector<int>>(integers);
        var to = VectorMath.Whole(values);
        for (var v = 0; v < from.Length; v++)
        {
            Widen(from[v], IntegerGap, scale, to.Slice(2 * v, 2));
        }

        for (var i = from.Length * Vector<int>.Count; i < integers.Length; i++)
        {
            values[i] = integers[i] == IntegerGap ? double.NaN : integers[i] / scale;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void FromShorts(ReadOnlySpan<short> shorts, double scale, Span<double> values)
    {
        var from = MemoryMarshal.Cast<short, Vector<short>>(shorts);
        var to = VectorMath.Whole(values);
        for (var v = 0; v < from.Length; v++)
        {
            Widen(Vector.WidenLower(from[v]), ShortGap, scale, to.Slice(4 * v, 2));
            Widen(Vector.WidenUpper(from[v]), ShortGap, scale, to.Slice((4 * v) + 2, 2));
        }

        for (var i = from.Length * Vector<short>.Count; i < shorts.Length; i++)
        {
            values[i] = shorts[i] == ShortGap ? double.NaN : shorts[i] / scale;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void FromMiddles(ReadOnlySpan<short> tops, ReadOnlySpan<byte> lows, double scale, Span<double> values)
    {
        var topVectors = MemoryMarshal.Cast<short, Vector<short>>(tops);
        var lowVectors = MemoryMarshal.Cast<byte, Vector<byte>>(lows);
        var to = VectorMath.Whole(values);
        for (var half = 0; half < 2 * lowVectors.Length; half++)
        {
            var low = Vector.AsVectorInt16(
                half % 2 == 0 ? Vector.WidenLower(lowVectors[half / 2]) : Vector.WidenUpper(lowVectors[half / 2])
            );
            Widen((Vector.WidenLower(topVectors[half]) << 8) | Vector.WidenLower(low), MiddleGap, scale, to.Slice(4 * half, 2));
            Widen((Vector.WidenUpper(topVectors[half]) << 8) | Vector.WidenUpper(low), MiddleGap, scale, to.Slice((4 * half) + 2, 2));
        }

        for (var i = lowVectors.Length * Vector<byte>.Count; i < lows.Length; i++)
        {
            var cell = (tops[i] << 8) | lows[i];
            values[i] = cell == MiddleGap ? double.NaN : cell / scale;
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void FromBytes(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        var from = MemoryMarshal.Cast<byte, Vector<byte>>(bytes);
        var to = VectorMath.Whole(values);
        for (var half = 0; half < 2 * from.Length; half++)
        {
            var shorts = Vector.AsVectorInt16(half % 2 == 0 ? Vector.WidenLower(from[half / 2]) : Vector.WidenUpper(from[half / 2]));
            Widen(Vector.WidenLower(shorts), ByteGap, 1, to.Slice(4 * half, 2));
            Widen(Vector.WidenUpper(shorts), ByteGap, 1, to.Slice((4 * half) + 2, 2));
        }

        for (var i = from.Length * Vector<byte>.Count; i < bytes.Length; i++)
        {
            values[i] = bytes[i] == ByteGap ? double.NaN : bytes[i];
        }
    }

    /// <summary>AVX2 cannot convert 64-bit integers. Small ones can be added to a mantissa.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ToDoubles(Vector<long> integers)
    {
        var shifter = new Vector<double>(3L << 51);
        return Vector.AsVectorDouble(integers + Vector.AsVectorInt64(shifter)) - shifter;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Widen(Vector<int> integers, int gap, double scale, Span<Vector<double>> pair)
    {
        // A gap's lanes get all their bits set, which is a NaN.
        var isGap = Vector.Equals(integers, new Vector<int>(gap));
        var lower = ToDoubles(Vector.WidenLower(integers));
        var upper = ToDoubles(Vector.WidenUpper(integers));
        pair[0] = (scale == 1 ? lower : lower / scale) | Vector.AsVectorDouble(Vector.WidenLower(isGap));
        pair[1] = (scale == 1 ? upper : upper / scale) | Vector.AsVectorDouble(Vector.WidenUpper(isGap));
    }
}
