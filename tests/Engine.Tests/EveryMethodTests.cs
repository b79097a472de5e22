using RobustScreening.Engine.Data;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Stages;
using static RobustScreening.Engine.Tests.Data;

namespace RobustScreening.Engine.Tests;

/// <summary>What must hold of any method that scores each feature by itself. A new one is checked by being listed.</summary>
public class EveryMethodTests
{
    private const int N = 101;

    private readonly Random random = new(1);
    private readonly double[] z,
        signal,
        y;

    public EveryMethodTests()
    {
        (z, signal) = (Column(N, _ => random.NextDouble()), Column(N, _ => random.Normal()));
        y = Column(N, i => Math.Round((2 * signal[i]) + z[i] + (0.5 * random.Normal())));
    }

    public static TheoryData<string> Methods => [.. Screener.Methods.Except(["moderated", "auto"])];

    private ScreeningOptions For(string method, double[]? exposure = null) =>
        NoPValues with
        {
            Method = method,
            Exposures = MethodCatalog.Find(method)!.NeedsExposures ? [new(exposure ?? z)] : [],
        };

    private double[][] Noise(int count) => Columns(count, N, _ => random.Normal());

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_true_feature_ranks_first(string method) => Assert.Equal(1, Screen([.. Noise(30), signal], y, For(method))[30].Rank);

    [Theory]
    [MemberData(nameof(Methods))]
    public void What_cannot_be_scored_has_no_utility_and_ranks_last(string method)
    {
        var results = Screen(
            [Column(N, _ => 0.1), Column(N, i => i < 4 ? i : double.NaN), Column(N, _ => double.NaN), signal],
            y,
            For(method)
        );

        Assert.Equal(
            [FeatureStatus.Constant, FeatureStatus.TooFewSamples, FeatureStatus.TooFewSamples, FeatureStatus.Scored],
            results.Select(result => result.Status)
        );
        Assert.Equal(
            [(2, false, N), (3, false, 4), (4, false, 0), (1, true, N)],
            results.Select(result => (result.Rank, result.Selected, result.Observed))
        );
        Assert.All(results[..3], result => Assert.Null(result.Utility));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_function_of_the_exposure_is_constant_to_the_methods_that_adjust(string method) =>
        Assert.Equal(
            MethodCatalog.Find(method)!.NeedsExposures ? FeatureStatus.Constant : FeatureStatus.Scored,
            Screen([Column(N, i => (3 * z[i]) - 1)], y, For(method))[0].Status
        );

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_order_of_the_samples_changes_no_utility(string method)
    {
        double[][] features = [.. new[] { 0, 1, 2, 3, 4, 8, 9 }.Select(kind => random.Awkward(N, kind))];
        var order = Enumerable.Range(0, N).ToArray();
        random.Shuffle(order);
        double[] Shuffled(double[] column) => Column(N, i => column[order[i]]);

        var shuffled = Screen([.. features.Select(Shuffled)], Shuffled(y), For(method, Shuffled(z)));

        Assert.All(Screen(features, y, For(method)), result => AssertClose(result.Utility, shuffled[result.Index].Utility));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_unit_and_origin_of_a_feature_do_not_matter(string method)
    {
        var results = Screen(
            [signal, Column(N, i => signal[i] * 1e200), Column(N, i => signal[i] * 1e-200), Column(N, i => signal[i] + 1e5)],
            y,
            For(method)
        );

        Assert.All(results, result => AssertClose(results[0].Utility, result.Utility, 1e-9));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Infinity_is_an_extreme_value_or_a_gap(string method)
    {
        var standIn = MethodCatalog.Find(method)!.Needs.KeepsInfinities ? -1e9 : double.NaN;

        var results = Screen(
            [Column(N, i => i < 9 ? double.NegativeInfinity : signal[i]), Column(N, i => i < 9 ? standIn : signal[i])],
            y,
            For(method)
        );

        Assert.Equal((results[1].Utility, results[1].Observed), (results[0].Utility, results[0].Observed));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Neither_threads_nor_neighbours_change_a_result(string method)
    {
        double[][] features = [.. Enumerable.Range(0, 30).Select(kind => random.Awkward(N, kind))];
        foreach (var inference in MethodCatalog.Find(method)!.Inferences)
        {
            var options = For(method) with
            {
                Inference = inference,
                Replicates = inference is InferenceMethod.None or InferenceMethod.Analytic ? null : 30,
            };

            var together = Screen(features, y, options);

            Assert.Equal(together, Screen(features, y, options, threads: 7));
            Assert.All(together, result => Assert.Equal(!result.Utility.HasValue, result.Status != FeatureStatus.Scored));
            Assert.Equal(
                together.Select(result => (result.Utility, result.PValue)),
                features.Select(x => Screen([x], y, options)[0]).Select(result => (result.Utility, result.PValue))
            );
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void P_values_are_given_where_offered_and_spread_evenly_over_noise(string method)
    {
        var offered = MethodCatalog.Find(method)!.Inferences[0];
        var options = For(method) with { Inference = InferenceMethod.Permutation, Replicates = 199 };
        if (offered == InferenceMethod.None)
        {
            Assert.Contains("p-value", Assert.Throws<ScreeningException>(() => Screen([signal], y, options)).Message);
            return;
        }

        var isAnalytic = offered == InferenceMethod.Analytic;
        var results = Screen([signal, .. Noise(400)], y, isAnalytic ? For(method) with { Inference = offered } : options);

        Assert.InRange(results[0].PValue!.Value, isAnalytic ? 1e-300 : 0.005, 0.005);
        Assert.InRange(results.Skip(1).Count(result => result.PValue <= 0.05), 0, 36);
        Assert.InRange(results.Skip(1).Average(result => result.PValue!.Value), 0.42, 0.62);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Memory_is_in_line_with_the_samples_and_not_their_square(string method)
    {
        const int Many = 25_000;
        var (x, exposure) = (Column(Many, _ => random.Normal()), Column(Many, _ => random.NextDouble()));
        var run = Screener.RunOf([x], Column(Many, i => Math.Round(x[i] + random.Normal(), 1)), For(method, exposure));
        run.Fit(0);
        var before = GC.GetAllocatedBytesForCurrentThread();

        var scores = Pipeline.Work(run, new WorkItem(StageName.Score) { Count = 1 }, new ArraySource([x]), default)[0];

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1000L * Many);
        Assert.InRange(scores.Of(Results.Columns.Utility)[0], 0.01, 2);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Nothing_is_allocated_for_a_feature(string method)
    {
        double[][] features = [.. Enumerable.Range(0, 200).Select(kind => random.Awkward(N, kind))];
        var run = Screener.RunOf(features, y, For(method) with { Inference = null });
        var table = new ScoreTable(Sequence.Range(0, 200));
        var chunk = run.CreateChunk(200, 200 * N);
        var scorer = run.Method.CreateScorer(run);
        var effects = new Effects(run.Cohort, outcomes: 1);
        var allocated = new List<long>();
        void Score()
        {
            table.Of(Results.Columns.Replicates).AsSpan().Clear();
            var before = GC.GetAllocatedBytesForCurrentThread();
            effects.Add(run.Fit(0).Rows, chunk, table, scorer.Score(run.Fit(0), chunk, table, default));
            if (run.Options.Inference == InferenceMethod.Permutation)
            {
                scorer.Draw(run.Fit(0), chunk, table, 16, default);
            }

            var after = GC.GetAllocatedBytesForCurrentThread();
            allocated.Add(after - before);
        }

        chunk.ForEach(new ArraySource(features), table.Indexes, Score, default);
        chunk.ForEach(new ArraySource(features), table.Indexes, Score, default);

        Assert.Equal(2, allocated.Count);
        Assert.InRange(allocated[1], 0, 199);
    }
}
