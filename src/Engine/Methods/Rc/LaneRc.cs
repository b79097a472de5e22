using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Rc;

/// <summary>RC with one feature or draw in each lane. One pass through a sorting network both ranks and counts.</summary>
internal sealed class LaneRc<T>(int capacity) : IRcKernel
    where T : unmanaged, ILanes<T>
{
    private readonly AlignedBuffer keyBuffer = new(capacity * T.Count);
    private readonly AlignedBuffer xRankBuffer = new(capacity * T.Count);
    private readonly ResponseLookup<T> lookup = new(capacity);
    private readonly KeyCollisions<T> collisions = new(capacity);
    private ScalarRc? scalar;

    private static int Stride => Lanes.Features / T.Count;

    private static uint AllLanes => (1u << T.Count) - 1;

    public void Score(ReadOnlySpan<double> cells, ReadOnlySpan<double> tolerances, ResponseRanks response, Span<RcScore> scores)
    {
        var layout = new KeyLayout(response.Count);
        var keys = keyBuffer.As<T>()[..response.Count];
        for (var first = 0; first < Lanes.Features; first += T.Count)
        {
            var rows = MemoryMarshal.Cast<double, T>(cells[first..]);
            var tolerance = MemoryMarshal.Cast<double, T>(tolerances[first..])[0];
            var tolerant = AllLanes & ~T.Flags(T.Equal(tolerance, default));
            if (tolerant == 0 && GenotypeRc<T>.TryScore(rows, response, scores[first..]))
            {
                continue;
            }

            T observed;
            T reach = default;
            var suspects = AllLanes;
            if (layout.IsWide)
            {
                reach = WideKeys<T>.Encode(cells[first..], tolerance, keys, layout, out observed);
            }
            else
            {
                suspects = tolerant | Encode(rows, keys, layout, out observed);
            }

            new DominanceCounter<T>(keys, layout, response.Below, response.AtMost).Count();
            var unmended = suspects == 0 ? 0 : collisions.Mend(keys, layout, cells[first..], tolerance, reach, suspects, response);

            var isPlain = response.Groups == keys.Length && T.Flags(T.Equal(observed, T.Number(keys.Length))) == AllLanes;
            Sum(keys, layout, observed, isPlain ? [] : lookup.Find(rows, keys, layout, response), scores[first..]);
            for (; unmended != 0; unmended &= unmended - 1)
            {
                var lane = first + (int)uint.TrailingZeroCount(unmended);
                scores[lane] = (scalar ??= new ScalarRc(capacity)).Score(cells, lane, tolerances[lane], response);
            }
        }
    }

    public void ScoreRanks(ReadOnlySpan<double> cells, ResponseRanks response, Span<double> sums)
    {
        var layout = new KeyLayout(response.Count);
        var keys = keyBuffer.As<T>()[..response.Count];
        if (layout.IsWide)
        {
            ScoreWideRanks(cells, keys, layout, response, sums);
            return;
        }

        var unit = RcTerm.Unit(keys.Length);
        for (var first = 0; first < Lanes.Features; first += T.Count)
        {
            EncodeRanks(MemoryMarshal.Cast<double, T>(cells[first..]), keys, layout, response.AtMost);
            new DominanceCounter<T>(keys, layout, response.Below, response.AtMost).Count();
            var terms = SumRanks(keys, layout, T.Number(unit));
            for (var lane = 0; lane < T.Count; lane++)
            {
                sums[first + lane] = RcTerm.Sum(Lanes.BitsAt(terms, lane), unit);
            }
        }
    }

    private void ScoreWideRanks(ReadOnlySpan<double> cells, Span<T> keys, KeyLayout layout, ResponseRanks response, Span<double> sums)
    {
        Span<RcScore> scores = stackalloc RcScore[T.Count];
        for (var first = 0; first < Lanes.Features; first += T.Count)
        {
            var rows = MemoryMarshal.Cast<double, T>(cells[first..]);
            WideKeys<T>.EncodeRanks(rows, keys, layout);
            new DominanceCounter<T>(keys, layout, response.Below, response.AtMost).Count();
            var hasTies = response.Groups < keys.Length;
            Sum(keys, layout, T.Number(keys.Length), hasTies ? lookup.Find(rows, keys, layout, response) : [], scores);
            for (var lane = 0; lane < T.Count; lane++)
            {
                sums[first + lane] = scores[lane].Sum;
            }
        }
    }

    /// <summary>Gaps get the largest key, so they count for no observed sample. Returns a bit for each lane that lost bits.</summary>
    [MethodImpl(Lanes.Hot)]
    private static uint Encode(ReadOnlySpan<T> rows, Span<T> keys, KeyLayout layout, out T observed)
    {
        T valueMask = T.Bits(layout.ValueMask),
            step = T.Bits(1L << layout.TagShift),
            one = T.Number(1);
        T tag = default,
            used = default,
            count = default;
        for (var i = 0; i < keys.Length; i++)
        {
            // Adding zero turns −0.0 into 0.0.
            var x = rows[i * Stride] + default(T);
            tag = T.AddBits(tag, step);
            keys[i] = T.Select(T.Equal(x, x), Lanes.ToKey(x) & valueMask, valueMask) | tag;
            count = T.Select(T.Equal(x, x), count + one, count);
            used |= x;
        }

        observed = count;
        return T.Flags(T.BitsGreater(used & T.Bits(layout.LostMask), default));
    }

    /// <summary>A rank leaves room in its key for the response's rank, which saves looking that up after the sort.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void EncodeRanks(ReadOnlySpan<T> rows, Span<T> keys, KeyLayout layout, ReadOnlySpan<int> atMost)
    {
        var valueShift = layout.ValueShift;
        var tagShift = layout.TagShift;
        var rankShift = layout.ValueShift + layout.TagBits;
        for (var i = 0; i < keys.Length; i++)
        {
            keys[i] = (Lanes.ToBits(rows[i * Stride]) << rankShift) | T.Bits(((long)atMost[i] << valueShift) | ((i + 1L) << tagShift));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static T SumRanks(ReadOnlySpan<T> keys, KeyLayout layout, T unit)
    {
        var valueShift = layout.ValueShift;
        var rankShift = layout.ValueShift + layout.TagBits;
        T m = T.Number(keys.Length),
            one = T.Number(1),
            countMask = T.Bits(layout.CountMask),
            responseMask = T.Bits((1L << layout.TagBits) - 1);
        T place = m,
            next = default,
            a = default,
            terms = default;
        for (var i = keys.Length - 1; i >= 0; i--)
        {
            T key = keys[i],
                rank = key >>> rankShift;
            a = T.Select(T.BitsEqual(rank, next), a, place);
            terms = T.AddBits(
                terms,
                RcTerm.Of(m, a, Lanes.ToNumber((key >>> valueShift) & responseMask), Lanes.ToNumber(key & countMask), unit)
            );
            next = rank;
            place = place - one;
        }

        return terms;
    }

    /// <param name="yRanks">From <see cref="ResponseLookup{T}"/>; empty where a sample's tag is its response's rank.</param>
    [MethodImpl(Lanes.Hot)]
    private void Sum(ReadOnlySpan<T> keys, KeyLayout layout, T m, ReadOnlySpan<T> yRanks, Span<RcScore> scores)
    {
        var unit = RcTerm.Unit(keys.Length);
        var tagShift = layout.TagShift;
        T valueMask = T.Bits(layout.ValueMask),
            tagMask = T.Bits(layout.TagMask),
            countMask = T.Bits(layout.CountMask);
        T one = T.Number(1),
            units = T.Number(unit);
        var xBelow = CountBelow(keys, valueMask);
        T place = T.Number(keys.Length),
            next = T.Bits(-1),
            a = default;
        var sums = default(RankSums<T>);
        for (var i = keys.Length - 1; i >= 0; i--)
        {
            T key = keys[i],
                value = key & valueMask,
                b,
                yBelow;
            a = T.Select(T.BitsEqual(value, next), a, place);
            if (yRanks.IsEmpty)
            {
                b = Lanes.ToNumber((key & tagMask) >>> tagShift);
                yBelow = b - one;
            }
            else
            {
                b = Lanes.ToNumber(yRanks[i] >>> 32);
                yBelow = Lanes.ToNumber(yRanks[i] & T.Bits(uint.MaxValue));
            }

            var isSeen = T.AtMost(place, m);
            sums.Add(RcTerm.Of(m, a, b, Lanes.ToNumber(key & countMask), units), (a + xBelow[i] - m) & isSeen, (b + yBelow - m) & isSeen);
            next = value;
            place = place - one;
        }

        sums.CopyTo(scores, m, unit);
    }

    [MethodImpl(Lanes.Hot)]
    private Span<T> CountBelow(ReadOnlySpan<T> keys, T valueMask)
    {
        var counts = xRankBuffer.As<T>()[..keys.Length];
        T previous = T.Bits(-1),
            place = default,
            below = default,
            one = T.Number(1);
        for (var i = 0; i < keys.Length; i++)
        {
            var value = keys[i] & valueMask;
            counts[i] = below = T.Select(T.BitsEqual(value, previous), below, place);
            previous = value;
            place = place + one;
        }

        return counts;
    }
}
