using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Rc;

/// <summary>The response's ranks for sorted keys, where its ties or a feature's gaps make them differ from the tags.</summary>
internal sealed class ResponseLookup<T>(int capacity)
    where T : unmanaged, ILanes<T>
{
    // Up to here, comparing each tag with the edge of every group beats fetching lane by lane.
    private const int FewGroups = 6;

    private readonly AlignedBuffer byPosition = new(capacity * T.Count);
    private readonly AlignedBuffer byKey = new(capacity * T.Count);

    /// <summary>For each key, the observed samples with a response at most as large (top half) and smaller (bottom half).</summary>
    [MethodImpl(Lanes.Hot)]
    public ReadOnlySpan<T> Find(ReadOnlySpan<T> rows, ReadOnlySpan<T> keys, KeyLayout layout, ResponseRanks response)
    {
        var table = byPosition.As<T>();
        var found = byKey.As<T>()[..keys.Length];
        var atMost = response.AtMost;
        var isFew = response.Groups <= FewGroups;
        T seen = default,
            one = T.Bits(1);
        for (var start = 0; start < keys.Length; start = atMost[start])
        {
            var below = seen;
            for (var i = start; i < atMost[start]; i++)
            {
                var x = rows[i * (Lanes.Features / T.Count)];
                seen = T.AddBits(seen, T.Equal(x, x) & one);
            }

            var ranks = (seen << 32) | below;
            if (isFew)
            {
                Overwrite(keys, found, T.Bits(layout.TagMask), T.Bits((long)start << layout.TagShift), ranks);
                continue;
            }

            for (var i = start; i < atMost[start]; i++)
            {
                table[i] = ranks;
            }
        }

        if (!isFew)
        {
            Fetch(MemoryMarshal.Cast<T, long>(keys), byPosition.As<long>(), MemoryMarshal.Cast<T, long>(found), layout);
        }

        return found;
    }

    [MethodImpl(Lanes.Hot)]
    private static void Overwrite(ReadOnlySpan<T> keys, Span<T> found, T tagMask, T earlierTags, T ranks)
    {
        for (var i = 0; i < keys.Length; i++)
        {
            found[i] = T.Select(T.BitsGreater(keys[i] & tagMask, earlierTags), ranks, found[i]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Fetch(ReadOnlySpan<long> keys, ReadOnlySpan<long> table, Span<long> found, KeyLayout layout)
    {
        var tagMask = layout.TagMask;
        var tagShift = layout.TagShift;
        for (var i = 0; i < keys.Length; i++)
        {
            found[i] = table[(((int)((keys[i] & tagMask) >> tagShift) - 1) * T.Count) + (i & (T.Count - 1))];
        }
    }
}
