using MathNet.Numerics;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using RobustScreening.Engine.Stages;
using static RobustScreening.Engine.Tests.Data;

namespace RobustScreening.Engine.Tests;

/// <summary>Features are fitted eight at a time, and sparse ones against four outcomes at once. Neither may show in a result.</summary>
public class LaneFitTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData(23, "number", 0)]
    [InlineData(64, "groups", 1)]
    [InlineData(233, "number", 2)]
    [InlineData(233, "survival", 3)]
    [InlineData(441, "groups", 4)]
    [InlineData(511, "number", 5)]
    public void Eight_at_once_give_the_bits_of_each_by_itself_and_its_p_value(int n, string response, int exposures)
    {
        var y = Column(n, _ => response == "groups" ? random.Next(2) : Math.Exp(random.Normal()));
        var covariates = Columns(exposures, n, _ => random.Normal());
        double[][] features =
        [
            .. Enumerable.Range(0, 50).Where(kind => kind % 10 != 6).Select(kind => random.Awkward(n, kind)),
            Column(n, _ => 3),
            Column(n, i => i == 5 ? double.PositiveInfinity : random.Normal()),
            Column(n, i => y[i] + random.Normal()),
            Column(n, i => y[i] + (0.01 * random.Normal())),
            .. covariates.Take(1),
        ];
        var options = new ScreeningOptions
        {
            Method = "rank-trend",
            Exposures = [.. covariates.Select(values => new Exposure(values))],
            Event = response == "survival" ? Column(n, _ => random.Next(2)) : null,
        };
        Run RunOf(bool takesShortCuts) =>
            new(OptionRules.Check(options), [new(y, options)], new(features.Length, n), Findings.None) { MayGroupSamples = takesShortCuts };

        Assert.True(RunOf(true).Fit(0).Rows.TakesLanes);
        Assert.False(RunOf(false).Fit(0).Rows.TakesLanes);
        Assert.All(Screen(features, RunOf(false)).Zip(Screen(features, RunOf(true))), pair =>
        {
            var (alone, inLanes) = pair;
            Assert.Equal(alone with { PValue = null, QValue = null }, inLanes with { PValue = null, QValue = null });
            AssertClose(alone.PValue, inLanes.PValue, 1e-14);
            AssertClose(1, (inLanes.PValue / alone.PValue) ?? 1);
        });
    }

    [Fact]
    public void A_features_bits_do_not_depend_on_its_lane_or_its_neighbours()
    {
        const int N = 97;
        var features = Columns(21, N, _ => random.Heavy());
        var y = Column(N, _ => random.Normal());
        var options = new ScreeningOptions { Method = "rank-trend", Exposures = [new(features[0]), new(Column(N, _ => random.Normal()))] };
        static object Numbers(FeatureResult result) =>
            (result.Spearman, result.PValue, result.Effect, result.StandardError, result.ResponseEffect);

        var together = Screen(features, y, options);

        Assert.All(features, (feature, k) => Assert.Equal(Numbers(Screen([feature], y, options)[0]), Numbers(together[k])));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Sparse_features_give_a_batch_the_bits_of_its_members(int exposures)
    {
        // Several stretches of samples, and the last one short.
        const int N = 4_500;
        double[][] features =
        [
            .. Enumerable.Range(0, 30).Select(k => Column(N, _ => random.Next(70) < k ? Math.Round(random.Normal() + (k % 2 * 4), 2) : 0)),
            Column(N, i => i >= 4_400 ? i : 0),
            random.Awkward(N, 0),
            random.Awkward(N, 4),
        ];
        var classes = Column(N, _ => random.Next(5));
        var options = new ScreeningOptions
        {
            Method = "rank-trend",
            Exposures = [.. Columns(exposures, N, _ => random.Normal()).Select(values => new Exposure(values))],
        };
        Question[] members =
        [
            .. Enumerable.Range(0, 5).Select(label => new Question(classes, options with { Compare = new([label]) })),
            new(Column(N, _ => random.Heavy()), options),
        ];
        Run RunOf(Question[] questions) => MethodCatalog.Start(questions, new FeatureSet(features.Length, N) { Density = 0.2 });
        FeatureResult[][] Results(Run run) =>
            Array.ConvertAll(new LocalRunner(() => new ArraySource(features), 1, default).Screen(run), ranking =>
                ranking.Results.ToArray()
            );
        var batch = RunOf(members);

        var together = Results(batch);

        Assert.NotNull(batch.SparseEffects.Value.Of(batch.Fit(5).Rows.Effect!.Sparse));
        Assert.All(members, (member, k) => Assert.Equal(Results(RunOf([member]))[0], together[k]));
    }

    [Theory]
    [InlineData(40)]
    [InlineData(147.3)]
    [InlineData(8_000)]
    public void The_central_tail_is_Students_and_says_where_it_ends(double freedom)
    {
        var tail = new StudentTail(freedom);
        var central = new CentralTail(tail);
        double Explained(double t) => t * t / (freedom + (t * t));

        Assert.All(Column(500, k => Explained(k * 0.005)), explained =>
        {
            var p = central.At(Eight.Of(explained))[5];
            AssertClose(tail.At(explained), p, 1e-14);
            AssertClose(SpecialFunctions.BetaRegularized(freedom / 2, 0.5, 1 - explained), p, 1e-9);
        });
        Assert.All([Explained(2.7), 1, 1.5, double.NaN], explained => Assert.True(double.IsNaN(central.At(Eight.Of(explained))[0])));
    }
}
