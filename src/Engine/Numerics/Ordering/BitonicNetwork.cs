using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Numerics.Ordering;

/// <summary>
/// Batcher's bitonic network, sorting each lane on its own. A length that is no power of two acts as if padded with
/// infinities, whose comparisons are left out. Three stages share one trip through the registers.
/// </summary>
internal static class BitonicNetwork<T>
    where T : unmanaged, ILanes<T>
{
    public const int Leaf = 8;

    // The most keys that fit the first-level cache at 512 bits.
    private const int Cached = 512;

    [MethodImpl(Lanes.Hot)]
    public static void Sort(Span<T> keys)
    {
        if (keys.Length <= Leaf)
        {
            SortLeaf(keys);
            return;
        }

        var middle = PowerOfTwoBelow(keys.Length);
        Sort(keys[..middle]);
        Sort(keys[middle..]);
        Merge(keys, middle);
    }

    /// <summary>Merges the sorted runs on either side of <paramref name="middle"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Merge(Span<T> keys, int middle)
    {
        Span<T> left = keys[..middle],
            right = keys[middle..];
        Debug.Assert(left.Length + right.Length == keys.Length, "The unchecked reads below stay within the shorter run on both sides.");
        ref var centre = ref MemoryMarshal.GetReference(right);
        for (nint i = 0, pairs = Math.Min(left.Length, right.Length); i < pairs; i++)
        {
            OrderInMemory(ref Unsafe.Subtract(ref centre, i + 1), ref Unsafe.Add(ref centre, i));
        }

        while (left.Length > 1)
        {
            var whole = SplitOffPowerOfTwo(left);
            Clean(left[^whole..]);
            left = left[..^whole];
        }

        while (right.Length > 1)
        {
            var whole = SplitOffPowerOfTwo(right);
            Clean(right[..whole]);
            right = right[whole..];
        }
    }

    public static int PowerOfTwoBelow(int length) => 1 << BitOperations.Log2((uint)length - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SplitOffPowerOfTwo(Span<T> keys)
    {
        var whole = 1 << BitOperations.Log2((uint)keys.Length);
        ref var first = ref MemoryMarshal.GetReference(keys);
        for (nint i = 0; i < keys.Length - whole; i++)
        {
            OrderInMemory(ref Unsafe.Add(ref first, i), ref Unsafe.Add(ref first, i + whole));
        }

        return whole;
    }

    /// <summary>Sorts a bitonic run whose length is a power of two.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Clean(Span<T> keys)
    {
        ref var first = ref MemoryMarshal.GetReference(keys);
        nint span = keys.Length;
        switch (BitOperations.Log2((uint)span) % 3)
        {
            case 1:
                span /= 2;
                for (nint i = 0; i < span; i++)
                {
                    OrderInMemory(ref Unsafe.Add(ref first, i), ref Unsafe.Add(ref first, i + span));
                }

                break;
            case 2:
                span /= 4;
                TwoStages(ref first, span);
                break;
        }

        for (; span > 1; span /= 8)
        {
            if (span < keys.Length && keys.Length > Cached)
            {
                for (var start = 0; start < keys.Length; start += (int)span)
                {
                    Clean(keys.Slice(start, (int)span));
                }

                return;
            }

            ThreeStages(ref first, keys.Length, span / 8);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void TwoStages(ref T first, nint stride)
    {
        for (nint i = 0; i < stride; i++)
        {
            ref var low = ref Unsafe.Add(ref first, i);
            ref var high = ref Unsafe.Add(ref low, 2 * stride);
            T a = low,
                b = Unsafe.Add(ref low, stride),
                c = high,
                d = Unsafe.Add(ref high, stride);
            Order(ref a, ref c, ref b, ref d);
            Order(ref a, ref b, ref c, ref d);
            (low, Unsafe.Add(ref low, stride), high, Unsafe.Add(ref high, stride)) = (a, b, c, d);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void ThreeStages(ref T first, nint length, nint stride)
    {
        for (nint block = 0; block < length; block += 8 * stride)
        {
            for (var i = block; i < block + stride; i++)
            {
                ref var p = ref Unsafe.Add(ref first, i);
                ref var q = ref Unsafe.Add(ref p, 2 * stride);
                ref var r = ref Unsafe.Add(ref q, 2 * stride);
                ref var s = ref Unsafe.Add(ref r, 2 * stride);
                T a = p,
                    b = Unsafe.Add(ref p, stride),
                    c = q,
                    d = Unsafe.Add(ref q, stride);
                T e = r,
                    f = Unsafe.Add(ref r, stride),
                    g = s,
                    h = Unsafe.Add(ref s, stride);
                Order(ref a, ref e, ref b, ref f);
                Order(ref c, ref g, ref d, ref h);
                Order(ref a, ref c, ref b, ref d);
                Order(ref e, ref g, ref f, ref h);
                Order(ref a, ref b, ref c, ref d);
                Order(ref e, ref f, ref g, ref h);
                (p, Unsafe.Add(ref p, stride), q, Unsafe.Add(ref q, stride)) = (a, b, c, d);
                (r, Unsafe.Add(ref r, stride), s, Unsafe.Add(ref s, stride)) = (e, f, g, h);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void SortLeaf(Span<T> keys)
    {
        if (keys.Length < Leaf)
        {
            for (var i = 1; i < keys.Length; i++)
            {
                var sinking = keys[i];
                for (var k = i; k > 0; k--)
                {
                    keys[k] = T.MaxKey(keys[k - 1], sinking);
                    sinking = T.MinKey(keys[k - 1], sinking);
                }

                keys[0] = sinking;
            }

            return;
        }

        // Batcher's odd-even network for eight: 19 comparisons, the fewest possible.
        T a = keys[0],
            b = keys[1],
            c = keys[2],
            d = keys[3],
            e = keys[4],
            f = keys[5],
            g = keys[6],
            h = keys[7];
        Order(ref a, ref b, ref c, ref d);
        Order(ref e, ref f, ref g, ref h);
        Order(ref a, ref c, ref b, ref d);
        Order(ref e, ref g, ref f, ref h);
        Order(ref b, ref c, ref f, ref g);
        Order(ref a, ref e, ref b, ref f);
        Order(ref c, ref g, ref d, ref h);
        Order(ref c, ref e, ref d, ref f);
        Order(ref b, ref c, ref d, ref e);
        (f, g) = (T.MinKey(f, g), T.MaxKey(f, g));
        keys[0] = a;
        keys[1] = b;
        keys[2] = c;
        keys[3] = d;
        keys[4] = e;
        keys[5] = f;
        keys[6] = g;
        keys[7] = h;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void OrderInMemory(ref T low, ref T high)
    {
        T a = low,
            b = high;
        low = T.MinKey(a, b);
        high = T.MaxKey(a, b);
    }

    /// <summary>Puts a before b, and c before d.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Order(ref T a, ref T b, ref T c, ref T d)
    {
        (a, b) = (T.MinKey(a, b), T.MaxKey(a, b));
        (c, d) = (T.MinKey(c, d), T.MaxKey(c, d));
    }
}
