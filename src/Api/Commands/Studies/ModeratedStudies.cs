using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using RobustScreening.Engine;

namespace RobustScreening.Api.Commands.Studies;

/// <summary>How the p-values of <c>moderated</c> behave with few replicates.</summary>
internal static class ModeratedStudies
{
    public const int Replications = 200;

    private const int NullFeatures = 1_000;
    private const int TrueFeatures = 100;

    private static readonly int[] Sizes = [2, 3, 5, 10];

    /// <summary>Draws a feature's value from its level and spread, and whether the sample is a case.</summary>
    private delegate double Noise(Random random, double level, double spread, bool isCase);

    private static readonly (string Name, Noise Draw)[] Noises =
    [
        ("normal", (random, level, spread, _) => level + (spread * random.Gauss())),
        ("t3", (random, level, spread, _) => StudentT.Sample(random, level, spread, 3)),
        ("negative binomial", (random, level, spread, _) =>
            Math.Log2(1 + Poisson.Sample(random, Math.Pow(2, level) * Gamma.Sample(random, 1 / (spread * spread), 1 / (spread * spread))))
        ),
        ("cases' spread 3 times as wide", (random, level, spread, isCase) => level + ((isCase ? 3 : 1) * spread * random.Gauss())),
    ];

    public static StudyTable LevelAndFdr(Study study)
    {
        var settings = (from noise in Noises from size in Sizes select (noise, size)).ToList();
        string[] Row(((string Name, Noise Draw) Noise, int Size) setting)
        {
            var outcomes = study.Replicate(settings.Count, random => Rates(setting.Noise.Draw, setting.Size, random));
            var cells = Enumerable.Range(0, outcomes[0].Length).Select(k => outcomes.Select(rates => rates[k]).MeanStandardDeviation());
            return
            [
                setting.Noise.Name,
                $"{setting.Size}",
                .. cells.Select(cell => $"{cell.Mean:0.000} ({cell.StandardDeviation / Math.Sqrt(outcomes.Length):0.000})"),
            ];
        }

        string[] methods = ["moderated", "robust false"];
        return new StudyTable(
            [
                "noise",
                "a group",
                .. methods.SelectMany(method => new[] { $"{method}: level", "FDR, none true", "FDR, some true", "power" }),
            ],
            [.. settings.Select(Row)],
            $"The share of {NullFeatures:N0} null features with p ≤ 0.05; the false discovery rate of selecting at 0.05, among those alone and beside {TrueFeatures} that change fourfold; and the share of those that is found. "
                + "Variances are drawn on 6 degrees of freedom around 0.3². Standard errors are in brackets."
        );
    }

    private static double[] Rates(Noise noise, int size, Random random)
    {
        double[] groups = [.. Enumerable.Range(0, 2 * size).Select(sample => sample < size ? 0.0 : 1)];
        double[] Feature(double shift)
        {
            var level = 5 + (6 * random.NextDouble());
            var spread = 0.3 * Math.Sqrt(6 / ChiSquared.Sample(random, 6));
            return Array.ConvertAll(groups, group => noise(random, level + (shift * group), spread, group == 1));
        }

        double[][] nulls = [.. Enumerable.Range(0, NullFeatures).Select(_ => Feature(0))];
        double[][] all = [.. nulls, .. Enumerable.Range(0, TrueFeatures).Select(k => Feature(k % 2 == 0 ? 2 : -2))];
        static double FalseShare(FeatureResult[] results) =>
            results[..NullFeatures].Count(result => result.Selected) / Math.Max(1.0, results.Count(result => result.Selected));
        double[] Of(bool isRobust)
        {
            var options = new ScreeningOptions { Method = "moderated", Robust = isRobust };
            var (alone, mixed) = (Study.Screen(nulls, groups, options), Study.Screen(all, groups, options));
            var level = alone.Count(result => result.PValue <= 0.05) / (double)NullFeatures;
            return
            [
                level,
                FalseShare(alone),
                FalseShare(mixed),
                mixed[NullFeatures..].Count(result => result.Selected) / (double)TrueFeatures,
            ];
        }

        return [.. Of(isRobust: true), .. Of(isRobust: false)];
    }
}
