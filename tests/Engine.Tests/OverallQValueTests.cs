using RobustScreening.Engine.Data;
using RobustScreening.Engine.Results;

namespace RobustScreening.Engine.Tests;

public class OverallQValueTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(50, 0.5)]
    [InlineData(100_000, 0)]
    [InlineData(100_000, 0.02)]
    [InlineData(100_000, 1)]
    public void They_are_Benjamini_and_Hochbergs_over_all_parts(int tests, double shareTrue)
    {
        var random = new Random(tests);
        var pValues = Data.Column(tests, _ => random.NextDouble() < shareTrue ? Math.Pow(random.NextDouble(), 12)
            : random.Next(10) == 0 ? random.Next(1, 65) / 64.0
            : random.NextDouble());
        var table = new ScoreTable(Sequence.Range(0, tests));
        pValues.CopyTo(table.Of(Columns.PValue), 0);
        Array.Fill(table.Of(Columns.Selected), (byte)1);

        new OverallQValues([.. pValues.Chunk(999)]).AddTo(table);

        var expected = new Dictionary<double, double>();
        var least = 1.0;
        foreach (var (place, p) in pValues.Order().Index().Reverse())
        {
            expected[p] = least = Math.Min(least, p * tests / (place + 1));
        }

        Assert.True(pValues.Select(p => expected[p]).SequenceEqual(table.Of(Columns.OverallQValue)));
    }
}
