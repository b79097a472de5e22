using RobustScreening.Engine.Methods;

namespace RobustScreening.Engine;

/// <summary>Screens features that are in memory, on every core.</summary>
public static class Screener
{
    /// <summary>The names that <see cref="ScreeningOptions.Method"/> takes.</summary>
    public static IReadOnlyList<string> Methods { get; } = [.. Method.All.Select(method => method.Name)];

    /// <summary>Ranks features by their dependence on a response. The result does not depend on the number of cores.</summary>
    /// <param name="features">One array for each feature, with a value for each sample. NaN is a missing value.</param>
    /// <param name="response">A value for each sample. Samples where it is NaN are dropped.</param>
    /// <param name="options">The method, the p-values and the selection.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The features screened, best first.</returns>
    /// <exception cref="ScreeningException">The data or the options allow no screening.</exception>
    public static IReadOnlyList<FeatureResult> Screen(
        IReadOnlyList<double[]> features,
        double[] response,
        ScreeningOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(features);
        ArgumentNullException.ThrowIfNull(response);
        for (var index = 0; index < features.Count; index++)
        {
            if (features[index]?.Length != response.Length)
            {
                throw new ScreeningException(
                    $"Feature {index} has {features[index]?.Length ?? 0} values, but the response has {response.Length}."
                );
            }
        }

        return Screen(features, new Problem(response, options ?? new()), Environment.ProcessorCount, cancellationToken);
    }

    internal static FeatureResult[] Screen(
        IReadOnlyList<double[]> features,
        Problem problem,
        int threads,
        CancellationToken cancellation = default
    )
    {
        return [.. ScreeningRounds.Run(problem, Enumerable.Range(0, features.Count), InBlocks, cancellation).Results];

        void InBlocks(FeatureScore[] all, BlockWork work)
        {
            var n = problem.InputSamples;
            var size = Math.Clamp((all.Length + threads - 1) / threads, 1, Math.Max(8, (1 << 17) / n));
            Parallel.For(
                0,
                (all.Length + size - 1) / size,
                new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
                () => (Screener: new BlockScreener(problem), Block: new double[size * n]),
                (number, _, own) =>
                {
                    var some = all.AsSpan(number * size, Math.Min(size, all.Length - (number * size)));
                    for (var k = 0; k < some.Length; k++)
                    {
                        features[some[k].Index].CopyTo(own.Block, k * n);
                    }

                    work(own.Screener, own.Block, some);
                    return own;
                },
                _ => { }
            );
        }
    }
}
