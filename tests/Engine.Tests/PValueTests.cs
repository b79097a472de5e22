using RobustScreening.Engine.Data;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Methods.Ordered;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Stages;
using static RobustScreening.Engine.Tests.Data;

namespace RobustScreening.Engine.Tests;

public class PValueTests
{
    private const int Trials = 1500;

    /// <summary>Each trial has its own response and seed, so that the share's standard error is 0.0056 at 5%.</summary>
    private static double ShareRejected(Func<Random, (double[] X, double[] Y, ScreeningOptions Options)> simulate)
    {
        var random = new Random(1);
        return Enumerable
                .Range(0, Trials)
                .Count(trial =>
                {
                    var (x, y, options) = simulate(random);
                    return Screen([x], y, options with { Seed = trial })[0].PValue <= 0.05;
                }) / (double)Trials;
    }

    [Theory]
    [InlineData(InferenceMethod.Permutation, null, 0, 0.033)]
    [InlineData(InferenceMethod.Permutation, 99, 0, 0.033)]
    [InlineData(InferenceMethod.Permutation, 99, 4, 0.033)]
    [InlineData(InferenceMethod.WildBootstrap, 99, 3, 0.025)]
    [InlineData(InferenceMethod.WildBootstrap, 99, 9, 0.025)]
    public void Under_independence_about_five_percent_are_rejected(InferenceMethod inference, int? replicates, int kind, double atLeast) =>
        Assert.InRange(
            ShareRejected(random =>
                (random.Awkward(60, kind), Column(60, _ => random.Normal()), new() { Inference = inference, Replicates = replicates })
            ),
            atLeast,
            0.067
        );

    // The bounds are three standard errors above 5%, or above the 6% that runs of five give where the fit is poor.
    // A free permutation of the same residuals is what RC without exposures does.
    [Theory]
    [InlineData("spreads grow", "rpc-l1", 0.067)]
    [InlineData("cauchy", "rpc-l2", 0.079)]
    [InlineData("underfitted", "rpc-l1", 0.079)]
    [InlineData("discrete", "rpc-l1", 0.067)]
    public void Permuting_within_runs_holds_its_level_where_a_free_permutation_does_not(string design, string method, double atMost)
    {
        (double[] X, double[] Y, ScreeningOptions Options) Simulate(Random random)
        {
            var z = Column(200, _ => random.NextDouble());
            double Cell(int i, int alleles) =>
                design switch
                {
                    "spreads grow" => z[i] + ((0.1 + (2 * z[i])) * random.Normal()),
                    "cauchy" => z[i] + random.Heavy(),
                    "underfitted" => Math.Sin(6 * Math.PI * z[i]) + random.Normal(),
                    _ => Enumerable.Range(0, alleles).Count(_ => random.NextDouble() < 0.2 + (0.6 * z[i])),
                };
            return (
                Column(200, i => Cell(i, 2)),
                Column(200, i => Cell(i, 1)),
                new()
                {
                    Method = method,
                    Exposures = [new(z)],
                    Replicates = 99,
                }
            );
        }

        (double[] X, double[] Y, ScreeningOptions Options) Residuals(Random random)
        {
            var (x, y, options) = Simulate(random);
            var run = Screener.RunOf([x], y, options);
            var scorer = ((OrderedMethod)run.Method).CreateKernel(((OrderedFit)run.Fit(0)).Samples);
            return ([.. scorer.Prepare(x, new double[x.Length])], [.. scorer.Observed.Response], new() { Replicates = 99 });
        }

        Assert.InRange(ShareRejected(Simulate), 0.02, atMost);
        Assert.InRange(ShareRejected(Residuals), 0.15, 1);
    }

    [Theory]
    [InlineData("rpc-l1")]
    [InlineData("rpc-l2")]
    [InlineData("rpc-huber")]
    public void Permutation_holds_its_level_under_several_exposures(string method) =>
        Assert.InRange(
            ShareRejected(random =>
            {
                var (age, dose, sex) = (
                    Column(160, _ => random.NextDouble()),
                    Column(160, _ => random.NextDouble()),
                    Column(160, _ => random.Next(2))
                );
                double Cell(int i) => Math.Sin(3 * age[i]) + dose[i] + sex[i] + ((0.5 + age[i] + sex[i]) * random.Normal());
                return (
                    Column(160, Cell),
                    Column(160, Cell),
                    new()
                    {
                        Method = method,
                        Exposures = [new(age), new(dose), new(sex)],
                        Replicates = 99,
                    }
                );
            }),
            0.02,
            0.079
        );

    [Fact]
    public void The_bootstrap_holds_its_level_for_rpc() =>
        Assert.InRange(
            ShareRejected(random =>
            {
                var z = Column(100, _ => random.NextDouble());
                double Cell(int i) => (3 * z[i]) + random.Normal();
                return (
                    Column(100, Cell),
                    Column(100, Cell),
                    new()
                    {
                        Exposures = [new(z)],
                        Inference = InferenceMethod.WildBootstrap,
                        Replicates = 99,
                    }
                );
            }),
            0.02,
            0.067
        );

    [Fact]
    public void One_true_feature_among_twenty_thousand_reaches_a_q_of_one_percent()
    {
        var random = new Random(2);
        var features = Columns(20_000, 40, _ => random.Heavy());
        var y = Column(40, i => Math.Atan(features[777][i]) + (0.1 * random.Normal()));

        var best = Screener.Screen(features, y, new() { Fdr = 0.01 }).First(result => result.Selected);

        Assert.Equal((777, true, 9_999_999), (best.Index, best.AtFloor, best.Replicates));
        Assert.InRange(best.QValue!.Value, 0, 0.01);
    }

    [Fact]
    public void A_permutation_p_value_agrees_with_full_enumeration()
    {
        double[] x = [1, 3, 2, 2, 5, 4, 6],
            y = [1, 2, 3, 3, 5, 7, 6];
        static IEnumerable<double[]> Orders(double[] rest) =>
            rest.Length == 1
                ? [rest]
                : rest.SelectMany((first, i) => Orders([.. rest[..i], .. rest[(i + 1)..]]).Select(tail => (double[])[first, .. tail]));
        var observed = Definitions.Rc(x, y)!.Value;
        var exact = Orders(y).Average(order => Definitions.Rc(x, order) >= observed - 1e-12 ? 1.0 : 0);

        var result = Screen([x], y, new() { Replicates = 200_000 })[0];

        Assert.Equal(exact, result.PValue!.Value, 4 * Math.Sqrt(exact / 200_000));
    }

    [Fact]
    public void A_bootstrap_agrees_with_all_patterns_of_signs()
    {
        double[] x = [0.3, 1.9, -1.2, 4.1, 0.8, 2.2, -0.4, 3.3, 9.5],
            y = [2, 3, 1, 9, 5, 4, 6, 8, 7];
        var mean = x.Average();
        double[] all =
        [
            .. Enumerable
                .Range(0, 512)
                .Select(signs => Definitions.Rc(Column(9, i => mean + ((1 - (2 * (signs >> i & 1))) * (x[i] - mean))), y)!.Value)
                .Order(),
        ];
        var exact = all.Average(utility => utility >= Definitions.Rc(x, y) - 1e-12 ? 1.0 : 0);

        var result = Screen(
            [x],
            y,
            new()
            {
                Inference = InferenceMethod.WildBootstrap,
                Replicates = 200_000,
                Alpha = 0.1,
            }
        )[0];

        Assert.Equal(exact, result.PValue!.Value, 4 * Math.Sqrt(exact / 200_000));
        Assert.InRange(result.CriticalValue!.Value, all[458] - 1e-12, all[462] + 1e-12);
    }

    [Fact]
    public void A_feature_stops_at_its_twentieth_exceedance()
    {
        var random = new Random(3);

        var results = Screen(Columns(200, 50, _ => random.Normal()), Column(50, _ => random.Normal()), new());

        Assert.All(results.Where(result => result.Replicates < 999), result => Assert.Equal(20.0 / result.Replicates, result.PValue));
        Assert.InRange(results.Count(result => result.Replicates < 999), 185, 200);
    }

    [Fact]
    public void Q_values_are_those_of_R()
    {
        double[] values = [0.01, 0.04, double.NaN, 0.03, 0.9, 0.04];

        BenjaminiHochberg.Adjust(values);

        // p.adjust(c(0.01, 0.04, NA, 0.03, 0.9, 0.04), "BH")
        Assert.Equal([0.05, 0.05, double.NaN, 0.05, 0.9, 0.05], values.Select(q => Math.Round(q, 12)));
    }

    [Fact]
    public void A_run_closes_at_a_change_of_value_and_a_short_remainder_joins_the_last()
    {
        double[] z = [1, 2, 3, 4, 5, 5, 5, 6, 7, 8, 9, 10, 11, 12, 13];

        Assert.Equal([7, 8], ExposureRuns.Form(z.Length, [], [z]).Select(run => run.Length));
    }

    [Fact]
    public void Draws_that_are_split_among_workers_stop_where_they_would_have_undivided()
    {
        var random = new Random(4);
        const int N = 40;
        var y = Column(N, _ => random.Normal());
        double[][] features =
        [
            .. Enumerable.Range(0, 12).Select(k => Column(N, i => Math.Round(((0.4 + (0.06 * k)) * y[i]) + random.Normal(), 1))),
            .. Columns(1_200, N, _ => random.Normal()),
        ];
        var run = Screener.RunOf(features, y, new());
        var done = new List<(StageName Stage, ScoreTable Table)>();
        var parts = new ListedParts(done);
        WorkItem? last = null;

        while (Pipeline.Advance(run, parts, new(1), last).Round is { } round)
        {
            // These draws are too cheap to be worth splitting, so they are said to be costly.
            var beginsDraws = round.Items[0].Stage == StageName.Draw && last!.Stage != StageName.Probe;
            var orders = beginsDraws ? DrawStretches.Split([.. round.Items], seconds: 30, new(16)) : round.Items;
            done.AddRange(orders.Select(order => (order.Stage, Pipeline.Work(run, order, new ArraySource(features), default)[0])));
            last = orders[0];
        }

        var split = Pipeline.Rank(run, parts, 0).Results.ToList();
        Assert.Contains(done, part => part.Stage == StageName.Probe);
        Assert.Contains(split, result => result.Replicates > 2_000 && result.Replicates % 1_000 != 999);
        Assert.Equal(Screener.Screen(features, run, threads: 1), split);
    }

    private sealed class ListedParts(List<(StageName Stage, ScoreTable Table)> done) : IParts
    {
        public IEnumerable<ScoreTable> Latest(int place = 0) => [];

        public IEnumerable<ScoreTable> Of(StageName stage, int outcome) =>
            done.Where(part => part.Stage == stage).Select(part => part.Table);
    }
}
