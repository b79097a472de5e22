using MathNet.Numerics;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Runs;
using static RobustScreening.Engine.Tests.Data;

namespace RobustScreening.Engine.Tests;

public class RankMethodTests
{
    private readonly Random random = new(1);

    [Fact]
    public void An_effect_that_explains_nearly_everything_keeps_the_digits_of_its_error()
    {
        var y = Column(101, _ => random.Normal());
        var noise = Column(101, _ => random.Normal());

        var results = Screen([noise, Column(101, i => (3 * y[i]) + (1e-7 * noise[i]))], y, new() { Method = "rank-trend" });

        // Both have the same residuals, but for the factor.
        Assert.Equal(results[0].StandardError!.Value, 1e7 * results[1].StandardError!.Value, 1e-7);
    }

    [Theory]
    [InlineData("groups")]
    [InlineData("grades")]
    [InlineData("subjects")]
    [InlineData("survival")]
    public void Grouping_samples_into_rows_changes_only_the_rounding(string design)
    {
        const int N = 900;
        double[][] features = [.. new[] { 0, 1, 2, 3, 4, 8, 9 }.Select(kind => random.Awkward(N, kind))];
        var y = Column(N, _ => random.Next(design is "groups" or "subjects" ? 2 : 5));
        var options = new ScreeningOptions
        {
            Method = "rank-shape",
            Exposures = [new(Column(N, _ => random.Next(2))), new(Column(N, i => i % 3), IsCategorical: true)],
            Subject = design == "subjects" ? Column(N, i => i % 24) : null,
            Event = design == "survival" ? Column(N, _ => random.Next(2)) : null,
        };
        Run RunOf(bool mayGroup) =>
            new(OptionRules.Check(options), [new(y, options)], new(features.Length, N), Findings.None) { MayGroupSamples = mayGroup };

        Assert.True(RunOf(true).Fit(0).Rows.IsGrouped);
        Assert.All(Screen(features, RunOf(false)).Zip(Screen(features, RunOf(true))), pair =>
        {
            var (each, grouped) = pair;
            double?[] Numbers(FeatureResult result) =>
                [result.Utility, result.Spearman, result.PValue, result.Effect, result.StandardError, result.Auc];
            Assert.NotNull(each.PValue);
            Assert.All(Numbers(each).Zip(Numbers(grouped)), numbers => AssertClose(numbers.First, numbers.Second, 1e-9));
        });
    }

    [Fact]
    public void Without_exposures_the_trend_is_Spearmans_correlation_and_the_auc_counts_pairs()
    {
        var y = Column(70, _ => random.Next(2));
        double[][] features = [.. Enumerable.Range(0, 10).Select(kind => random.Awkward(70, kind))];

        Assert.All(Screen(features, y, new() { Method = "rank-trend" }), result =>
        {
            var (x, groups) = Definitions.Observed(features[result.Index], y);
            var pairs =
                from @case in x.Where((_, i) => groups[i] == 1)
                from reference in x.Where((_, i) => groups[i] == 0)
                select (1 + @case.CompareTo(reference)) / 2.0;
            AssertClose(Definitions.Spearman(features[result.Index], y), result.Spearman);
            AssertClose(pairs.Average(), result.Auc);
        });
    }

    [Fact]
    public void The_series_for_Students_tail_agrees_with_the_continued_fraction()
    {
        foreach (var freedom in new[] { 40, 41.7, 300, 2_500 })
        {
            foreach (var explained in new[] { 1e-7, 1e-4, 0.01, 0.1, 0.34 })
            {
                AssertClose(
                    1,
                    new StudentTail(freedom).At(explained) / SpecialFunctions.BetaRegularized(freedom / 2, 0.5, 1 - explained),
                    1e-8
                );
            }
        }
    }

    [Fact]
    public void No_p_value_is_below_what_relabelling_could_show()
    {
        double[] x = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

        var groups = Screen([x], Column(10, i => i / 5), new() { Method = "rank-trend" })[0];

        AssertClose(2.0 / 252, groups.PValue);
    }
}
