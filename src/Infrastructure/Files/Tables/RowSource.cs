using RobustScreening.Infrastructure.Files.Cells;

namespace RobustScreening.Infrastructure.Files.Tables;

/// <summary>Delimited text or a worksheet, before its header is known.</summary>
internal sealed record RowSource(string Format, Func<Rows> Open, ReadContext Context)
{
    public char? Delimiter { get; init; }

    public string? Sheet { get; init; }

    /// <summary>For delimited text, the same rows split by another delimiter.</summary>
    public Func<char, RowSource>? WithDelimiter { get; init; }

    /// <param name="headerLine">The body starts after it.</param>
    public RowTable Table(string[] header, long headerLine) =>
        new(Format, header, Open, headerLine, Context) { Delimiter = Delimiter, Sheet = Sheet };

    public RowTable Table()
    {
        var (header, line) = HeaderFinder.Find(Open, Context);
        return Table(header, line);
    }
}
