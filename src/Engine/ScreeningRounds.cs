using RobustScreening.Engine.Inference;

namespace RobustScreening.Engine;

internal delegate void BlockWork(BlockScreener screener, ReadOnlySpan<double> features, Span<FeatureScore> scores);

/// <summary>A whole screening within one process, wherever its features come from.</summary>
internal static class ScreeningRounds
{
    /// <param name="indexes">Ascending.</param>
    /// <param name="inBlocks">Fetches the features that some scores stand for, and does the work on them.</param>
    public static Ranking Run(
        Problem problem,
        IEnumerable<int> indexes,
        Action<FeatureScore[], BlockWork> inBlocks,
        CancellationToken cancellation
    )
    {
        FeatureScore[] scores = [.. indexes.Select(index => new FeatureScore(index))];
        if (problem.Options.TopVariance is { } count)
        {
            inBlocks(scores, (screener, block, some) => screener.MeasureVariance(block, some));
            scores = Ranking.KeepMostVariable(scores, count);
        }

        inBlocks(scores, (screener, block, some) => screener.Score(block, some, cancellation));
        for (int? next = problem.FirstCap; next is > 0 and var cap; next = Stopping.NextCap(scores, cap, problem.Options))
        {
            int[] going = [.. Enumerable.Range(0, scores.Length).Where(i => Stopping.GoesOn(scores[i], problem.Options))];
            var drawn = Array.ConvertAll(going, i => scores[i]);
            inBlocks(drawn, (screener, block, some) => screener.Draw(block, some, cap, cancellation));
            for (var k = 0; k < going.Length; k++)
            {
                scores[going[k]] = drawn[k];
            }
        }

        return new Ranking(scores, problem.Options);
    }
}
