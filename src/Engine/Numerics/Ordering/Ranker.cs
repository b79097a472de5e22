using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Numerics.Ordering;

/// <summary>How many of a column's values are not gaps, and how many of those differ.</summary>
internal readonly record struct RankCounts(int Observed, int Distinct);

/// <summary>Gives each of a column's m values 2·midrank − m − 1, a whole number, and each gap NaN. Every path gives the same numbers.</summary>
internal sealed class Ranker(int capacity, VectorWidth width)
{
    // Beyond this a sorting network leaves the cache, and loses to the radix sort.
    public const int MostForLanes = 8192;

    private LaneRanker? lanes;
    private Sorter? sorter;
    private double[]? observed;
    private int[]? places;

    public static double[] Of(double[] values)
    {
        var ranks = new double[values.Length];
        new Ranker(values.Length, VectorWidth.Scalar).Rank(values, ranks);
        return ranks;
    }

    /// <summary>Ranks up to <see cref="Lanes.Features"/> columns of the full length, which lie one after another.</summary>
    /// <param name="tolerances">For each column, how close residuals must be to tie; empty where values tie only when equal.</param>
    [MethodImpl(Lanes.Hot)]
    public void RankLanes(
        ReadOnlySpan<double> columns,
        Span<double> ranks,
        Span<RankCounts> counts,
        ReadOnlySpan<double> tolerances = default
    )
    {
        var isSorted = false;
        for (var lane = 0; lane < counts.Length; lane++)
        {
            var values = columns.Slice(lane * capacity, capacity);
            var target = ranks.Slice(lane * capacity, capacity);
            var tolerance = tolerances.IsEmpty ? 0 : tolerances[lane];
            if (tolerance == 0 && FewValues.TryRank(values, target, out counts[lane]))
            {
                continue;
            }

            if (!isSorted && capacity <= MostForLanes && width != VectorWidth.Scalar)
            {
                lanes ??= LaneRanker.Create(width, capacity);
                lanes.Sort(columns, counts.Length);
                isSorted = true;
            }

            if (!isSorted || !lanes!.TryRank(lane, values, tolerance, target, out counts[lane]))
            {
                counts[lane] = RankBySorting(values, tolerance, target);
            }
        }
    }

    public RankCounts Rank(ReadOnlySpan<double> values, Span<double> ranks) =>
        FewValues.TryRank(values, ranks, out var counts) ? counts : RankBySorting(values, 0, ranks);

    [MethodImpl(Lanes.Hot)]
    private RankCounts RankBySorting(ReadOnlySpan<double> values, double tolerance, Span<double> ranks)
    {
        sorter ??= new Sorter(capacity);
        observed ??= new double[capacity];
        places ??= new int[capacity];
        var m = 0;
        for (var i = 0; i < values.Length; i++)
        {
            observed[m] = values[i];
            places[m] = i;
            ranks[i] = double.NaN;
            m += double.IsNaN(values[i]) ? 0 : 1;
        }

        var x = observed.AsSpan(0, m);
        var order = sorter.Order(x);
        if (tolerance > 0)
        {
            ResidualTies.Settle(x, order, tolerance);
        }

        var distinct = 0;
        for (int start = 0, end; start < m; start = end)
        {
            end = Sorter.EndOfTies(x, order, start);
            distinct++;
            foreach (var i in order[start..end])
            {
                ranks[places[i]] = start + end - m;
            }
        }

        return new RankCounts(m, distinct);
    }
}
