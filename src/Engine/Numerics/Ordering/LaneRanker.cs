using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Numerics.Ordering;

/// <summary>Sorts a batch of columns at once, one in each lane. A key holds as much of a value as fits above its place.</summary>
internal abstract class LaneRanker(int length)
{
    private const long LargestKey = (1L << 62) - 1;

    protected int Length { get; } = length;

    protected long PlaceMask { get; } = (long)BitOperations.RoundUpToPowerOf2((uint)length) - 1;

    /// <summary>Also the key of a gap, which so sorts last.</summary>
    protected long ValueMask => LargestKey & ~PlaceMask;

    protected AlignedBuffer Keys { get; } = new(length * Lanes.Features);

    protected abstract int Width { get; }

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
        for (int start = 0, end; start < m; start = end)
        {
            var key = keys[start * step];
            var place = (int)(key & placeMask);
            for (end = start + 1; end < m && (keys[end * step] ^ key) <= placeMask; end++) { }

            distinct++;
            ranks[place] = start + end - m;
            for (var tied = start + 1; tied < end; tied++)
            {
                var other = (int)(keys[tied * step] & placeMask);
                if (values[other] != values[place])
                {
                    return false;
                }

                ranks[other] = start + end - m;
            }
        }

        counts = new RankCounts(m, distinct);
        return tolerance == 0 || AreApart(keys, m, values, tolerance);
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

    private sealed class Of<T>(int length) : LaneRanker(length)
        where T : unmanaged, ILanes<T>
    {
        private readonly AlignedBuffer cells = new(length * Lanes.Features);
        private readonly int[] places = [.. Enumerable.Range(0, length)];

        protected override int Width => T.Count;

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
