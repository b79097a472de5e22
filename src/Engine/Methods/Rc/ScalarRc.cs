using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Rc;

/// <summary>
/// RC as it is defined, in O(n log n). Over a feature's m observed samples, let a = #{x ≤ xᵢ}, b = #{y ≤ yᵢ} and
/// c = #{both}; then n · u = Σᵢ (m·c − a·b)² / (a (m−a) b (m−b)). The vector kernels must give these very bits.
/// </summary>
internal sealed class ScalarRc(int capacity) : IRcKernel
{
    private readonly Sorter sorter = new(capacity);
    private readonly double[] values = new double[capacity];
    private readonly double[] groups = new double[capacity];
    private readonly int[] tree = new int[capacity + 1];
    private readonly ResponseRanks observed = new(capacity);

    public void Score(ReadOnlySpan<double> cells, ReadOnlySpan<double> tolerances, ResponseRanks response, Span<RcScore> scores)
    {
        for (var lane = 0; lane < Lanes.Features; lane++)
        {
            scores[lane] = Score(cells, lane, tolerances[lane], response);
        }
    }

    public void ScoreRanks(ReadOnlySpan<double> cells, ResponseRanks response, Span<double> sums)
    {
        for (var lane = 0; lane < Lanes.Features; lane++)
        {
            sums[lane] = Score(cells, lane, 0, response).Sum;
        }
    }

    public RcScore Score(ReadOnlySpan<double> cells, int lane, double tolerance, ResponseRanks response)
    {
        var m = 0;
        for (var i = 0; i < response.Count; i++)
        {
            values[m] = cells[(i * Lanes.Features) + lane];
            groups[m] = response.AtMost[i];
            m += double.IsNaN(values[m]) ? 0 : 1;
        }

        var x = values.AsSpan(0, m);
        var order = sorter.Order(x);
        if (tolerance > 0)
        {
            ResidualTies.Settle(x, order, tolerance);
        }

        observed.Read(groups.AsSpan(0, m));
        return Sum(x, order, RcTerm.Unit(response.Count));
    }

    private RcScore Sum(ReadOnlySpan<double> x, ReadOnlySpan<int> order, double unit)
    {
        var m = x.Length;
        ReadOnlySpan<int> yAtMost = observed.AtMost,
            yBelow = observed.Below;
        var seen = new FenwickTree<int>(tree.AsSpan(0, m + 1));
        long terms = 0,
            xx = 0,
            xy = 0,
            yy = 0;
        for (int below = 0, a; below < m; below = a)
        {
            a = Sorter.EndOfTies(x, order, below);
            foreach (var i in order[below..a])
            {
                seen.Add(yAtMost[i], 1);
            }

            foreach (var i in order[below..a])
            {
                terms += RcTerm.Of(m, a, yAtMost[i], seen.SumUpTo(yAtMost[i]), unit);
                long xRank = a + below - m,
                    yRank = yAtMost[i] + yBelow[i] - m;
                xx = xx + (xRank * xRank);
                xy = xy + (xRank * yRank);
                yy = yy + (yRank * yRank);
            }
        }

        return new RcScore(RcTerm.Sum(terms, unit), m, xx, xy, yy);
    }
}
