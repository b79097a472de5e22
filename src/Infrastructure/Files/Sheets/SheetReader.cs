using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Formats;
using RobustScreening.Infrastructure.Files.Producers;
using RobustScreening.Infrastructure.Files.Samples;

namespace RobustScreening.Infrastructure.Files.Sheets;

/// <summary>Reads a sample sheet, whichever way round it is, with or without a header.</summary>
internal sealed class SheetReader(TempFile file, ReadContext outer)
{
    private const string Place = "sample sheet";

    private readonly ReadContext context = outer.Own(
        new ReadContext(outer.Options.ForSheet(), outer.Limits, outer.Cancellation)
        {
            Used = outer.Used,
            DelimiterOption = "samplesDelimiter",
        }
    );

    /// <summary>The cells of its first rows, which may name a table's columns.</summary>
    public HashSet<string> FirstCells()
    {
        var cells = new HashSet<string>();
        using var scratch = new ReadContext(context.Options, context.Limits, context.Cancellation);
        try
        {
            TableFormats.Open(Content.Of(file.OpenRead, scratch), scratch, source =>
            {
                cells.UnionWith(TopRow.Read(source.Open).SelectMany(row => row.Cells));
                return source.Table([], 0);
            });
        }
        catch (RefusalException)
        {
            // Reading it in earnest says what is wrong.
        }

        return cells;
    }

    /// <param name="sides">Some of the table's names, along each of its sides.</param>
    /// <param name="isPlink">Whether the table is one of PLINK's.</param>
    public SampleSheet Read(IReadOnlyList<IReadOnlySet<string>> sides, bool isPlink)
    {
        try
        {
            return outer.Within(Place, context, () => ReadWithin(sides, isPlink));
        }
        catch (RefusalException refusal)
        {
            throw new RefusalException(refusal.Kind, refusal.Code, refusal.Message)
            {
                Remedies = [.. refusal.Remedies.Select(ForSheet).OfType<Remedy>()],
            };
        }
    }

    // A remedy for the sheet must not change how the table is read.
    private static Remedy? ForSheet(Remedy remedy) =>
        remedy.Options.Select(option => option.Key).ToList() switch
        {
            ["decimal"] => Remedy.Set(remedy.Description, "samplesDecimal", $"{remedy.Options["decimal"]}"),
            var options => options.Intersect(["decimal", "skip", "keep", "sheet"]).Any() ? null : remedy,
        };

    private SampleSheet ReadWithin(IReadOnlyList<IReadOnlySet<string>> sides, bool isPlink)
    {
        var content = Content.Of(file.OpenRead, context);
        if (Cls.TryRead(content, context) is { } classes)
        {
            return new SampleSheet([], classes, null);
        }

        var table = TableFormats.Open(content, context, source => SheetHeaders.Open(source, sides, isPlink));
        if (table.Header.Length > ReadContext.MostTextColumns)
        {
            throw RefusalException.TooLarge(
                "too-many-variables",
                $"It has over {ReadContext.MostTextColumns:N0} columns. A sheet has a row for each sample; the parts 'file' and 'samples' may be swapped."
            );
        }

        var chosen = outer.Options.SamplesIdColumn is { } name ? table.Header[table.Find("samplesIdColumn", name)] : null;
        context.Used.Note("samplesIdColumn");
        context.Used.Note("samplesDecimal");
        var grid = table.ReadBody(null, []);
        int[] used = [.. Enumerable.Range(0, table.Header.Length).Where(column => table.Header[column] != "" || !grid.IsEmpty(column))];
        NameChecks.RefuseShiftedHeader(table, grid, used);
        var sheet = new SampleSheet(
            [.. used.Select(column => new IdColumn(table.Header[column], table.Text(grid, column)))],
            [.. used.Select(column => new Variable(table.Header[column], null, [.. table.Cells(grid, column)]))],
            chosen
        )
        {
            HoldsText = [.. used.Select(column => grid.TextCount(column) > 0)],
            AfterJoin = variables =>
                outer.Within(Place, context, () =>
                    variables.Select(joined => table.ToVariable(joined.Name, joined.Labels!.Select(label => label ?? ""))).ToList()
                ),
        };
        return WithoutTwins(sheet);
    }

    private SampleSheet WithoutTwins(SampleSheet sheet)
    {
        var rows = Enumerable
            .Range(0, sheet.Columns is [var first, ..] ? first.Ids.Count : 0)
            .ToLookup(row => string.Join('\u001F', sheet.Columns.Select(column => column.Ids[row])));
        foreach (var same in rows.Where(same => same.Count() > 1))
        {
            context.Understand("Rows that stand twice, alike in every cell, count once", sheet.Columns[0].Ids[same.First()]);
        }

        return sheet.Columns.Count == 0 || rows.Count == sheet.Columns[0].Ids.Count
            ? sheet
            : sheet.Take([.. rows.Select(same => same.First())]);
    }
}
