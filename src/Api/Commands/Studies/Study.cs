using RobustScreening.Engine;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Regression;

namespace RobustScreening.Api.Commands.Studies;

internal sealed record StudyTable(string[] Header, List<string[]> Rows, string Legend);

/// <summary>One run of a study: its replications, spread over the cores, each from a seed of its own.</summary>
internal sealed class Study(int replications, Action<double> report, CancellationToken cancellation)
{
    private int settingsRun;

    /// <summary>The results in the order of the features, on one thread.</summary>
    public static FeatureResult[] Screen(IReadOnlyList<double[]> features, double[] response, ScreeningOptions options) =>
        [.. Screener.Screen(features, Screener.RunOf(features, response, options), threads: 1).OrderBy(result => result.Index)];

    /// <summary>A method as the paper runs it: four spline functions, and no p-values.</summary>
    public static ScreeningOptions AsInThePaper(string method, double[]? exposure) =>
        new()
        {
            Method = method,
            Exposures = exposure is null ? [] : [new(exposure)],
            BasisSize = MethodCatalog.Find(method)!.Design == DesignKind.Splines ? 4 : null,
            Inference = InferenceMethod.None,
        };

    /// <param name="settings">How many times this is called in all, for the progress.</param>
    public T[] Replicate<T>(int settings, Func<Random, T> replicate)
    {
        var outcomes = new T[replications];
        var setting = settingsRun++;
        var done = 0;
        Parallel.For(
            0,
            replications,
            new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount },
            k =>
            {
                // Random's streams from neighbouring seeds are related, so the seeds are scrambled first.
                outcomes[k] = replicate(new Random((int)new DrawSource(setting, k).Next()));
                report((setting + ((double)Interlocked.Increment(ref done) / replications)) / settings);
            }
        );
        return outcomes;
    }
}
