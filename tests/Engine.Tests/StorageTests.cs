using RobustScreening.Engine.Data;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Samples;
using RobustScreening.Engine.Stages;
using static RobustScreening.Engine.Tests.Data;

namespace RobustScreening.Engine.Tests;

/// <summary>Neither the form of a block nor the company of other outcomes may change a bit of a result.</summary>
public class StorageTests
{
    // Enough for samples to be grouped into rows.
    private const int N = 530;

    private readonly Random random = new(1);

    public static TheoryData<string> Methods => [.. Screener.Methods];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Dense_sparse_and_two_bit_blocks_give_the_same_results(string method)
    {
        double[] shares = [0.03, 0.2, 0.45, 0.9, 0];
        double[][] features =
        [
            .. shares.Select(share => Column(N, _ => random.NextDouble() < share ? random.Next(1, 3) : 0)),
            random.Awkward(N, 4),
        ];
        var sex = Column(N, _ => random.Next(2));
        var y = Column(N, i => random.Next(2) * (1 + features[1][i]));
        var needsExposures = MethodCatalog.Find(method)!.NeedsExposures;
        var plain = new ScreeningOptions
        {
            Method = method,
            Exposures = needsExposures ? [new(sex)] : [],
            Inference = MethodCatalog.Find(method)!.Inferences[0] == InferenceMethod.Analytic ? null : InferenceMethod.None,
        };
        int[] order = [.. Enumerable.Range(0, N)];
        random.Shuffle(order);

        foreach (
            var question in new Question[]
            {
                new(y, plain),
                new(y, plain with { Log2 = true, MinPresent = 0.1, OmitSamples = [3], Gaps = GapRule.Mean }) { Order = order },
            }
        )
        {
            var expected = Results(() => new ArraySource(features), features.Length, question)[0];
            Assert.Contains(expected, result => result.Mean > 0);
            Assert.All(Blocks(features), block => Assert.Equal(expected, Results(() => new OneBlock(block), features.Length, question)[0]));
        }
    }

    [Theory]
    [InlineData("rank-trend", 0)]
    [InlineData("rank-shape", 1)]
    [InlineData("rank-trend", 3)]
    [InlineData("rank-shape", 3)]
    [InlineData("rc", 0)]
    [InlineData("rpc-l2", 1)]
    public void A_batch_equals_its_members(string method, int exposures)
    {
        double[][] features = [.. Enumerable.Range(0, 40).Select(kind => random.Awkward(N, kind))];
        var classes = Column(N, _ => random.Next(4));
        Exposure[] all = [new(Column(N, _ => random.Next(2))), new(Column(N, _ => random.Normal())), new(Column(N, _ => random.Normal()))];
        var options = new ScreeningOptions
        {
            Method = method,
            Exposures = all[..exposures],
            Inference = InferenceMethod.Analytic,
        };
        Question[] members =
        [
            .. Enumerable.Range(0, 4).Select(label => new Question(classes, options with { Compare = new([label]) })),
            .. Columns(2, N, _ => random.Heavy()).Select(response => new Question(response, options)),
            new(Column(N, _ => random.Next(3)), options),
        ];

        var together = Results(() => new ArraySource(features), features.Length, members);

        Assert.All(members, (member, k) => Assert.Equal(Results(() => new ArraySource(features), features.Length, member)[0], together[k]));
    }

    [Fact]
    public void A_ranking_of_several_windows_is_one_order()
    {
        const int Count = (2 * Ranking.WindowLength) + 17;
        var utilities = Column(Count, _ => random.Next(100) == 0 ? double.NaN : random.Next(50_000));
        var parts = Sequence
            .Evenly(Count, 7)
            .Select(cut =>
            {
                var part = new ScoreTable(Sequence.Range(cut.First, cut.Count));
                utilities.AsSpan(cut.First, cut.Count).CopyTo(part.Of(Engine.Results.Columns.Utility));
                return part;
            });

        var ranking = new Ranking(parts, Count, Count, NoPValues);

        int[] expected = [.. Enumerable.Range(0, Count).OrderByDescending(index => utilities[index])];
        var ranks = ranking.RanksByIndex;
        Assert.True(expected.SequenceEqual(ranking.Windows(piece => () => piece).SelectMany(window => window.Indexes)));
        Assert.True(expected.Select(index => ranks[index]).SequenceEqual(Enumerable.Range(1, Count)));
    }

    private static FeatureResult[][] Results(Func<IFeatureSource> open, int features, params Question[] questions) =>
        Array.ConvertAll(new LocalRunner(open, 1, default).Screen(MethodCatalog.Start(questions, new(features, N))), ranking =>
            ranking.Results.ToArray()
        );

    private static IEnumerable<PackedBlock> Blocks(double[][] features)
    {
        double[] cells = [.. features.SelectMany(feature => feature)];
        var dense = new byte[CellCodec.MostBytes(cells.Length)];
        var twoBits = new byte[dense.Length];
        var sparse = new SparseCodec.Builder();
        CellCodec.Encode(cells, dense);
        Assert.True(GenotypeCodec.TryEncode(cells, N, twoBits, out _));
        Array.ForEach(features, feature => sparse.Add(feature));
        return new[] { dense, twoBits, sparse.Encode() }.Select(bytes => new PackedBlock(bytes, 0, N));
    }

    private sealed class OneBlock(FeatureBlock block) : IFeatureSource
    {
        public FeatureBlock BlockOf(int index) => block;

        public string Describe(int index) => $"{index}";

        public void Dispose() { }
    }
}
