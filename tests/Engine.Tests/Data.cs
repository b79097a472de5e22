using MathNet.Numerics.Distributions;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Tests;

internal static class Data
{
    public static readonly ScreeningOptions NoPValues = new() { Inference = InferenceMethod.None };

    public static double Normal(this Random random) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);

    public static double Heavy(this Random random) => Cauchy.Sample(random, 0, 1);

    public static double[] Column(int n, Func<int, double> cell) => [.. Enumerable.Range(0, n).Select(cell)];

    public static double[][] Columns(int count, int n, Func<int, double> cell) =>
        [.. Enumerable.Range(0, count).Select(_ => Column(n, cell))];

    /// <summary>Columns of the kinds that have tripped kernels: ties, gaps, infinities, genotypes, and values a few bits apart.</summary>
    public static double[] Awkward(this Random random, int n, int kind) => Column(n, _ => (kind % 10) switch
            {
                0 => random.Heavy(),
                1 => Math.Round(random.Normal(), 1),
                2 => random.Next(3),
                3 => random.Next(5) == 0 ? double.NaN : random.Normal(),
                4 => random.Next(6) == 0 ? double.NaN : random.Next(3),
                5 => 1 + (random.Next(n) * 2.3e-16),
                6 => random.GetItems(
                    [
                        double.NegativeInfinity,
                        double.PositiveInfinity,
                        -0.0,
                        0.0,
                        double.Epsilon,
                        -double.Epsilon,
                        double.MaxValue,
                        double.MinValue,
                    ],
                    1
                )[0],
                7 => (random.Next(-n, n) / 4 * 0.1) + (random.Next(3) * 1e-14),
                8 => random.Next(4) == 0 ? Math.Floor(Math.Exp(2 * random.Normal())) : 0,
                _ => 7 + (0.3 * random.Normal()),
            });

    /// <summary>The results in the order of the features.</summary>
    public static FeatureResult[] Screen(
        double[][] features,
        double[] response,
        ScreeningOptions? options = null,
        VectorWidth? width = null,
        int threads = 1
    ) =>
        Screen(
            features,
            width is null
                ? Screener.RunOf(features, response, options ?? NoPValues)
                : new Run(
                    OptionRules.Check(options ?? NoPValues),
                    [new(response, options ?? NoPValues)],
                    new(features.Length, response.Length),
                    Findings.None
                )
                {
                    Width = width.Value,
                },
            threads
        );

    public static FeatureResult[] Screen(double[][] features, Run run, int threads = 1) =>
        [.. Screener.Screen(features, run, threads).OrderBy(result => result.Index)];

    public static void AssertClose(double? expected, double? actual, double tolerance = 1e-12)
    {
        Assert.Equal(expected is null, actual is null);
        Assert.Equal(expected ?? 0, actual ?? 0, tolerance);
    }
}
