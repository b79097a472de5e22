using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using static RobustScreening.Engine.Tests.Data;

namespace RobustScreening.Engine.Tests;

/// <summary>Variants and sparse features take short cuts. A fit of every sample, with residuals made, is their definition.</summary>
public class NonZeroFitTests
{
    private const int N = 701;
    private readonly Random random = new(1);

    [Theory]
    [InlineData("number", 0, GapRule.Skip)]
    [InlineData("number", 10, GapRule.Mean)]
    [InlineData("groups", 1, GapRule.Mean)]
    [InlineData("groups", 19, GapRule.Skip)]
    [InlineData("survival", 2, GapRule.Mean)]
    public void They_give_what_a_fit_of_every_sample_gives(string response, int covariates, GapRule gaps)
    {
        var features = Features();
        var y = Column(N, i => response == "groups" ? random.Next(2) : Math.Exp(random.Normal() + (0.3 * features[1][i])));
        var options = new ScreeningOptions
        {
            Method = "rank-trend",
            // The first covariate all but equals a variant, which leaves too few digits for the short cut.
            Exposures =
            [
                .. Enumerable
                    .Range(0, covariates)
                    .Select(k => new Exposure(Column(N, i => k == 0 ? features[2][i] + (0.01 * random.Normal()) : random.Normal()))
                    {
                        IsLinear = true,
                    }),
            ],
            Event = response == "survival" ? Column(N, _ => random.Next(2)) : null,
            Gaps = gaps,
            OmitSamples = [0, 64, 700],
        };
        Run RunOf(bool takesShortCuts, VectorWidth width) =>
            new(OptionRules.Check(options), [new(y, options)], new(features.Length, N), Findings.None)
            {
                MayGroupSamples = takesShortCuts,
                Width = width,
            };
        var expected = Screen(features, RunOf(false, VectorWidth.Scalar));

        Assert.True(RunOf(true, VectorWidth.Scalar).Fit(0).CountsCalls);
        Assert.All(Enum.GetValues<VectorWidth>(), width => Assert.All(expected.Zip(Screen(features, RunOf(true, width))), pair =>
            {
                Assert.Equal(
                    (pair.First.Status, pair.First.Observed, pair.First.ObservedAsUploaded),
                    (pair.Second.Status, pair.Second.Observed, pair.Second.ObservedAsUploaded)
                );
                Assert.All(Numbers(pair.First).Zip(Numbers(pair.Second)), numbers => AssertClose(numbers.First, numbers.Second));
            }));
    }

    [Fact]
    public void The_order_of_the_input_changes_no_bit()
    {
        var features = Features();
        var (y, age) = (Column(N, _ => random.Normal()), Column(N, _ => random.Normal()));
        int[] moved = [.. Enumerable.Range(0, N)];
        random.Shuffle(moved);
        FeatureResult[] ResultsIn(int[] order)
        {
            double[] Laid(double[] column) => Array.ConvertAll(order, sample => column[sample]);
            var options = new ScreeningOptions
            {
                Method = "rank-trend",
                Exposures = [new(Laid(age))],
                Gaps = GapRule.Mean,
            };
            var question = new Question(Laid(y), options) { Order = [.. Enumerable.Range(0, N).OrderBy(place => order[place])] };
            return Screen(Array.ConvertAll(features, Laid), MethodCatalog.Start([question], new(features.Length, N)));
        }

        Assert.Equal(ResultsIn([.. Enumerable.Range(0, N)]), ResultsIn(moved));
    }

    private static double?[] Numbers(FeatureResult result) =>
        [
            result.Utility,
            result.Spearman,
            result.PValue,
            result.Mean,
            result.Effect,
            result.StandardError,
            result.ResponseEffect,
            result.Auc,
            result.PresentInCase,
            result.PresentInReference,
        ];

    private double[][] Features()
    {
        double Call(double frequency) => (random.NextDouble() < frequency ? 1 : 0) + (random.NextDouble() < frequency ? 1 : 0);
        double[] frequencies = [0.01, 0.1, 0.3, 0.5, 0.9, 0.999, 0, 1];
        return
        [
            .. frequencies.Select(frequency => Column(N, _ => Call(frequency))),
            .. frequencies.Select(frequency => Column(N, _ => random.Next(20) == 0 ? double.NaN : Call(frequency))),
            Column(N, i => i % 4 == 3 ? double.NaN : i % 4),
            .. Enumerable.Range(1, 20).Select(k => Column(N, _ => random.Next(45) < k ? Math.Round(random.Normal() + (k % 2 * 4), 1) : 0)),
        ];
    }
}
