using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Methods;

namespace RobustScreening.Engine;

/// <summary>
/// One thread's work on blocks of features, which lie one after another. A feature's numbers do not depend on which
/// others share its block, so any division of the work gives the same bytes.
/// </summary>
internal sealed class BlockScreener(Problem problem)
{
    private readonly Scorer scorer = problem.Method.CreateScorer(problem);
    private PermutationTest? permutation;
    private WildBootstrap? bootstrap;

    /// <summary>Leaves each feature's sample variance, over its finite values, in place of its utility.</summary>
    public void MeasureVariance(ReadOnlySpan<double> features, Span<FeatureScore> scores)
    {
        for (var feature = 0; feature < scores.Length; feature++)
        {
            var column = problem.Column(features, feature);
            var (sum, squares, count) = (0.0, 0.0, 0);
            foreach (var row in problem.Rows)
            {
                (sum, count) = double.IsFinite(column[row]) ? (sum + column[row], count + 1) : (sum, count);
            }

            var mean = sum / count;
            foreach (var row in problem.Rows)
            {
                squares += double.IsFinite(column[row]) ? (column[row] - mean) * (column[row] - mean) : 0;
            }

            scores[feature].Utility = count < 2 ? double.NaN : squares / (count - 1);
        }
    }

    public void Score(ReadOnlySpan<double> features, Span<FeatureScore> scores, CancellationToken cancellation = default)
    {
        // A slow fit on many samples must still notice a cancellation soon.
        var step = Math.Max(1, (1 << 13) / problem.Samples) * Vectors.Lanes.Batch;
        for (var first = 0; first < scores.Length; first += step)
        {
            cancellation.ThrowIfCancellationRequested();
            scorer.Score(features[(first * problem.InputSamples)..], scores[first..Math.Min(scores.Length, first + step)]);
        }
    }

    /// <summary>Draws for each scored feature until it stops or has had <paramref name="cap"/> draws.</summary>
    public void Draw(ReadOnlySpan<double> features, Span<FeatureScore> scores, int cap, CancellationToken cancellation = default)
    {
        if (problem.Options.Inference == InferenceMethod.Permutation)
        {
            (permutation ??= new PermutationTest(problem, scorer)).Run(features, scores, cap, cancellation);
        }
        else if (problem.Options.Inference == InferenceMethod.WildBootstrap)
        {
            bootstrap ??= new WildBootstrap(problem, scorer, cap);
            for (var feature = 0; feature < scores.Length; feature++)
            {
                if (scores[feature].IsScored)
                {
                    bootstrap.Run(problem.Column(features, feature), ref scores[feature], cancellation);
                }
            }
        }
    }
}
