using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Sheets;
using RobustScreening.Infrastructure.Files.Tables;

namespace RobustScreening.Infrastructure.Files.Samples;

/// <summary>Reads a table with a row for each feature: numeric columns are samples, and text columns annotate the features.</summary>
internal static class SamplesInColumns
{
    public static SampleTable Read(Table table, SampleSheet? sheet)
    {
        var context = table.Context;
        var header = table.Header;
        if (header.Length - ReadContext.MostTextColumns > context.Limits.Samples)
        {
            throw FileRefusals.TooManySamples(context.Limits);
        }

        int[] possible = [.. Enumerable.Range(0, header.Length).Where(column => !table.LeftOut.Contains(column))];
        sheet = sheet is null
            ? null
            : SheetAlignment.Align(
                sheet,
                [
                    [.. possible.Except(table.Annotations).Select(column => header[column])],
                ],
                table.Undecorate,
                context
            );
        var inHeader = header.ToHashSet();
        HashSet<string> listed =
        [
            .. sheet
                ?.Columns.Where((_, column) => sheet.Matches(column, inHeader) > 0)
                .SelectMany(column => column.Ids)
                .Where(id => id != "")
                ?? [],
        ];
        var givenNames = context.Options.IdColumn is { } name ? table.Find("idColumn", name) : table.NameColumn;
        var grid = table.ReadBody(Layout.SamplesInColumns, [givenNames ?? 0]);
        int[] used = [.. possible.Where(column => (header[column] != "" || !grid.IsEmpty(column)) && !IsQuality(table, column, listed))];
        NameChecks.RefuseShiftedHeader(table, grid, used);
        var nameColumn = givenNames ?? FindNames(table, grid, used, listed);

        bool IsSample(int column) =>
            !table.Annotations.Contains(column)
            && !context.Options.Text.Contains(header[column])
            && (
                listed.Contains(header[column])
                || !(
                    grid.IsMostlyText(column)
                    || ColumnNames.IsAnnotation(header[column])
                    || ColumnNames.IsSummary(header[column])
                    || (sheet is { Columns.Count: > 0 } && grid.TextCount(column) > 0)
                )
            );
        var kinds = NameChecks
            .Named(table, grid, used.Where(column => column != nameColumn && (column != used[0] || !ColumnNames.IsUnnamed(header[column]))))
            .ToLookup(IsSample);
        int[] all = [.. kinds[true]];
        int[] samples = Array.ConvertAll(
            Twins.Without(Array.ConvertAll(all, column => header[column]), grid.Rows, place => grid.Column(all[place]), context),
            place => all[place]
        );
        RefuseSpoiltSamples(table, grid, kinds[false], samples);
        foreach (var column in kinds[false])
        {
            context.Skip($"{table.Describe(column)}: annotates the features");
            context.Used.Note("text", header[column]);
        }

        var ids = new IdColumn("", Array.ConvertAll(samples, column => header[column])) { IsGiven = true };
        var join = sheet is null ? null : SheetJoin.Of(sheet, samples.Length, [ids], [], context);
        NameChecks.RefuseStrayText(table, grid, samples, areFeatures: false);
        if (join?.Ids is null)
        {
            NameChecks.CheckHeaderIsNames(
                table,
                samples,
                hasCornerName: givenNames is not null || nameColumn is { } corner && IsCornerName(header[corner])
            );
            if (NameChecks.Repeated(ids.Ids) is { Count: > 0 } repeated)
            {
                context.Warn(
                    "repeated-sample-ids",
                    $"Several samples share an ID: {Wording.FirstFew(repeated)}. Each column counts as a sample of its own."
                );
            }
        }

        var labelRows = table.SampleAnnotations.Concat(grid.TextRows.Select(cells => (Name: cells[nameColumn ?? 0], Cells: cells)));
        List<Variable> variables = [.. labelRows.Select(row => table.ToVariable(row.Name, samples.Select(column => row.Cells[column])))];
        if (grid.TextRows.Count > 0)
        {
            context.Warn(
                "text-rows",
                $"Some rows hold mostly text, and are variables, not features: {Wording.FirstFew([.. grid.TextRows.Select(cells => cells[nameColumn ?? 0])])}. "
                    + "If that text means a missing value, name it in the option 'missing'.",
                TextRowRemedies(table, grid, samples)
            );
        }

        return new SampleTable(
            samples.Length,
            sheet is null && table.Undecorate is { } bare && NameChecks.Repeated(ids.Ids.Select(bare)) is []
                ? [.. ids.Ids.Select(bare)]
                : ids.Ids,
            FeatureNames(table, grid, nameColumn, kinds[false]),
            DenseBlocks.Of(samples.Length, grid.Rows, (first, count, into) =>
                grid.ReadRows([.. Enumerable.Range(first, count)], samples, into)
            )
        )
        {
            Variables = variables,
            Annotations = ReadAnnotations(table, grid, [.. kinds[false].Where(column => !ColumnNames.IsSummary(header[column]))]),
            NameColumn = nameColumn is null ? null : header[nameColumn.Value],
            Join = join,
        };
    }

    private static bool IsQuality(Table table, int column, HashSet<string> listed) =>
        column > 0
        && !listed.Contains(table.Header[column])
        && ColumnNames.IsQuality(table.Header[column])
        && NonData.LeavesOut("Left out as figures on quality", table.Header[column], table.Context);

    /// <summary>A sample whose values are mostly under a limit must not pass for an annotation.</summary>
    private static void RefuseSpoiltSamples(Table table, Grid grid, IEnumerable<int> annotations, int[] samples)
    {
        bool IsSpoilt(int column) =>
            grid.TextCount(column) > 0
            && grid.Numbers(column) > 0
            && !table.Annotations.Contains(column)
            && !table.Context.Options.Text.Contains(table.Header[column])
            && grid.Texts[column].Kinds.All(Spellings.MayBeBelowLimit);
        int[] spoilt = [.. annotations.Where(IsSpoilt)];
        NameChecks.RefuseStrayText(table, grid, spoilt.Length > 0 ? [.. samples.Concat(spoilt).Order()] : [], areFeatures: false);
    }

    private static List<Remedy> TextRowRemedies(Table table, Grid grid, int[] samples)
    {
        var parser = table.Parser;
        string[] TextsOf(string[] row) =>
            [
                .. samples
                    .Select(column => row[column])
                    .Where(cell => parser.Parse(cell, out _) == CellKind.Text)
                    .Distinct()
                    .Take(StrayText.MostKept),
            ];
        var spoilt = grid.TextRows.Where(row =>
            samples.Any(column => parser.Parse(row[column], out _).HasFlag(CellKind.Number))
            || TextsOf(row).All(text => Spellings.MayBeBelowLimit(text) || Spellings.WithUnit(text) is not null)
        );
        return spoilt.Select(TextsOf).ToList() is [_, ..] texts ? StrayText.Remedies(texts, table.Context.Options) : [];
    }

    private static IReadOnlyList<string> FeatureNames(Table table, Grid grid, int? nameColumn, IEnumerable<int> annotations)
    {
        if (nameColumn is not { } column)
        {
            return [.. Enumerable.Range(1, grid.Rows).Select(row => $"row {row}")];
        }

        var names = table.Text(grid, column);
        foreach (
            var other in table
                .OtherNames.Union(annotations.Where(other => ColumnNames.IsFeatureName(table.Header[other])))
                .Where(_ => names.Any(name => name is "" or "NA"))
        )
        {
            table.Context.Understand("Features without a name are called after", table.Header[other]);
            names = [.. names.Zip(table.Text(grid, other), (name, standIn) => name is "" or "NA" && standIn != "" ? standIn : name)];
        }

        return names;
    }

    private static List<Annotation> ReadAnnotations(Table table, Grid grid, int[] columns)
    {
        columns =
        [
            .. columns.Where(column => !grid.IsEmpty(column)).OrderBy(column => !grid.IsMostlyText(column)).Take(Annotation.Most).Order(),
        ];
        if (table.Context.TryKeep(() => table.KeepText(grid, columns)))
        {
            return [.. columns.Select(column => new Annotation(table.Header[column], table.Text(grid, column)))];
        }

        table.Context.Warn(
            "annotations-dropped",
            "The features' annotations pass the limit on text (Limits:TextBytes), and were not kept."
        );
        return [];
    }

    private static bool IsCornerName(string name) =>
        ColumnNames.IsUnnamed(name) || ColumnNames.IsFeatureName(name) || ColumnNames.IsSampleId(name);

    /// <summary>The first column; but where that is a sample, or only numbers the rows, a column of text further right.</summary>
    private static int? FindNames(Table table, Grid grid, int[] used, HashSet<string> listed)
    {
        int? first = used.Length > 0 ? used[0] : null;
        var text = used.Where(grid.IsMostlyText)
            .OrderBy(column => !ColumnNames.IsFeatureName(table.Header[column]))
            .Cast<int?>()
            .FirstOrDefault();
        if (
            first is { } position
            && !ColumnNames.IsFeatureName(table.Header[position])
            && ColumnNames.IsAnnotation(table.Header[position])
            && text is { } named
            && ColumnNames.IsFeatureName(table.Header[named])
        )
        {
            return named;
        }

        if (first is not { } column || grid.IsMostlyText(column))
        {
            return first;
        }

        var isSample =
            listed.Contains(table.Header[column])
            || (
                !IsCornerName(table.Header[column])
                && ((grid.Kinds[column] & CellKind.Point) != 0 || (text is { } other && IsCornerName(table.Header[other])))
            );
        if (isSample && text is null)
        {
            table.Context.Warn(
                "no-feature-names",
                "The table has no column of feature names, so they are called after their rows. If it has one, name it in 'idColumn'."
            );
        }

        if (isSample)
        {
            return text;
        }

        return IsRowNumbers(table, grid, column, text) ? text ?? column : column;
    }

    // Unnamed numbers may be Entrez IDs, unless they only count the rows or a column of text says that it holds the names.
    private static bool IsRowNumbers(Table table, Grid grid, int column, int? text) =>
        new IdColumn(table.Header[column], table.Text(grid, column)) is { IsRowNumbers: true } numbers
        && (numbers.IsPositions || (numbers.IsSmallNumbers && text is { } names && ColumnNames.IsFeatureName(table.Header[names])));
}
