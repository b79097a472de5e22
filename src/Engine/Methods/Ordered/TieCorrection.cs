using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Ordered;

/// <summary>
/// RC of a permuted feature with a few ties, from that of a feature without any under the same permutation. A
/// tie changes only the terms of its own samples: each takes the rank of the tie's last, and counts the others
/// up to there. So features with different ties share their draws, which are the whole cost.
/// </summary>
internal sealed class TieCorrection(int samples)
{
    /// <summary>Each costs about a three-hundredth of a draw of its own.</summary>
    public const int MostTied = 64;

    // For each of the feature's ranks and each draw, the rank of the response that it has met.
    private readonly Vector256<int>[] responses = new Vector256<int>[samples];

    /// <summary>
    /// From the sum of the squares of its doubled, centred midranks, which t ties lower by (t³ − t)/3. A pair costs
    /// 2, so this is cautious.
    /// </summary>
    public static bool AreFew(int samples, double squares) =>
        ((((double)samples * samples * samples) - samples) / 3) - squares <= 2 * MostTied;

    /// <summary>Lists the places of the tied samples but for each tie's last.</summary>
    /// <param name="ranks">Ascending: each the count of the values that are at most as large.</param>
    /// <returns>Their number; null where they are too many.</returns>
    public static int? ListTied(ReadOnlySpan<double> ranks, Span<int> places)
    {
        var count = 0;
        for (var place = 0; place < ranks.Length; place++)
        {
            if (ranks[place] == place + 1)
            {
                continue;
            }

            if (count == MostTied)
            {
                return null;
            }

            places[count++] = place;
        }

        return count;
    }

    public void Meet(Shuffles shuffles, ReadOnlySpan<int> responseRanks) =>
        shuffles.Invert(responseRanks, MemoryMarshal.Cast<Vector256<int>, int>(responses.AsSpan()));

    /// <param name="utilities">Those without ties, for each draw. They become the feature's own.</param>
    [MethodImpl(Lanes.Hot)]
    public void Apply(ReadOnlySpan<double> ranks, ReadOnlySpan<int> tied, Span<double> utilities)
    {
        Vector256<double> lower = default,
            upper = default;
        foreach (var place in tied)
        {
            var b = responses[place];
            var end = (int)ranks[place];
            var untied = CountAtMost(responses.AsSpan(0, place + 1), b);
            var joint = untied + CountAtMost(responses.AsSpan((place + 1)..end), b);
            lower += Term(end, Lower(b), Lower(joint)) - Term(place + 1, Lower(b), Lower(untied));
            upper += Term(end, Upper(b), Upper(joint)) - Term(place + 1, Upper(b), Upper(untied));
        }

        var halves = MemoryMarshal.Cast<double, Vector256<double>>(utilities);
        halves[0] += lower / samples;
        halves[1] += upper / samples;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> CountAtMost(ReadOnlySpan<Vector256<int>> values, Vector256<int> bound)
    {
        var count = Vector256.Create(values.Length);
        foreach (var value in values)
        {
            count += Vector256.GreaterThan(value, bound);
        }

        return count;
    }

    private static Vector256<double> Lower(Vector256<int> counts) => Vector256.ConvertToDouble(Vector256.WidenLower(counts));

    private static Vector256<double> Upper(Vector256<int> counts) => Vector256.ConvertToDouble(Vector256.WidenUpper(counts));

    /// <summary>One sample's term of RC.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> Term(double a, Vector256<double> b, Vector256<double> c)
    {
        var excess = (c * samples) - (b * a);
        var spread = a * (samples - a) * b * (Vector256.Create((double)samples) - b);
        return (excess * excess / spread) & Vector256.GreaterThan(spread, Vector256<double>.Zero);
    }
}
