using System.Globalization;
using RobustScreening.Domain.Datasets;

namespace RobustScreening.Service.Tests.Files;

/// <summary>A large table's numbers are parsed four at once, on several threads.</summary>
public class LargeTableTests
{
    private const int Rows = 12_000;
    private const int Samples = 37;

    private static readonly UploadOptions Turned = new() { Layout = Layout.SamplesInColumns };
    private readonly Random random = new(1);

    [Theory]
    [InlineData(',', null)]
    [InlineData('\t', null)]
    [InlineData(',', "-7")]
    public void Every_spelling_of_a_number_reads_as_the_runtime_reads_it(char delimiter, string? missing)
    {
        string Digits(int count) => string.Concat(Enumerable.Range(0, count).Select(_ => random.Next(10)));
        string[] odd = ["", "NA", "5.", ".5", "-.25", "+3", "1e-5", " 7", "-0", "99999999", "-9999999.", "0.12345678901234567", "-7"];
        var cells = Cells(() =>
            random.Next(25) == 0
                ? random.GetItems(odd, 1)[0]
                : (random.Next(2) == 0 ? "-" : "")
                    + Digits(random.Next(1, 5))
                    + (random.Next(5) == 0 ? "" : $".{Digits(random.Next(1, 6))}")
        );

        var read = Read.Of(Text(cells, delimiter), options: Turned with { Missing = missing is null ? [] : [missing] });

        var code = missing is null ? double.NaN : -7;
        double Value(string cell) =>
            double.TryParse(cell, CultureInfo.InvariantCulture, out var number) && number != code ? number : double.NaN;
        Assert.Equal(Rows, read.Features.Length);
        Assert.True(cells.SelectMany(row => row).Select(Value).SequenceEqual(read.Features.SelectMany(feature => feature)));
    }

    [Theory]
    [InlineData("1.2.3")]
    [InlineData("1-2")]
    [InlineData("--1")]
    [InlineData("12:30")]
    [InlineData("1/2")]
    [InlineData("1é")]
    public void Text_far_down_is_refused_with_its_place(string text)
    {
        var cells = Cells(() => $"{random.NextDouble():F4}");
        cells[9_000][10] = text;

        Read.AssertRefused(() => Read.Of(Text(cells, ','), options: Turned), "text-in-numbers", "9002", "column 12", text);
    }

    [Fact]
    public void A_mark_that_first_shows_far_down_is_still_doubted()
    {
        var cells = Cells(() => $"{random.Next(900)}");
        cells[9_000][10] = "1.234";

        Read.AssertRefused(() => Read.Of(Text(cells, ';'), options: Turned), "ambiguous-decimal", "line 9002");
    }

    [Fact]
    public void A_short_row_far_down_is_refused()
    {
        var cells = Cells(() => $"{random.Next(900)}");
        cells[9_000] = cells[9_000][1..];

        Read.AssertRefused(() => Read.Of(Text(cells, ','), options: Turned), "ragged-row", "Line 9002");
    }

    private static string[][] Cells(Func<string> cell) =>
        [.. Enumerable.Range(0, Rows).Select(_ => Enumerable.Range(0, Samples).Select(_ => cell()).ToArray())];

    private static string Text(string[][] cells, char delimiter)
    {
        var header = Enumerable.Range(0, Samples).Select(sample => $"s{sample}").Prepend("gene");
        var rows = cells.Select((row, gene) => row.Prepend($"g{gene}")).Prepend(header);
        return string.Join('\n', rows.Select(row => string.Join(delimiter, row)));
    }
}
