using RobustScreening.Engine.Methods.Rc;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;
using static RobustScreening.Engine.Tests.Data;

namespace RobustScreening.Engine.Tests;

public class RcTests
{
    public static TheoryData<int> Widths => [.. Enum.GetValues<VectorWidth>().Select(width => (int)width)];

    private static IEnumerable<int> Lengths => [.. Enumerable.Range(5, 76), 127, 128, 129, 255, 256, 257, 520];

    private static double[] Response(Random random, int n, int kind) => Column(n, i => (kind % 4) switch
            {
                0 => random.Normal(),
                1 => i < 2 ? i : random.Next(2),
                2 => i < 2 ? i : random.Next(n),
                _ => i < 2 ? i : random.Next(9),
            });

    [Theory]
    [MemberData(nameof(Widths))]
    public void Every_width_equals_the_definition_at_every_small_length(int width)
    {
        var random = new Random(1);
        foreach (var (n, kind) in Lengths.SelectMany(n => Enumerable.Range(0, 4).Select(kind => (n, kind))))
        {
            // The first eight fill a batch with genotypes, which take a path of their own.
            double[][] features = [.. Enumerable.Range(0, 19).Select(j => random.Awkward(n, j < 8 ? 2 + (2 * (j % 2)) : j))];
            var y = Response(random, n, kind);

            foreach (var result in Screen(features, y, width: (VectorWidth)width))
            {
                AssertClose(Definitions.Rc(features[result.Index], y), result.Utility);
                AssertClose(Definitions.Spearman(features[result.Index], y), result.Spearman);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Draws_equal_the_definition_at_every_small_length(int width)
    {
        var random = new Random(2);
        var (kernel, ranks, sums) = (IRcKernel.Create((VectorWidth)width, 520), new ResponseRanks(520), new double[Lanes.Features]);
        foreach (var (n, kind) in Lengths.SelectMany(n => Enumerable.Range(0, 4).Select(kind => (n, kind))))
        {
            double[] y = [.. Response(random, n, kind).Order()];
            var cells = Column(n * Lanes.Features, i => 1 + random.Next(i % 2 == 0 ? (2 * n) + 1 : 3));
            ranks.Read(y);

            kernel.ScoreRanks(cells, ranks, sums);

            for (var lane = 0; lane < Lanes.Features; lane++)
            {
                AssertClose(Definitions.Rc(Column(n, i => cells[(i * Lanes.Features) + lane]), y) ?? 0, sums[lane] / n);
            }
        }
    }

    [Theory]
    [InlineData("rc", 3000)]
    [InlineData("rc", 32_767)]
    [InlineData("rpc-l2", 3000)]
    [InlineData("rpc-l1", 700)]
    public void Widths_give_the_same_bits(string method, int n)
    {
        var random = new Random(3);
        double[][] features = [.. Enumerable.Range(0, 10).Select(kind => random.Awkward(n, kind))];
        var y = Response(random, n, 2);
        var options = new ScreeningOptions
        {
            Method = method,
            Replicates = 8,
            Exposures = method == "rc" ? [] : [new(Column(n, _ => random.Next(40)))],
        };

        var scalar = Screen(features, y, options, VectorWidth.Scalar);

        Assert.All(Enum.GetValues<VectorWidth>(), width => Assert.Equal(scalar, Screen(features, y, options, width)));
    }

    [Fact]
    public void The_symmetric_form_is_the_mean_over_four_reflections_and_ignores_direction()
    {
        var random = new Random(4);
        var options = NoPValues with { Symmetric = true };
        for (var n = 20; n < 44; n++)
        {
            double[][] features = [.. Enumerable.Range(0, 10).Select(kind => random.Awkward(n, kind))];
            var y = Response(random, n, n);

            var results = Screen(features, y, options);

            Assert.All(results, result => AssertClose(Definitions.SymmetricRc(features[result.Index], y), result.Utility));
            Assert.Equal(
                results.Select(result => result.Utility),
                Screen(features, Definitions.Negated(y), options).Select(result => result.Utility)
            );
        }
    }

    [Fact]
    public void A_rising_transform_changes_nothing()
    {
        var random = new Random(5);
        double[][] features = [.. Columns(8, 150, _ => random.Next(3)), .. Columns(9, 150, _ => Math.Round(random.Normal(), 2))];
        var y = Column(150, _ => Math.Round(random.Normal(), 2));

        static IEnumerable<FeatureResult> Ranked(double[][] features, double[] y) =>
            Screen(features, y).Select(result => result with { Mean = null, Effect = null, StandardError = null, ResponseEffect = null });

        var plain = Ranked(features, y);

        Assert.Equal(plain, Ranked([.. features.Select(x => Array.ConvertAll(x, Math.Exp))], y));
        Assert.Equal(plain, Ranked(features, Array.ConvertAll(y, value => (value * value * value) - 7)));
    }

    [Fact]
    public void Seventy_thousand_samples_do_not_overflow()
    {
        const int N = 70_000;
        var y = Column(N, i => i);

        var results = Screen([y, Definitions.Negated(y)], y);

        // For x = y every term but the last is 1. For x = −y, c = 1 and a = n + 1 − b.
        var falling =
            Enumerable.Range(2, N - 2).Sum(b => Math.Pow(N - ((N + 1.0 - b) * b), 2) / ((N + 1.0 - b) * (b - 1) * b * (N - b))) / N;
        AssertClose((N - 1.0) / N, results[0].Utility);
        AssertClose(falling, results[1].Utility);
        Assert.Equal([1.0, -1.0], results.Select(result => result.Spearman!.Value));
    }

    [Theory]
    [InlineData("rc", 32_768)]
    [InlineData("rc", 70_001)]
    [InlineData("rpc-l2", 33_000)]
    public void With_wide_keys_the_vector_path_gives_the_bits_of_the_scalar_one(string method, int n)
    {
        var random = new Random(n);
        double[][] features =
        [
            .. Enumerable.Range(0, 10).Select(kind => random.Awkward(n, kind)),
            Column(n, _ => Math.Exp(8 * random.Normal())),
            Column(n, _ => 1e9 + random.Normal()),
            Column(n, i => i % 3 == 0 ? random.Normal() : double.NaN),
            Column(n, i => i % 1000 == 1 ? random.Normal() * 1e-7 : 0),
            Column(n, i => (i / 2) + (i % 2 * 1e-7)),
            Column(n, i => (i / 2) + (i % 2 * 1e-4)),
        ];
        var y = random.Awkward(n, n % 2);
        var options = new ScreeningOptions
        {
            Method = method,
            Replicates = 3,
            Exposures = method == "rc" ? [] : [new(Column(n, i => i / 2 % 3))],
        };

        Assert.Equal(Screen(features, y, options, VectorWidth.Scalar), Screen(features, y, options));
    }
}
