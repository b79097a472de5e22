using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Ordered;

/// <summary>
/// The paper's bootstrap: x* = x̄ ± (x − x̄) with fair signs. RC sees only the order of x*, which is that of the signed
/// ranks of |x − x̄|, so one sort serves every draw.
/// </summary>
internal sealed class WildBootstrap(OrderedSamples samples, Scorer scorer, int draws)
{
    private readonly Sorter sorter = new(samples.Count);
    private readonly Quantiles quantiles = new(draws);
    private readonly AlignedBuffer cells = new(samples.Count * Lanes.Features);
    private readonly double[] column = new double[samples.Count];
    private readonly double[] utilities = new double[draws + Lanes.Features];

    public void Run(ReadOnlySpan<double> feature, ref DrawState score, CancellationToken cancellation)
    {
        var distances = scorer.Prepare(feature, column);
        RankDistances(distances);
        for (var first = 0; first < draws; first += Lanes.Features)
        {
            cancellation.ThrowIfCancellationRequested();
            DrawSigns(distances, first);
            scorer.ScoreDraws(cells.Span, utilities.AsSpan(first, Lanes.Features));
        }

        var drawn = utilities.AsSpan(0, draws);
        var bar = Stopping.Bar(score.Utility);
        foreach (var utility in drawn)
        {
            score.Exceedances += utility >= bar ? 1 : 0;
        }

        score.Draws = draws;
        score.CriticalValue = quantiles.Type1(drawn, 1 - samples.Options.Alpha);
    }

    // A sample at the mean stays there under either sign, so its rank is 0.
    private void RankDistances(Span<double> values)
    {
        var mean = FiniteValues.Mean(values).Mean;
        mean = double.IsFinite(mean) ? mean : 0;
        foreach (ref var value in values)
        {
            value = Math.Abs(value - mean);
        }

        var atMean = values.Count(0.0);
        sorter.Rank(values);
        values.Replace(atMean, 0);
    }

    private void DrawSigns(ReadOnlySpan<double> ranks, int first)
    {
        var to = cells.Span;
        var centre = ranks.Length + 1.0;
        for (var lane = 0; lane < Lanes.Features; lane++)
        {
            var random = new DrawSource(samples.Options.Seed, first + lane);
            var i = 0;
            while (i < ranks.Length)
            {
                var signs = (long)random.Next();
                for (var end = Math.Min(ranks.Length, i + 64); i < end; i++, signs <<= 1)
                {
                    to[(i * Lanes.Features) + lane] =
                        centre + BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(ranks[i]) | (signs & long.MinValue));
                }
            }
        }
    }
}
