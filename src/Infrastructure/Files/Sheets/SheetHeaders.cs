using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Producers;
using RobustScreening.Infrastructure.Files.Tables;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Sheets;

/// <summary>Finds a sample sheet's header, and what its producer declares of its columns.</summary>
internal static class SheetHeaders
{
    private static readonly string[] QiimeIds = ["#SampleID", "#Sample ID", "#OTUID", "#OTU ID"];
    private static readonly string[] CBioPortalTypes = ["STRING", "NUMBER", "BOOLEAN"];
    private static readonly string[] InsdcMissing = ["not applicable", "missing", "not collected", "not provided", "restricted access"];

    /// <param name="sides">Some of the table's names, along each of its sides.</param>
    public static RowTable Open(RowSource source, IReadOnlyList<IReadOnlySet<string>> sides, bool isPlink)
    {
        var top = TopRow.Read(source.Open);
        var table = Illumina(source, top) ?? Qiime(source, top) ?? CBioPortal(source, top) ?? Plain(source, sides, isPlink);
        table.IsPlink |= isPlink || table.Header is ["FID" or "#FID", "IID", ..] or ["#IID", ..];
        return table;
    }

    /// <summary>The samples are in the section [Data], or since version 2 in [BCLConvert_Data].</summary>
    private static RowTable? Illumina(RowSource source, List<TopRow> top)
    {
        static bool IsSection(string cell) => cell is ['[', .., ']'];
        static bool IsData(string cell) => cell.ToUpperInvariant() is "[DATA]" or "[BCLCONVERT_DATA]";
        if (top is not [var first, ..] || !IsSection(first.First.Split(',')[0]))
        {
            return null;
        }

        // Sections of different widths hide the delimiter.
        var commas = first.First.Contains(',', StringComparison.Ordinal) || top.TrueForAll(row => row.Cells.Length == 1);
        source = commas && source.WithDelimiter is not null ? source.WithDelimiter(',') : source;
        using var row = source.Open();
        while (row.Read() && !IsData(row.Text(0))) { }

        if (!row.Read())
        {
            return null;
        }

        var header = row.Texts();
        var table = source.Table(header[..(Array.FindLastIndex(header, name => name != "") + 1)], row.Line);
        while (row.Read() && !IsSection(row.Text(0))) { }

        var end = IsSection(row.Text(0)) ? row.Line : long.MaxValue;
        table.RowRules.Add(later => later.Line >= end);
        source.Context.Understand("It is an Illumina sample sheet, of which the section with the samples was read.");
        return table;
    }

    private static RowTable? Qiime(RowSource source, List<TopRow> top)
    {
        static bool IsDirective(string cell) => cell.StartsWith("#q2:", StringComparison.OrdinalIgnoreCase);
        var directive = top.FindIndex(row => IsDirective(row.First));
        var header =
            directive > 0
                ? top[directive - 1]
                : top.Find(row => row.Cells.Length > 1 && QiimeIds.Contains(row.Cells[0], StringComparer.OrdinalIgnoreCase));
        if (header is null)
        {
            return null;
        }

        var table = source.Table(header.Whole(source.Open), header.Line);
        table.RowRules.Add(row => IsDirective(row.Text(0)));
        var types = top.Find(row => row.First.Equals("#q2:types", StringComparison.OrdinalIgnoreCase));
        Declare(table, types?.Whole(source.Open) ?? [], "categorical");
        table.OwnMissing.AddRange(top.Exists(row => IsDirective(row.First) && row.Cells.Contains("INSDC:missing")) ? InsdcMissing : []);
        return table;
    }

    private static RowTable? CBioPortal(RowSource source, List<TopRow> top)
    {
        static bool IsTypes(TopRow row) =>
            row.First.StartsWith('#')
            && row.Cells.Length > 1
            && row.Cells.All(cell => cell == "" || CBioPortalTypes.Contains(cell.TrimStart('#'), StringComparer.OrdinalIgnoreCase));
        if (top.Find(IsTypes) is not { } types || top.Find(row => row.Line > types.Line && !row.First.StartsWith('#')) is not { } header)
        {
            return null;
        }

        var table = source.Table(header.Whole(source.Open), header.Line);
        Declare(table, types.Whole(source.Open), "STRING");
        return table;
    }

    private static void Declare(RowTable table, string[] types, string text)
    {
        foreach (
            var (name, _) in table.Header.Zip(types).Skip(1).Where(column => column.Second.Equals(text, StringComparison.OrdinalIgnoreCase))
        )
        {
            table.DeclaredText.Add(name);
            table.Context.Understand("Declared to be labels", name);
        }
    }

    private static RowTable Plain(RowSource source, IReadOnlyList<IReadOnlySet<string>> sides, bool isPlink)
    {
        var table = source.Table();
        var header = table.Header;
        var parser = table.Parser;
        var corner = table.Corner(20, 3);
        int Matches(int column, IReadOnlySet<string> names) => corner.Count(row => row[column] != "" && names.Contains(row[column]));
        var firstColumns = Enumerable.Range(0, Math.Min(3, header.Length)).ToList();
        bool IsAlongHeader(IReadOnlySet<string> names) =>
            header.Skip(1).Count(names.Contains) is > 1 and var found && 2 * found >= Math.Min(header.Length - 1, names.Count);
        if (sides.Any(IsAlongHeader) && !sides.Any(names => firstColumns.Exists(column => Matches(column, names) > 0)))
        {
            return Turn(table);
        }

        // The columns whose header is one more of their IDs.
        var idColumns = firstColumns.FindAll(column =>
            header[column] != ""
            && !ColumnNames.IsSampleId(header[column])
            && sides.Any(names => names.Contains(header[column]) && 2 * Matches(column, names) > corner.Count)
        );

        var isPhenotypes =
            isPlink && header is [_, _, .., var last] && !header.Any(ColumnNames.IsSampleId) && parser.Parse(last, out _) != CellKind.Text;
        if (!isPhenotypes && idColumns.Count == 0)
        {
            return table;
        }

        // These are the names that PLINK and R give to the columns of a file without a header.
        var isFamily = header.Length > 2 && source.Delimiter is ' ' or '\t' && (isPhenotypes || idColumns.Contains(1));
        string[] given = isFamily
            ? ["FID", "IID", .. header.Skip(2).Select((_, k) => $"PHENO{k + 1}")]
            : [.. header.Select((_, k) => $"V{k + 1}")];
        source.Context.Understand($"It has no header, so its columns are called {FirstFew(given)}.");
        return source.Table(given, table.HeaderLine - 1);
    }

    private static RowTable Turn(RowTable table)
    {
        List<string[]> rows = [table.Header, .. table.Body().Select(row => row.Texts())];
        string[] header = [table.Header[0] == "" ? "id" : table.Header[0], .. rows.Skip(1).Select(row => row[0])];
        var turned = Enumerable.Range(1, table.Header.Length - 1).Select(column => rows.Select(row => row[column]));
        table.Context.Understand("It has its samples in columns.");
        return new RowTable(table.Format, header, () => new ListedRows(turned, table.Context), 0, table.Context)
        {
            Delimiter = table.Delimiter,
            Sheet = table.Sheet,
        };
    }
}
