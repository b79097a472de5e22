using static RobustScreening.Engine.Tests.Data;

namespace RobustScreening.Engine.Tests;

public class ScreenerTests
{
    private static readonly double[] Y = Column(30, i => i);

    public static TheoryData<string, ScreeningOptions> Refused =>
        new()
        {
            {
                "no method 'spearman'",
                new() { Method = "spearman" }
            },
            {
                "needs 'exposures'",
                new() { Method = "rpc-l2" }
            },
            {
                "would ignore 'exposures'",
                new() { Method = "rc", Exposures = [new(Y)] }
            },
            {
                "would ignore 'tau'",
                new() { Tau = 0.3 }
            },
            {
                "'basisSize' is 3",
                new() { Exposures = [new(Y)], BasisSize = 3 }
            },
            {
                "only one of",
                new() { Top = 3, Fdr = 0.1 }
            },
            {
                "needs p-values",
                new() { Fdr = 0.1, Inference = InferenceMethod.None }
            },
            {
                "'inference.replicates' is 0",
                new() { Replicates = 0 }
            },
            {
                "explain the response wholly",
                new() { Exposures = [new(Y)] }
            },
            {
                "needs 35",
                new() { Exposures = [new(Y, IsCategorical: true)] }
            },
            {
                "has 3 values",
                new() { Exposures = [new([1, 2, 3])] }
            },
        };

    [Theory]
    [MemberData(nameof(Refused), DisableDiscoveryEnumeration = true)]
    public void Bad_options_are_refused_by_name(string complaint, ScreeningOptions options) =>
        Assert.Contains(complaint, Assert.Throws<ScreeningException>(() => Screener.Screen([Y], Y, options)).Message);

    [Fact]
    public void A_constant_response_is_refused() =>
        Assert.Contains("same value", Assert.Throws<ScreeningException>(() => Screener.Screen([Y], Column(30, _ => 1))).Message);

    [Fact]
    public void Equal_utilities_rank_by_position_and_the_default_keeps_n_over_ln_n()
    {
        var results = Screener.Screen([.. Enumerable.Repeat(Y, 20)], Y, NoPValues);

        Assert.Equal(Enumerable.Range(0, 20), results.Select(result => result.Index));
        Assert.Equal(8, results.Count(result => result.Selected));
    }

    [Fact]
    public void Top_variance_looks_only_at_kept_samples_and_finite_values()
    {
        double[][] features =
        [
            Column(30, i => i == 0 ? 1e9 : i % 2),
            Column(30, i => i == 5 ? double.PositiveInfinity : i % 3),
            Y,
            Column(30, i => i % 7),
        ];

        var results = Screener.Screen(features, Column(30, i => i == 0 ? double.NaN : i), NoPValues with { TopVariance = 2 });

        Assert.Equal([2, 3], results.Select(result => result.Index));
    }

    [Fact]
    public void A_cancellation_stops_the_draws()
    {
        using var source = new CancellationTokenSource(50);

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Screener.Screen(Columns(4, 3000, i => i % 97), Column(3000, i => i), new() { Replicates = 9_999_999 }, source.Token)
        );
    }
}
