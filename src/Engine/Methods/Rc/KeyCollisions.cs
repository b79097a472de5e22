using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Rc;

/// <summary>
/// A key holds only the top of its double, so values that differ may have been counted as ties. This finds sorted keys
/// that are too close to tell apart, looks at their doubles, and puts their order and counts right.
/// </summary>
internal sealed class KeyCollisions<T>(int capacity)
    where T : unmanaged, ILanes<T>
{
    // Mending a cluster is quadratic in its size; past this the scalar kernel is quicker.
    private const int LargestCluster = 32;

    private readonly byte[] closeToNext = new byte[capacity];

    /// <param name="cells">The batch, from the first of these lanes on.</param>
    /// <param name="reach">For wide keys, the tolerances as distances between value bits.</param>
    /// <param name="suspects">A bit for each lane to look at.</param>
    /// <returns>A bit for each lane that only the scalar kernel can score.</returns>
    public uint Mend(
        Span<T> keys,
        KeyLayout layout,
        ReadOnlySpan<double> cells,
        T tolerances,
        T reach,
        uint suspects,
        ResponseRanks response
    )
    {
        var isExact = T.Flags(T.Equal(tolerances, default)) == (1u << T.Count) - 1;
        if (isExact && !HasEqualValues(keys, layout))
        {
            return 0;
        }

        suspects &= layout.IsWide ? MarkCloseWideKeys(keys, layout, reach) : MarkCloseKeys(keys, layout, tolerances);
        if (suspects != 0 && closeToNext.AsSpan(0, keys.Length).Count((byte)0) < keys.Length / 2)
        {
            // Rounded data is full of true ties, which one sweep clears sooner than a visit to each.
            suspects &= LanesWithFalseTies(MemoryMarshal.Cast<T, long>(keys), layout, cells);
        }

        var unmended = 0u;
        for (var start = 0; suspects != 0 && start < keys.Length; start++)
        {
            var opening = closeToNext[start] & suspects & (start == 0 ? ~0u : ~(uint)closeToNext[start - 1]);
            for (; opening != 0; opening &= opening - 1)
            {
                var lane = BitOperations.TrailingZeroCount(opening);
                var last = start + 1;
                while ((closeToNext[last] >> lane & 1) != 0)
                {
                    last++;
                }

                var cluster = MemoryMarshal.Cast<T, long>(keys[start..(last + 1)])[lane..];
                if (
                    !AreEqual(cluster, layout, cells[lane..])
                    && !TryMend(cluster, layout, cells[lane..], Lanes.NumberAt(tolerances, lane), response, start)
                )
                {
                    unmended |= 1u << lane;
                    suspects &= ~unmended;
                }
            }
        }

        return unmended;
    }

    [MethodImpl(Lanes.Hot)]
    private static bool HasEqualValues(ReadOnlySpan<T> keys, KeyLayout layout)
    {
        var least = T.Bits(KeyLayout.Largest);
        for (var i = 1; i < keys.Length; i++)
        {
            least = T.MinKey(least, keys[i] ^ keys[i - 1]);
        }

        return T.Flags(T.BitsEqual(least & T.Bits(layout.ValueMask), default)) != 0;
    }

    [MethodImpl(Lanes.Hot)]
    private uint MarkCloseKeys(ReadOnlySpan<T> keys, KeyLayout layout, T tolerances)
    {
        T valueMask = T.Bits(layout.ValueMask),
            lost = T.Bits(layout.LostMask);
        var marks = closeToNext.AsSpan(0, keys.Length);
        var highest = KeyLayout.Decode(keys[0] & valueMask, lost);
        var any = 0u;
        for (var i = 1; i < keys.Length; i++)
        {
            // The lost bits are all ones at one end of a key's range and all zeros at the other.
            var lowest = KeyLayout.Decode(keys[i] & valueMask, default);
            var close = T.Flags(T.AtMost(lowest - highest, tolerances));
            marks[i - 1] = (byte)close;
            any |= close;
            highest = lowest ^ lost;
        }

        marks[^1] = 0;
        return any;
    }

    [MethodImpl(Lanes.Hot)]
    private uint MarkCloseWideKeys(ReadOnlySpan<T> keys, KeyLayout layout, T reach)
    {
        var valueMask = T.Bits(layout.ValueMask);
        var marks = closeToNext.AsSpan(0, keys.Length);
        var any = 0u;
        for (var i = 1; i < keys.Length; i++)
        {
            var value = keys[i] & valueMask;
            var isFar = T.BitsGreater(T.SubtractBits(value, keys[i - 1] & valueMask), reach);
            var isSeen = T.BitsGreater(valueMask, value);
            var close = T.Flags(isSeen) & ~T.Flags(isFar);
            marks[i - 1] = (byte)close;
            any |= close;
        }

        marks[^1] = 0;
        return any;
    }

    private uint LanesWithFalseTies(ReadOnlySpan<long> keys, KeyLayout layout, ReadOnlySpan<double> cells)
    {
        var tagMask = layout.TagMask;
        var tagShift = layout.TagShift;
        var found = 0u;
        var marks = closeToNext.AsSpan(0, keys.Length / T.Count);
        for (var lane = 0; lane < T.Count; lane++)
        {
            var previous = 0.0;
            var wasClose = 0;
            var differing = 0;
            for (var i = 0; i < marks.Length; i++)
            {
                var value = cells[(((int)((keys[(i * T.Count) + lane] & tagMask) >> tagShift) - 1) * Lanes.Features) + lane];
                differing |= wasClose & -(value != previous ? 1 : 0);
                previous = value;
                wasClose = marks[i];
            }

            found |= (uint)differing & (1u << lane);
        }

        return found;
    }

    private static bool AreEqual(ReadOnlySpan<long> cluster, KeyLayout layout, ReadOnlySpan<double> cells)
    {
        var first = cells[layout.Position(cluster[0]) * Lanes.Features];
        for (var i = T.Count; i < cluster.Length; i += T.Count)
        {
            if (cells[layout.Position(cluster[i]) * Lanes.Features] != first)
            {
                return false;
            }
        }

        return true;
    }

    private static bool TryMend(
        Span<long> cluster,
        KeyLayout layout,
        ReadOnlySpan<double> cells,
        double tolerance,
        ResponseRanks response,
        int start
    )
    {
        var size = (cluster.Length + T.Count - 1) / T.Count;
        if (size > LargestCluster)
        {
            return false;
        }

        Span<long> keys = stackalloc long[size];
        Span<double> values = stackalloc double[size];
        for (var i = 0; i < size; i++)
        {
            keys[i] = cluster[i * T.Count];
            values[i] = cells[layout.Position(keys[i]) * Lanes.Features];
        }

        for (var i = 0; i < size; i++)
        {
            int smaller = 0,
                earlierTies = 0,
                miscounted = 0;
            for (var k = 0; k < size; k++)
            {
                if (values[k] != values[i] && Math.Abs(values[k] - values[i]) <= tolerance)
                {
                    return false;
                }

                smaller += values[k] < values[i] ? 1 : 0;
                earlierTies += k < i && values[k] == values[i] ? 1 : 0;
                var wasCounted =
                    ((keys[k] ^ keys[i]) & layout.ValueMask) == 0 && layout.Position(keys[k]) < response.AtMost[layout.Position(keys[i])];
                miscounted += wasCounted && values[k] > values[i] ? 1 : 0;
            }

            // From here on only the equality of neighbours matters, so the rank can stand in for the value. No real key is so small.
            cluster[(smaller + earlierTies) * T.Count] =
                ((long)(start + smaller) << layout.ValueShift) | ((keys[i] & layout.PayloadMask) - miscounted);
        }

        return true;
    }
}
