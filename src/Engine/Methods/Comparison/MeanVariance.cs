using RobustScreening.Engine.Methods.Ordered;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods.Comparison;

/// <summary>Σ over classes of (the class's share) · meanᵢ (F_class(xᵢ) − F(xᵢ))², which is meanᵢ [Σ share · F_class(xᵢ)² − F(xᵢ)²].</summary>
internal sealed class MeanVariance(OrderedSamples samples) : ColumnScorer(samples)
{
    private readonly Sorter sorter = new(samples.Count);
    private readonly int[] seenByClass = new int[samples.Count];

    public static OrderedMethod Method { get; } =
        new("mv", "Mean-variance index (MV-SIS): robust, for a response of classes without an order.", samples => new MeanVariance(samples))
        {
            Needs = new(OutcomeKinds.TwoGroups | OutcomeKinds.Classes) { KeepsInfinities = true },
            Cost = 8,
            DrawCost = 6,
        };

    protected override double Utility(Span<double> x)
    {
        ReadOnlySpan<int> order = sorter.Order(x),
            classStart = Observed.Ranks.Below,
            classEnd = Observed.Ranks.AtMost;
        Array.Clear(seenByClass);
        double n = x.Length,
            weightedSquares = 0,
            sum = 0;
        for (int start = 0, end; start < order.Length; start = end)
        {
            end = Sorter.EndOfTies(x, order, start);
            foreach (var i in order[start..end])
            {
                weightedSquares += ((2.0 * seenByClass[classStart[i]]++) + 1) / (classEnd[i] - classStart[i]);
            }

            sum += (end - start) * (weightedSquares - ((double)end * end / n));
        }

        return Math.Max(0, sum / (n * n));
    }
}
