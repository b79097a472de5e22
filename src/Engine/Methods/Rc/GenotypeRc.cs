using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Rc;

/// <summary>RC in O(n) for columns that hold only 0, 1, 2 and gaps: three running counts take the place of sorting.</summary>
internal static class GenotypeRc<T>
    where T : unmanaged, ILanes<T>
{
    private static int Stride => Lanes.Features / T.Count;

    /// <summary>False, after one row as a rule, where a lane holds any other value.</summary>
    [MethodImpl(Lanes.Hot)]
    public static bool TryScore(ReadOnlySpan<T> rows, ResponseRanks response, Span<RcScore> scores)
    {
        T one = T.Number(1),
            two = T.Number(2),
            zeros = default,
            upToOne = default,
            m = default;
        for (var i = 0; i < response.Count; i++)
        {
            var x = rows[i * Stride];
            T isZero = T.Equal(x, default),
                isUpToOne = isZero | T.Equal(x, one),
                isSeen = T.Equal(x, x);
            if (T.Flags(isSeen ^ (isUpToOne | T.Equal(x, two))) != 0)
            {
                return false;
            }

            zeros = zeros + (isZero & one);
            upToOne = upToOne + (isUpToOne & one);
            m = m + (isSeen & one);
        }

        Score(rows, response.AtMost, zeros, upToOne, m, scores);
        return true;
    }

    [MethodImpl(Lanes.Hot)]
    private static void Score(ReadOnlySpan<T> rows, ReadOnlySpan<int> atMost, T zeros, T upToOne, T m, Span<RcScore> scores)
    {
        var unit = RcTerm.Unit(atMost.Length);
        var units = T.Number(unit);
        var one = T.Number(1);
        var ones = upToOne - zeros;
        var twos = m - upToOne;
        T zerosSoFar = default,
            upToOneSoFar = default,
            b = default;
        T terms = default,
            yOfZeros = default,
            yOfUpToOne = default,
            yy = default;
        var i = 0;
        while (i < atMost.Length)
        {
            var end = atMost[i];
            var below = b;
            for (var tied = i; tied < end; tied++)
            {
                var x = rows[tied * Stride];
                zerosSoFar += T.Equal(x, default) & one;
                upToOneSoFar += T.AtMost(x, one) & one;
                b += T.Equal(x, x) & one;
            }

            var yRank = b + below - m;
            yy += (b - below) * yRank * yRank;
            for (; i < end; i++)
            {
                // A gap is taken for a 2, whose term is 0 because a = m.
                var isZero = T.Equal(rows[i * Stride], default);
                var isUpToOne = T.AtMost(rows[i * Stride], one);
                var a = m - (isUpToOne & twos) - (isZero & ones);
                terms = T.AddBits(terms, RcTerm.Of(m, a, b, T.Select(isZero, zerosSoFar, upToOneSoFar), units));
                yOfZeros += isZero & yRank;
                yOfUpToOne += isUpToOne & yRank;
            }
        }

        // The ranks of 0, 1 and 2 are zeros − m, zeros − twos and upToOne; those of the response sum to 0.
        var xx = (zeros * (zeros - m) * (zeros - m)) + (ones * (zeros - twos) * (zeros - twos)) + (twos * upToOne * upToOne);
        var xy = default(T) - (upToOne * yOfZeros) - ((ones + twos) * yOfUpToOne);
        RankSums<T>.Copy(terms, xx, xy, yy, m, unit, scores);
    }
}
