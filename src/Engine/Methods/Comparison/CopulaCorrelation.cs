using RobustScreening.Engine.Methods.Ordered;
using RobustScreening.Engine.Numerics.Ordering;

namespace RobustScreening.Engine.Methods.Comparison;

/// <summary>|r| of I(y ≤ its τ quantile) and I(x ≤ its ι quantile), both of type 1; 0 where either is constant.</summary>
internal sealed class CopulaCorrelation(OrderedSamples samples) : ColumnScorer(samples)
{
    private readonly Quantiles quantiles = new(samples.Count);

    public static OrderedMethod Method { get; } =
        new("cc", "Copula correlation (CC-SIS): robust, but looks at one pair of quantiles only.", samples => new CopulaCorrelation(
            samples
        ))
        {
            Needs = new() { KeepsInfinities = true },
            UsesTau = true,
            UsesIota = true,
            Cost = 3,
            DrawCost = 2,
        };

    protected override double Utility(Span<double> x)
    {
        var cut = quantiles.Type1(x, Iota);
        var b = Observed.Ranks.AtMost[Quantiles.Type1Position(x.Length, Tau)];
        double n = x.Length,
            c = CountAtMost(x[..b], cut),
            a = c + CountAtMost(x[b..], cut);
        return a == n || b == n ? 0 : Math.Abs((n * c) - (a * b)) / Math.Sqrt(a * (n - a) * b * (n - b));
    }

    private static int CountAtMost(ReadOnlySpan<double> values, double cut)
    {
        var count = 0;
        foreach (var value in values)
        {
            count += value <= cut ? 1 : 0;
        }

        return count;
    }
}
