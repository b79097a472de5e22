using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Numerics.Ordering;

/// <summary>Sorts a batch of columns at once, one in each lane. A key holds as much of a value as fits above its place.</summary>
internal abstract class LaneRanker(int length, int width)
{
    private const long LargestKey = (1L << 62) - 1;

    protected int Length { get; } = length;

    protected long PlaceMask { get; } = (long)BitOperations.RoundUpToPowerOf2((uint)length) - 1;

    /// <summary>Also the key of a gap, which so sorts last.</summary>
    protected long ValueMask => LargestKey & ~PlaceMask;

    protected AlignedBuffer Keys { get; } = new(length * Lanes.Features, mayMove: true);

    private int Width { get; } = width;

    public static LaneRanker Create(VectorWidth width, int length) =>
        width switch
        {
            VectorWidth.Bits512 => new Of<Lanes512>(length),
            VectorWidth.Bits256 => new Of<Lanes256>(length),
            _ => new Of<Lanes128>(length),
        };

    public abstract void Sort(ReadOnlySpan<double> columns, int count);

    /// <summary>False where values that differ have one key, or lie within the tolerance: the caller must then sort them itself.</summary>
    [MethodImpl(Lanes.Hot)]
    public bool TryRank(int lane, ReadOnlySpan<double> values, double tolerance, Span<double> ranks, out RankCounts counts)
    {
        counts = default;
        var step = Width;
        var placeMask = PlaceMask;
        ReadOnlySpan<long> keys = Keys.As<long>()[((lane / step * step * Length) + (lane % step))..];
        var m = Length;
        while (m > 0 && keys[(m - 1) * step] >= ValueMask)
        {
            m--;
            ranks[(int)(keys[m * step] & placeMask)] = double.NaN;
        }

        var distinct = 0;
        for (var start = RankUntied(keys, 0, m, ranks, ref distinct); start < m; distinct++)
        {
            var end = EndOfTie(keys, start, m);
            if (!TryTie(keys, start, end, m, values, ranks))
            {
                return false;
            }

            start = RankUntied(keys, end, m, ranks, ref distinct);
        }

        counts = new RankCounts(m, distinct);
        return tolerance == 0 || AreApart(keys, m, values, tolerance);
    }

    /// <summary>Up to the first four with a tie; see <see cref="Lanes.ReadAhead"/>.</summary>
    /// <returns>Where it stopped.</returns>
    [MethodImpl(Lanes.Hot)]
    private int RankUntied(ReadOnlySpan<long> keys, int start, int m, Span<double> ranks, ref int distinct)
    {
        var (step, mask) = (Width, PlaceMask);
        var rank = (2.0 * start) + 1 - m;
        var i = start;
        for (; i + Lanes.ReadAhead < m; i += Lanes.ReadAhead, rank += 2 * Lanes.ReadAhead)
        {
            var (a, b, c, d, next) = (
                keys[i * step],
                keys[(i + 1) * step],
                keys[(i + 2) * step],
                keys[(i + 3) * step],
                keys[(i + 4) * step]
            );
            if ((a ^ b) <= mask || (b ^ c) <= mask || (c ^ d) <= mask || (d ^ next) <= mask)
            {
                break;
            }

            ranks[(int)(a & mask)] = rank;
            ranks[(int)(b & mask)] = rank + 2;
            ranks[(int)(c & mask)] = rank + 4;
            ranks[(int)(d & mask)] = rank + 6;
        }

        distinct += i - start;
        return i;
    }

    [MethodImpl(Lanes.Hot)]
    private int EndOfTie(ReadOnlySpan<long> keys, int within, int m)
    {
        var step = Width;
        var end = within + 1;
        while (end < m && (keys[end * step] ^ keys[within * step]) <= PlaceMask)
        {
            end++;
        }

        return end;
    }

    [MethodImpl(Lanes.Hot)]
    private bool TryTie(ReadOnlySpan<long> keys, int start, int end, int m, ReadOnlySpan<double> values, Span<double> ranks)
    {
        var step = Width;
        var value = values[(int)(keys[start * step] & PlaceMask)];
        double rank = start + end - m;
        for (var tied = start; tied < end; tied++)
        {
            var place = (int)(keys[tied * step] & PlaceMask);
            if (values[place] != value)
            {
                return false;
            }

            ranks[place] = rank;
        }

        return true;
    }

    private bool AreApart(ReadOnlySpan<long> keys, int m, ReadOnlySpan<double> values, double tolerance)
    {
        var previous = double.NegativeInfinity;
        for (var i = 0; i < m; i++)
        {
            var value = values[(int)(keys[i * Width] & PlaceMask)];
            if (value > previous && value - previous <= 2 * tolerance)
            {
                return false;
            }

            previous = value;
        }

        return true;
    }

    private sealed class Of<T>(int length) : LaneRanker(length, T.Count)
        where T : unmanaged, ILanes<T>
    {
        private readonly AlignedBuffer cells = new(length * Lanes.Features, mayMove: true);
        private readonly int[] places = [.. Enumerable.Range(0, length)];

        [MethodImpl(Lanes.Hot)]
        public override void Sort(ReadOnlySpan<double> columns, int count)
        {
            Interleaving.Scatter(columns, Length, count, places, cells.Span);
            for (var first = 0; first < count; first += T.Count)
            {
                var keys = Keys.As<T>().Slice(first / T.Count * Length, Length);
                Encode(MemoryMarshal.Cast<double, T>(cells.Span[first..]), keys);
                BitonicNetwork<T>.Sort(keys);
            }
        }

        [MethodImpl(Lanes.Hot)]
        private void Encode(ReadOnlySpan<T> rows, Span<T> keys)
        {
            var valueMask = T.Bits(ValueMask);
            var one = T.Bits(1);
            T place = default;
            for (var i = 0; i < keys.Length; i++)
            {
                // Adding zero turns −0.0 into 0.0.
                var x = rows[i * (Lanes.Features / T.Count)] + default(T);
                keys[i] = T.Select(T.Equal(x, x), Lanes.ToKey(x) & valueMask, valueMask) | place;
                place = T.AddBits(place, one);
            }
        }
    }
}
