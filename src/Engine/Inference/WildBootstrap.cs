using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Ordering;
using RobustScreening.Engine.Vectors;

namespace RobustScreening.Engine.Inference;

/// <summary>
/// The paper's bootstrap: x* = x̄ ± (x − x̄) with fair signs. RC sees only the order of x*, which is that of the signed
/// ranks of |x − x̄|, so one sort serves every draw.
/// </summary>
internal sealed class WildBootstrap(Problem problem, Scorer scorer, int draws)
{
    private readonly Sorter sorter = new(problem.Samples);
    private readonly Quantiles quantiles = new(draws);
    private readonly AlignedBuffer cells = new(problem.Samples * Lanes.Batch);
    private readonly double[] column = new double[problem.Samples];
    private readonly double[] utilities = new double[draws + Lanes.Batch];

    public void Run(ReadOnlySpan<double> feature, ref FeatureScore score, CancellationToken cancellation)
    {
        var distances = scorer.Prepare(feature, column);
        RankDistances(distances);
        for (var first = 0; first < draws; first += Lanes.Batch)
        {
            cancellation.ThrowIfCancellationRequested();
            DrawSigns(distances, first);
            scorer.ScoreDraws(cells.Span, utilities.AsSpan(first, Lanes.Batch));
        }

        var drawn = utilities.AsSpan(0, draws);
        var bar = Stopping.Bar(score.Utility);
        foreach (var utility in drawn)
        {
            score.Exceedances += utility >= bar ? 1 : 0;
        }

        score.Draws = draws;
        score.CriticalValue = quantiles.Type1(drawn, 1 - problem.Options.Alpha);
    }

    // A sample at the mean stays there under either sign, so its rank is 0.
    private void RankDistances(Span<double> values)
    {
        var (sum, finite) = (0.0, 0);
        foreach (var value in values)
        {
            (sum, finite) = double.IsFinite(value) ? (sum + value, finite + 1) : (sum, finite);
        }

        var mean = finite == 0 || !double.IsFinite(sum) ? 0 : sum / finite;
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
        for (var lane = 0; lane < Lanes.Batch; lane++)
        {
            var random = new DrawSource(problem.Options.Seed, first + lane);
            var i = 0;
            while (i < ranks.Length)
            {
                var signs = (long)random.Next();
                for (var end = Math.Min(ranks.Length, i + 64); i < end; i++, signs <<= 1)
                {
                    to[(i * Lanes.Batch) + lane] =
                        centre + BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(ranks[i]) | (signs & long.MinValue));
                }
            }
        }
    }
}
