using System.Buffers;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Service.Tests;

public class PackedPageTests
{
    [Theory]
    [InlineData(1, 60_000, true)]
    [InlineData(17, 70_000, false)]
    [InlineData(1_000, 60_000, true)]
    [InlineData(1_000, int.MaxValue, false)]
    public void Every_bit_of_a_page_comes_back(int rows, int features, bool hasSquares)
    {
        const int Before = 3;
        var random = new Random(rows);
        var table = new ScoreTable([.. Enumerable.Range(0, Before + rows).Select(_ => random.Next(features))]);
        double[] odd = [double.NaN, -0.0, 0, double.Epsilon, double.MaxValue];
        for (var row = 0; row < table.Count; row++)
        {
            var r = (2 * random.NextDouble()) - 1;
            table.Of(Columns.Spearman)[row] = hasSquares || row % 7 != 0 ? r : double.NaN;
            table.Of(Columns.Utility)[row] = r * r * 441 / 441;
            table.Of(Columns.QValue)[row] = row / 5 / 1e3;
            table.Of(Columns.Effect)[row] = random.GetItems(odd, 1)[0];
            table.Of(Columns.Mean)[row] = 2.5;
            table.Of(Columns.ResponseEffect)[row] = Math.Sign(r) * (1 + (random.NextDouble() / rows));
            table.Of(Columns.Observed)[row] = random.Next(hasSquares ? 0 : -1, 3);
            table.Of(Columns.Selected)[row] = (byte)random.Next(2);
        }

        var bytes = new ArrayBufferWriter<byte>();
        PackedPage.Write(bytes, table, Before, rows, Columns.Published);
        var page = PackedPage.Parse(bytes.WrittenSpan, Columns.Published);

        var expected = table.Take([.. Enumerable.Range(Before, rows)]);
        Assert.Equal(expected.Indexes, page.Indexes);
        Assert.Equal(expected.Present, page.Present);
        Assert.All(expected.Present, column =>
            Assert.Equal(column.Bytes(expected.Cells(column)).ToArray(), column.Bytes(page.Cells(column)).ToArray())
        );
        Assert.True(!hasSquares || bytes.WrittenCount < 200 + (30 * rows), $"It takes {bytes.WrittenCount} bytes.");
    }
}
