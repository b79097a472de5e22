using RobustScreening.Engine.Methods.Ordered;
using RobustScreening.Engine.Numerics.Ordering;

namespace RobustScreening.Engine.Methods.Comparison;

/// <summary>|τ_b| = |concordant − discordant| / √(pairs not tied in x · pairs not tied in y).</summary>
internal sealed class Kendall(OrderedSamples samples) : ColumnScorer(samples)
{
    private readonly Sorter sorter = new(samples.Count);
    private readonly int[] tree = new int[samples.Count + 1];

    public static OrderedMethod Method { get; } =
        new("kendall", "Kendall's tau-b: robust, for dependence that only rises or only falls.", samples => new Kendall(samples))
        {
            Needs = new() { KeepsInfinities = true },
            Cost = 10,
            DrawCost = 10,
        };

    protected override double Utility(Span<double> x)
    {
        ReadOnlySpan<int> order = sorter.Order(x),
            below = Observed.Ranks.Below,
            atMost = Observed.Ranks.AtMost;
        var smaller = new FenwickTree<int>(tree.AsSpan(0, x.Length + 1));
        long balance = 0,
            untiedX = 0,
            untiedY = 0;
        for (int start = 0, end; start < order.Length; start = end)
        {
            end = Sorter.EndOfTies(x, order, start);
            foreach (var i in order[start..end])
            {
                var concordant = smaller.SumUpTo(below[i]);
                var discordant = start - (atMost[i] - below[i] == 1 ? concordant : smaller.SumUpTo(atMost[i]));
                balance = balance + concordant - discordant;
                untiedX = untiedX + start;
                untiedY = untiedY + below[i];
            }

            foreach (var i in order[start..end])
            {
                smaller.Add(i + 1, 1);
            }
        }

        return Math.Abs(balance) / Math.Sqrt((double)untiedX * untiedY);
    }
}
