using RobustScreening.Engine.Data;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Models;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using RobustScreening.Engine.Stages;

namespace RobustScreening.Engine;

/// <summary>Screens features that are in memory, on every core.</summary>
public static class Screener
{
    /// <summary>The names that <see cref="ScreeningSettings.Method"/> takes.</summary>
    public static IReadOnlyList<string> Methods { get; } = [.. MethodCatalog.All.Select(method => method.Name)];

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
    ) => Screen(features, RunOf(features, response, options), Environment.ProcessorCount, cancellationToken);

    /// <summary>
    /// Finds features that matter only jointly with others. Each step takes the feature with the least <c>rank-trend</c>
    /// p-value and adjusts for it, until that p-value times the number of features is above 0.05.
    /// </summary>
    /// <param name="features">As for screening.</param>
    /// <param name="response">As for screening.</param>
    /// <param name="options">The samples, scaling, filters, exposures, subject and event.</param>
    /// <param name="steps">The most features to take.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The features in the order taken.</returns>
    /// <exception cref="ScreeningException">The data or the options allow no selection.</exception>
    public static IReadOnlyList<ForwardStep> SelectForward(
        IReadOnlyList<double[]> features,
        double[] response,
        ScreeningOptions? options = null,
        int steps = ForwardSelection.DefaultSteps,
        CancellationToken cancellationToken = default
    )
    {
        var run = RunOf(features, response, ForwardSelection.Options(options ?? new()));
        return ForwardSelection.Select(run, steps, RunnerOf(features, run, Environment.ProcessorCount, cancellationToken));
    }

    /// <summary>
    /// As <see cref="Screen(IReadOnlyList{double[]}, double[], ScreeningOptions?, CancellationToken)"/>, and also
    /// says what became of the samples.
    /// </summary>
    /// <exception cref="ScreeningException">The data or the options allow no screening.</exception>
    public static ScreeningAnalysis Analyze(
        IReadOnlyList<double[]> features,
        double[] response,
        ScreeningOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var run = RunOf(features, response, options);
        return new ScreeningAnalysis(run, RunnerOf(features, run, Environment.ProcessorCount, cancellationToken));
    }

    internal static Run RunOf(IReadOnlyList<double[]> features, double[] response, ScreeningOptions? options)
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

        return MethodCatalog.Start([new Question(response, options ?? new())], new FeatureSet(features.Count, response.Length));
    }

    internal static FeatureResult[] Screen(
        IReadOnlyList<double[]> features,
        Run run,
        int threads,
        CancellationToken cancellation = default
    ) => [.. RunnerOf(features, run, threads, cancellation).Screen(run)[0].Results];

    /// <summary>Pools are summed once, since every stage reads them.</summary>
    internal static LocalRunner RunnerOf(IReadOnlyList<double[]> features, Run run, int threads, CancellationToken cancellation)
    {
        if (run.Pools is not null)
        {
            using var pooled = run.Through(() => new ArraySource(features))();
            double[][] sums = [.. features.Select(_ => new double[run.Features.Samples])];
            for (var index = 0; index < sums.Length; index++)
            {
                cancellation.ThrowIfCancellationRequested();
                pooled.BlockOf(index).Read(index, sums[index]);
            }

            return new LocalRunner(() => new ArraySource(sums), threads, cancellation);
        }

        return new LocalRunner(() => new ArraySource(features), threads, cancellation);
    }
}
