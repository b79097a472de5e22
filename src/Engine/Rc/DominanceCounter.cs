using RobustScreening.Engine.Vectors;

namespace RobustScreening.Engine.Rc;

/// <summary>
/// Sorts keys that are in the response's order by value, and leaves in each the count c = #{x ≤ xᵢ and y ≤ yᵢ}.
/// It is a merge sort that splits only between the response's ties. All of a left run then has smaller responses, so a
/// key of the right run gains as many as the places that the merge moves it up.
/// </summary>
internal readonly ref struct DominanceCounter<T>(Span<T> keys, KeyLayout layout, ReadOnlySpan<int> below, ReadOnlySpan<int> atMost)
    where T : unmanaged, ILanes<T>
{
    private readonly Span<T> keys = keys;
    private readonly ReadOnlySpan<int> below = below;
    private readonly ReadOnlySpan<int> atMost = atMost;

    public void Count(int start, int end)
    {
        if (atMost[start] == end)
        {
            CountTied(keys[start..end]);
        }
        else if (end - start <= BitonicNetwork<T>.Leaf)
        {
            CountAllPairs(start, end);
        }
        else
        {
            var middle = Split(start, end);
            Count(start, middle);
            Count(middle, end);
            Merge(keys[start..end], middle - start, middle);
        }
    }

    // The network is fastest on powers of two, so this is the edge of a group of ties nearest to one.
    private int Split(int start, int end)
    {
        var best = start + BitonicNetwork<T>.PowerOfTwoBelow(end - start);
        var (before, after) = (below[best], atMost[best]);
        return before > start && (after == end || best - before <= 2 * (after - best)) ? before : after;
    }

    private void CountTied(Span<T> group)
    {
        BitonicNetwork<T>.Sort(group);
        T valueMask = T.Bits(layout.ValueMask), place = T.Bits(group.Length), minusOne = T.Bits(-1);
        T next = minusOne, count = default;
        for (var i = group.Length - 1; i >= 0; i--)
        {
            var value = group[i] & valueMask;
            count = T.Select(T.BitsEqual(value, next), count, place);
            group[i] |= count;
            (next, place) = (value, T.AddBits(place, minusOne));
        }
    }

    private void CountAllPairs(int start, int end)
    {
        var leaf = keys[start..end];
        var payload = T.Bits(layout.PayloadMask);
        for (var i = 0; i < leaf.Length; i++)
        {
            var rivals = leaf[..(atMost[start + i] - start)];
            T limit = leaf[i] | payload, counted = leaf[i] | T.Bits(rivals.Length);
            foreach (var rival in rivals)
            {
                counted = T.AddBits(counted, T.BitsGreater(rival, limit));
            }

            leaf[i] = counted;
        }

        BitonicNetwork<T>.Sort(leaf);
    }

    private void Merge(Span<T> run, int leftLength, int lastLeftTag)
    {
        // Take off the old place before the merge and add the new one after it; the offset keeps the count from going negative.
        var right = run[leftLength..];
        var offset = T.Bits(right.Length);
        foreach (ref var key in right)
        {
            key = T.AddBits(key, offset);
            offset = T.AddBits(offset, T.Bits(-1));
        }

        BitonicNetwork<T>.Merge(run, leftLength);

        T tagMask = T.Bits(layout.TagMask), leftTags = T.Bits((long)lastLeftTag << layout.TagShift), place = T.Bits(-right.Length), one = T.Bits(1);
        foreach (ref var key in run)
        {
            var merged = key;
            key = T.Select(T.BitsGreater(merged & tagMask, leftTags), T.AddBits(merged, place), merged);
            place = T.AddBits(place, one);
        }
    }
}
