using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Numerics.Ordering;

/// <summary>Orders one column without allocating: a radix sort on the top half of each double, then the rest by comparison.</summary>
internal sealed class Sorter(int capacity)
{
    /// <summary>Beyond this, a sort in place is worth its slowness for the 20 bytes a value that it saves.</summary>
    public const int MostForSpeed = 1 << 20;

    private const int Digits = 4;
    private const int Radix = 256;

    private readonly ulong[] items = new ulong[capacity];
    private readonly ulong[] spare = new ulong[capacity];
    private readonly int[] order = new int[capacity];

    /// <summary>The positions of the values, which hold no NaN, in ascending order. Equal values keep their order.</summary>
    [MethodImpl(Lanes.Hot)]
    public ReadOnlySpan<int> Order(ReadOnlySpan<double> values)
    {
        var sorted = items.AsSpan(0, values.Length);
        for (var i = 0; i < sorted.Length; i++)
        {
            sorted[i] = (Key(values[i]) & ~(ulong)uint.MaxValue) | (uint)i;
        }

        SortByTopHalf(sorted, spare.AsSpan(0, values.Length));
        for (int start = 0, end; start < sorted.Length; start = end)
        {
            for (end = start + 1; end < sorted.Length && sorted[end] >> 32 == sorted[start] >> 32; end++) { }

            if (end - start > 1)
            {
                SortByBottomHalf(sorted[start..end], values);
            }
        }

        for (var i = 0; i < sorted.Length; i++)
        {
            order[i] = (int)sorted[i];
        }

        return order.AsSpan(0, values.Length);
    }

    /// <summary>Replaces each value by the number of values that are at most as large.</summary>
    public void Rank(Span<double> values)
    {
        var ascending = Order(values);
        var previous = double.NaN;
        var rank = 0;
        for (var i = ascending.Length - 1; i >= 0; i--)
        {
            var value = values[ascending[i]];
            rank = value == previous ? rank : i + 1;
            previous = value;
            values[ascending[i]] = rank;
        }
    }

    /// <summary>The end of the run of equal values that begins at <paramref name="start"/> of an order.</summary>
    public static int EndOfTies(ReadOnlySpan<double> values, ReadOnlySpan<int> order, int start)
    {
        var end = start + 1;
        while (end < order.Length && values[order[end]] == values[order[start]])
        {
            end++;
        }

        return end;
    }

    // Adding zero turns −0.0 into 0.0.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Key(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value + 0.0);
        return (ulong)(bits ^ ((bits >> 63) | long.MinValue));
    }

    [MethodImpl(Lanes.Hot)]
    private static void SortByTopHalf(Span<ulong> from, Span<ulong> to)
    {
        Span<int> starts = stackalloc int[Digits * Radix];
        foreach (var item in from)
        {
            starts[(byte)(item >> 32)]++;
            starts[Radix + (byte)(item >> 40)]++;
            starts[(2 * Radix) + (byte)(item >> 48)]++;
            starts[(3 * Radix) + (byte)(item >> 56)]++;
        }

        for (var digit = 0; digit < Digits; digit++)
        {
            var next = starts.Slice(digit * Radix, Radix);
            var total = 0;
            foreach (ref var start in next)
            {
                (start, total) = (total, total + start);
            }

            var shift = 32 + (8 * digit);
            Deal(from, to, next, shift);

            var filled = to;
            to = from;
            from = filled;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Deal(ReadOnlySpan<ulong> from, Span<ulong> to, Span<int> next, int shift)
    {
        var i = 0;
        for (; i <= from.Length - Lanes.ReadAhead; i += Lanes.ReadAhead)
        {
            var (a, b, c, d) = (from[i], from[i + 1], from[i + 2], from[i + 3]);
            var places = (next[(byte)(a >> shift)]++, next[(byte)(b >> shift)]++, next[(byte)(c >> shift)]++, next[(byte)(d >> shift)]++);
            to[places.Item1] = a;
            to[places.Item2] = b;
            to[places.Item3] = c;
            to[places.Item4] = d;
        }

        foreach (var item in from[i..])
        {
            to[next[(byte)(item >> shift)]++] = item;
        }
    }

    private static void SortByBottomHalf(Span<ulong> run, ReadOnlySpan<double> values)
    {
        var isSorted = true;
        var previous = 0UL;
        foreach (ref var item in run)
        {
            item = (Key(values[(int)item]) << 32) | (uint)item;
            isSorted &= previous <= item;
            previous = item;
        }

        if (!isSorted)
        {
            run.Sort();
        }
    }
}
