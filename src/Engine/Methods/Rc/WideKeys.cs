using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Rc;

/// <summary>
/// Keys for samples so many that a double's sign and exponent would take half of the room for the value. With d a value's
/// distance from a typical one, in typical distances, a key holds t = 1/(1 − d) below that one and 2 − 1/(1 + d) above it.
/// This spreads even heavy tails over (0, 2), and since each step rounds monotonically, no two values change their order.
/// </summary>
internal static class WideKeys<T>
    where T : unmanaged, ILanes<T>
{
    // The typical values only decide how many keys collide, so a few samples are enough to find them.
    private const int Probes = 255;

    // Below this are the ranks that mended keys take.
    private const long Least = KeyLayout.MaxSamples + 1;

    private static int Stride => Lanes.Features / T.Count;

    /// <summary>Gaps get the largest key.</summary>
    /// <param name="cells">The batch, from the first of these lanes on.</param>
    /// <returns>How far apart two keys' value bits may be while their doubles are within the tolerance.</returns>
    [MethodImpl(Lanes.Hot)]
    public static T Encode(ReadOnlySpan<double> cells, T tolerances, Span<T> keys, KeyLayout layout, out T observed)
    {
        var rows = MemoryMarshal.Cast<double, T>(cells);
        var (centre, inverseSpread) = Typical(cells, keys.Length);
        var stepsPerUnit = T.Number(((layout.ValueMask >> layout.ValueShift) - Least - 1) / 2);
        var one = T.Number(1);
        T count = default;
        for (var i = 0; i < keys.Length; i++)
        {
            var x = rows[i * Stride];
            var distance = (x - centre) * inverseSpread;
            var nearness = one / (one + (distance & T.Bits(long.MaxValue)));
            var t = T.Select(T.AtMost(distance, default), nearness, T.Number(2) - nearness);
            var value = Lanes.ToBits((t * stepsPerUnit) + T.Number(Least)) << layout.ValueShift;
            var isSeen = T.Equal(x, x);
            keys[i] = T.Select(isSeen, value, T.Bits(layout.ValueMask)) | T.Bits((i + 1L) << layout.TagShift);
            count += isSeen & one;
        }

        observed = count;

        // The slope of t is at most 1, and rounding adds less than two steps.
        var share = tolerances * inverseSpread;
        var steps = (T.Select(T.AtMost(share, one), share, T.Number(2)) * stepsPerUnit) + T.Number(2);
        return T.Select(T.Equal(tolerances, default), default, Lanes.ToBits(steps) << layout.ValueShift);
    }

    /// <summary>For whole numbers from 1 to 2n + 1, which fit as they are.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void EncodeRanks(ReadOnlySpan<T> rows, Span<T> keys, KeyLayout layout)
    {
        for (var i = 0; i < keys.Length; i++)
        {
            keys[i] = (Lanes.ToBits(rows[i * Stride]) << layout.ValueShift) | T.Bits((i + 1L) << layout.TagShift);
        }
    }

    /// <summary>Of each lane's probes: the median, and 1 over the median distance from it of those that differ.</summary>
    private static (T Centre, T InverseSpread) Typical(ReadOnlySpan<double> cells, int samples)
    {
        Span<double> centres = stackalloc double[T.Count];
        Span<double> inverseSpreads = stackalloc double[T.Count];
        Span<double> room = stackalloc double[Probes];
        for (var lane = 0; lane < T.Count; lane++)
        {
            var count = 0;
            for (var probe = 0; probe < Probes; probe++)
            {
                room[count] = cells[(probe * (samples / Probes) * Lanes.Features) + lane];
                count += double.IsFinite(room[count]) ? 1 : 0;
            }

            var probes = room[..count];
            probes.Sort();
            centres[lane] = count == 0 ? 0 : probes[count / 2];
            foreach (ref var value in probes)
            {
                value = Math.Abs(value - centres[lane]);
            }

            probes.Sort();
            var distances = probes.TrimStart(0.0);
            inverseSpreads[lane] = distances.IsEmpty ? 1 : 1 / Math.Clamp(distances[distances.Length / 2], 1e-300, 1e300);
        }

        return (MemoryMarshal.Cast<double, T>(centres)[0], MemoryMarshal.Cast<double, T>(inverseSpreads)[0]);
    }
}
