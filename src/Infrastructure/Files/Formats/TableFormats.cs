using System.Text;
using RobustScreening.Domain;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Producers;
using RobustScreening.Infrastructure.Files.Tables;
using RobustScreening.Infrastructure.Files.Workbooks;

namespace RobustScreening.Infrastructure.Files.Formats;

/// <summary>Tells a file's format from its bytes, and opens it as a table.</summary>
internal static class TableFormats
{
    /// <param name="sheetIds">A sample sheet's cells.</param>
    public static Table OpenMatrix(Content content, IReadOnlySet<string> sheetIds, ReadContext context)
    {
        var table = Open(content, context, source => ProducedTable.TryOpen(source, sheetIds) ?? OpenPlain(source));
        NonData.Mark(table);
        return table;
    }

    /// <param name="findTable">For delimited text and worksheets, which leave their header to be found.</param>
    public static Table Open(Content content, ReadContext context, Func<RowSource, Table> findTable)
    {
        if (content.Kind == ContentKind.Parquet)
        {
            return ParquetTable.Open(content.Open(), context);
        }

        if (content.Kind == ContentKind.Workbook)
        {
            return findTable(OpenWorkbook(content, context));
        }

        var head = Encoding.Latin1.GetString(Content.Head(content.Open)).TrimStart(' ', '\r', '\n', '"');
        var isGeo =
            head.StartsWith("!Series_", StringComparison.OrdinalIgnoreCase) || head.StartsWith("!Sample_", StringComparison.Ordinal);
        var delimiter = context.Options.Delimiter ?? (isGeo ? '\t' : Delimiters.Detect(content.Open, context));
        context.Used.Note(context.DelimiterOption);
        Rows OpenRows() => new DelimitedRows(content.Open(), delimiter, context);
        if (isGeo)
        {
            return GeoSeriesMatrix.Open(OpenRows, context);
        }

        if (Gct.IsStart(head))
        {
            return Gct.Open(OpenRows, delimiter, context);
        }

        return findTable(Delimited(content, delimiter, context));
    }

    private static RowSource Delimited(Content content, char delimiter, ReadContext context)
    {
        var format = delimiter switch
        {
            ',' or ';' => "csv",
            '\t' => "tsv",
            _ => "text",
        };
        return new RowSource(format, () => new DelimitedRows(content.Open(), delimiter, context), context)
        {
            Delimiter = delimiter,
            WithDelimiter = other => Delimited(content, other, context),
        };
    }

    private static RowTable OpenPlain(RowSource source)
    {
        var options = source.Context.Options;
        if (options is { FeatureColumn: null, ValueColumn: null })
        {
            return LabelRows.Open(source);
        }

        var table = source.Table();
        return options is { FeatureColumn: { } feature, ValueColumn: { } value }
            ? LongTable.Turn(table, options.IdColumn ?? table.Header[0], feature, value)
            : throw RefusalException.Invalid("invalid-option", "A long table needs both of the options 'featureColumn' and 'valueColumn'.");
    }

    private static RowSource OpenWorkbook(Content content, ReadContext context)
    {
        var workbook = new Workbook(content.Open, context);
        if (workbook.Sheets.Count > 1 && context.Options.Sheet is null)
        {
            context.Skip($"{Wording.Count(workbook.Sheets.Count - 1, "other sheet")}; the option 'sheet' chooses one");
            context.OtherSheets =
            [
                .. workbook
                    .Sheets.Except([workbook.Sheet])
                    .Take(20)
                    .Select(sheet => Remedy.Set($"Read the sheet {Wording.Quote(sheet.Name)}.", "sheet", sheet.Name)),
            ];
        }

        return new RowSource("xlsx", () => new WorksheetRows(workbook, context), context) { Sheet = workbook.Sheet.Name };
    }
}
