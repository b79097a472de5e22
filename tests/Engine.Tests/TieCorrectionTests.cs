using RobustScreening.Engine.Methods.Ordered;
using RobustScreening.Engine.Numerics.Vectors;
using static RobustScreening.Engine.Tests.Data;

namespace RobustScreening.Engine.Tests;

public class TieCorrectionTests
{
    [Theory]
    [InlineData(40, 1, 1000)]
    [InlineData(40, 12, 3)]
    [InlineData(150, 40, 1000)]
    public void A_draw_that_is_corrected_for_ties_is_RC_of_the_permuted_feature(int n, int ties, int responses)
    {
        var random = new Random(n + ties);
        var options = new ScreeningOptions { Method = "rc" };
        var samples = ((OrderedFit)Screener.RunOf([Column(n, i => i)], Column(n, _ => random.Next(responses)), options).Fit(0)).Samples;
        var untied = Column(n, i => i + 1);
        var ranks = Column(n, i => i + 1);
        foreach (var place in random.GetItems(samples.Positions[..^1], ties).OrderDescending())
        {
            ranks[place] = ranks[place + 1];
        }

        var shuffles = new Shuffles(samples);
        shuffles.Restrict(samples.Positions);
        shuffles.Draw(0);
        double[] Utilities(double[] feature)
        {
            var cells = new double[n * Lanes.Features];
            shuffles.Apply(feature, cells);
            return Column(Lanes.Features, lane =>
                Definitions.Rc(Column(n, i => cells[(i * Lanes.Features) + lane]), samples.Response)!.Value
            );
        }

        var corrected = Utilities(untied);
        var places = new int[TieCorrection.MostTied];
        var correction = new TieCorrection(n);
        correction.Meet(shuffles, Array.ConvertAll(samples.Response, y => samples.Response.Count(other => other <= y)));
        correction.Apply(ranks, places.AsSpan(0, TieCorrection.ListTied(ranks, places)!.Value), corrected);

        Assert.NotEqual(Utilities(untied), corrected);
        Assert.All(Utilities(ranks).Zip(corrected), pair => AssertClose(pair.First, pair.Second));
    }
}
