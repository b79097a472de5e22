using static RobustScreening.Engine.Tests.Data;

namespace RobustScreening.Engine.Tests;

/// <summary>What the reference cases cannot show: other sizes, threads, and values at the edges.</summary>
public class ModeratedTests
{
    private static readonly ScreeningOptions Moderated = new() { Method = "moderated" };

    private readonly Random random = new(1);

    private double[][] Noise(int features, int samples) =>
        [
            .. Enumerable
                .Range(0, features)
                .Select(_ => (Level: 8 * random.NextDouble(), Spread: 0.2 + (0.2 * random.NextDouble())))
                .Select(own => Column(samples, _ => own.Level + (own.Spread * random.Normal()))),
        ];

    [Fact]
    public void Threads_change_no_bit_over_several_parts()
    {
        var features = Noise(40_000, 6);
        features[5][1] = double.NaN;
        var y = Column(6, i => i % 2);

        Assert.Equal(Screen(features, y, Moderated, threads: 1), Screen(features, y, Moderated, threads: 7));
    }

    [Fact]
    public void A_wild_cell_neither_makes_a_hit_nor_hides_one()
    {
        var features = Noise(500, 8);
        var y = Column(8, i => i % 2);
        features[0] = Column(8, i => features[0][i] + (3 * y[i]) + (i == 0 ? 12 : 0));
        features[1][3] += 12;

        var (robust, plain) = (Screen(features, y, Moderated), Screen(features, y, Moderated with { Robust = false }));

        Assert.True(robust[0].Selected);
        Assert.InRange(robust[0].Effect!.Value, 2.4, 3.6);
        Assert.False(plain[0].Selected);
        Assert.InRange(robust[1].Effect!.Value, -0.8, 0.8);
        Assert.All(robust[..2], result => Assert.InRange(result.WildCells!.Value, 0.99, 1.1));
    }

    [Fact]
    public void A_thousand_pairs_give_the_mean_of_their_differences()
    {
        var features = Noise(40, 2000);
        var options = Moderated with { Robust = false, Subject = Column(2000, i => i / 2) };

        var results = Screen(features, Column(2000, i => i % 2), options);

        Assert.All(results, result => AssertClose(features[result.Index].Chunk(2).Average(pair => pair[1] - pair[0]), result.Effect, 1e-8));
    }

    [Fact]
    public void A_huge_or_infinite_value_is_a_gap_and_spoils_no_other_feature()
    {
        var features = Noise(100, 8);
        FeatureResult[] With(double value) =>
            Screen([.. features, Column(8, i => i == 2 ? value : features[0][i])], Column(8, i => i % 2), Moderated);

        Assert.All(new[] { 1e200, double.NegativeInfinity }, value =>
            Assert.Equal(With(double.NaN).Select(result => result.PValue), With(value).Select(result => result.PValue))
        );
    }

    [Fact]
    public void A_noisy_sample_alone_loses_weight()
    {
        var features = Noise(500, 8);
        Array.ForEach(features, feature => feature[5] += random.Normal());

        var analysis = Screener.Analyze(features, Column(8, i => i % 2), new() { Method = "auto" });

        Assert.Equal("moderated", analysis.Method);
        Assert.Equal([5], analysis.Samples.Where(sample => sample.Weight < 1).Select(sample => sample.Index));
    }

    [Theory]
    [InlineData(14, 2, "moderated")]
    [InlineData(16, 2, "rank-trend")]
    [InlineData(15, 15, "moderated")]
    [InlineData(16, 16, "rank-trend")]
    public void Auto_goes_by_the_size(int samples, int values, string method) =>
        Assert.Equal(method, Screener.Analyze(Noise(5, samples), Column(samples, i => i % values), new() { Method = "auto" }).Method);

    [Theory]
    [InlineData("moderated")]
    [InlineData("rank-trend")]
    [InlineData("rc")]
    public void Pooling_gives_what_the_sums_give(string method)
    {
        // Sample i lies in the pool i % 16, but for the last two, whose pool is too small.
        const int N = 66;
        var cells = Columns(40, N, i => i % 16 == 3 && random.Next(3) > 0 ? double.NaN : random.Next(9));
        var options = new ScreeningOptions
        {
            Method = method,
            Inference = InferenceMethod.None,
            MinMean = 14,
        };
        static double SumOf(IEnumerable<double> values) => values.Any(double.IsFinite) ? values.Where(double.IsFinite).Sum() : double.NaN;
        double[][] sums = [.. cells.Select(feature => Column(16, pool => SumOf(feature[..64].Where((_, i) => i % 16 == pool))))];

        var pooled = Screen(
            cells,
            Column(N, i => i % 2),
            options with
            {
                Pool = Pooling.Sum,
                MinPooled = 2,
                Subject = Column(N, i => i < 64 ? i % 16 / 2 : 99),
            }
        );

        Assert.InRange(pooled.Length, 10, 39);
        Assert.Equal(Screen(sums, Column(16, i => i % 2), options with { Subject = Column(16, i => i / 2) }), pooled);
    }

    [Fact]
    public void Presence_is_as_uploaded_and_the_response_has_its_own_slope()
    {
        double[] y = [0, 0, 0, 0, 1, 1, 1, 1];
        double[] x = [0, 0, double.NaN, 1, 2, 0, 3, 6];

        var filled = Screen([x], y, new() { Method = "rank-trend", Gaps = GapRule.Mean })[0];
        var skipped = Screen([x], y, new() { Method = "rank-trend" })[0];

        Assert.Equal((0.75, 0.25), (filled.PresentInCase, filled.PresentInReference));

        // Over the seven observed: Σxy − ΣxΣy/7 = 11 − 48/7, and Σx² − (Σx)²/7 = 50 − 144/7.
        AssertClose(29.0 / 206, skipped.ResponseEffect);
    }
}
