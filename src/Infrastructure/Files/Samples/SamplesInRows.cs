using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Sheets;
using RobustScreening.Infrastructure.Files.Tables;

namespace RobustScreening.Infrastructure.Files.Samples;

/// <summary>Reads a table with a row for each sample: numeric columns are features, and text columns variables.</summary>
internal static class SamplesInRows
{
    public static SampleTable Read(Table table, SampleSheet? sheet)
    {
        var context = table.Context;
        var header = table.Header;
        var givenId = context.Options.IdColumn is { } name ? table.Find("idColumn", name) : table.NameColumn;
        if (header.Length - ReadContext.MostTextColumns > context.Limits.Features)
        {
            throw FileRefusals.TooManyFeatures(context.Limits);
        }

        HashSet<int> asText =
        [
            .. context
                .Options.Text.Where(text => sheet?.Variables.Any(variable => variable.Name == text) != true)
                .Select(text => table.Find("text", text)),
        ];
        int[] likelyIds = IsIdName(header[0]) ? [0] : [];
        var grid = table.ReadBody(Layout.SamplesInRows, [.. asText, .. givenId is { } given ? [given] : likelyIds]);
        int[] used =
        [
            .. Enumerable
                .Range(0, header.Length)
                .Where(column => (header[column] != "" || !grid.IsEmpty(column)) && !table.LeftOut.Contains(column)),
        ];
        if (used.Length == 0)
        {
            throw FileRefusals.NoTable("The table has no names and no values.");
        }

        NameChecks.RefuseShiftedHeader(table, grid, used);
        int[] idColumns = givenId is not null ? [givenId.Value] : [.. IdCandidates(table, grid, used, sheet)];
        List<IdColumn> candidates =
        [
            .. idColumns.Select(column => new IdColumn(header[column], table.Text(grid, column)) { IsGiven = givenId is not null }),
        ];
        int[] numeric = [.. used.Where(column => grid.TextCount(column) == 0).Except(idColumns)];
        var longWays = candidates is [var likeliest, ..]
            ? LongTable.Remedies(table, grid, likeliest, [.. used.Where(grid.IsMostlyText).Except(idColumns)], numeric)
            : [];
        var rows = candidates is [var named, ..]
            ? Twins.Without(named.Ids, numeric.Length, row => Row(grid, row, numeric), context)
            : [.. Enumerable.Range(0, grid.Rows)];
        candidates = candidates.ConvertAll(candidate => candidate with { Ids = Array.ConvertAll(rows, row => candidate.Ids[row]) });
        if (table.IsPlink && Array.FindIndex(header, FamilyIds.IsFamily) is >= 0 and var family && candidates is [var individuals])
        {
            var families = table.Text(grid, family);
            candidates =
            [
                individuals with
                {
                    Ids = FamilyIds.Qualify(Array.ConvertAll(rows, row => families[row]), individuals.Ids, context),
                },
            ];
        }

        var join = sheet is null
            ? null
            : Join(table, sheet, rows.Length, candidates, table.FixedLayout is null ? header[(used[0] + 1)..] : [], longWays);
        var ids = join?.Ids ?? candidates.OrderBy(candidate => candidate.IsRowNumbers).FirstOrDefault();
        int? idColumn = ids is null ? null : idColumns[candidates.FindIndex(candidate => ReferenceEquals(candidate, ids))];

        // Where the IDs are further right, the row names or numbers before them are still no features.
        HashSet<int> counters = [.. used.Where(column => givenId is null && column < idColumn && IsRowNumbers(table, grid, column))];
        bool IsRowNames(int column) =>
            (column == used[0] && IsIdName(header[column]) && !grid.IsMostlyText(column))
            || (counters.Contains(column) && ColumnNames.IsUnnamed(header[column]));

        // Requests written when such labels were not yet the IDs may name them as a variable.
        var staysVariable = sheet is null && counters.Count > 0 && idColumn is { } labels && grid.IsMostlyText(labels);
        var rest = used.Where(column =>
            table.Annotations.Contains(column) || (staysVariable && column == idColumn) || (column != idColumn && !IsRowNames(column))
        );
        var kinds = NameChecks
            .Named(table, grid, rest)
            .ToLookup(column =>
                asText.Contains(column)
                || counters.Contains(column)
                || table.Annotations.Contains(column)
                || grid.IsMostlyText(column)
                || IsNoMeasurement(table, grid, column)
            );
        int[] features = [.. kinds[false]];
        int[] variables = [.. kinds[true]];
        NameChecks.CheckHeaderIsNames(
            table,
            features,
            hasCornerName: givenId is not null || IsIdName(header[used[0]]) || ColumnNames.IsFeatureName(header[used[0]])
        );
        NameChecks.RefuseStrayText(table, grid, features, areFeatures: true);
        if (variables.Length > ReadContext.MostTextColumns)
        {
            NameChecks.RefuseStrayText(table, grid, [.. variables.Where(grid.IsMostlyText).TakeLast(100)], areFeatures: false);
        }

        table.KeepText(grid, variables);
        if (sheet is null && ids is not null)
        {
            var hasLabels = variables.Any(column =>
                !ColumnNames.IsAnnotation(header[column]) && 20 * table.Text(grid, column).Distinct().Count() < rows.Length
            );
            Warn(table, ids, features.Length, hasLabels, longWays);
        }

        if (ids is null && features is [0, _, ..])
        {
            WarnOfNumericIds(table, grid, features);
        }

        return new SampleTable(
            rows.Length,
            ids?.Ids,
            Array.ConvertAll(features, column => header[column]),
            DenseBlocks.Of(rows.Length, features.Length, (first, count, into) =>
                grid.ReadColumns(features.AsSpan(first, count), rows, into)
            )
        )
        {
            Variables = [.. variables.Select(column => table.ToVariable(header[column], table.Cells(grid, column)).Take(rows))],
            Annotations =
            [
                .. table.SampleAnnotations.Select(row => new Annotation(row.Name, Array.ConvertAll(features, column => row.Cells[column]))),
            ],
            NameColumn = ids?.Name,
            Join = join,
        };
    }

    private static bool IsIdName(string name) => ColumnNames.IsUnnamed(name) || ColumnNames.IsSampleId(name);

    private static bool IsRowNumbers(Table table, Grid grid, int column) =>
        ColumnNames.IsRowCounter(table.Header[column]) && new IdColumn(table.Header[column], table.Text(grid, column)).IsRowNumbers;

    /// <summary>The first column where it holds IDs; and for a sheet to match, the other columns that could.</summary>
    private static IEnumerable<int> IdCandidates(Table table, Grid grid, int[] used, SampleSheet? sheet)
    {
        bool IsUnique(int column) => table.Text(grid, column).Distinct().Count() == grid.Rows;
        var first = used[0];

        // Whole numbers with a 'QC1' among them are IDs; measurements with a '<0.01' among them are a mistake.
        var isText =
            grid.IsMostlyText(first)
            || (
                grid.TextCount(first) > 0
                && (grid.Kinds[first] & (CellKind.Point | CellKind.Comma)) == 0
                && char.IsLetter(grid.Texts[first].First[0])
            );
        var matchesSheet =
            sheet is not null
            && table.Text(grid, first) is var cells
            && sheet.MostMatches(cells)
                >= (isText ? 1 : 0.8 * Math.Min(grid.Rows, sheet.Columns is [var any, ..] ? any.Ids.Count : grid.Rows));
        if (
            IsIdName(table.Header[first])
            || ColumnNames.IsFeatureName(table.Header[first]) && isText
            || matchesSheet
            || (ColumnNames.EndsAsId(table.Header[first]) && AreWholeAndUnique(grid, first))
            || (isText && IsUnique(first))
        )
        {
            yield return first;
        }

        var isNumbered = IsRowNumbers(table, grid, first);
        var others = used.Skip(1)
            .Where(column => ColumnNames.IsSampleId(table.Header[column]) || (sheet is not null && grid.IsMostlyText(column)))
            .Take(sheet is not null || isNumbered ? 50 : 0);
        foreach (var column in others.Where(IsUnique))
        {
            // Labels outrank the numbers that a filter left behind, but without a sheet not those that only count the rows.
            var isLeftover = isNumbered && !new IdColumn("", table.Text(grid, first)).IsPositions;
            var outranksNumbers =
                isNumbered
                && ColumnNames.IsSampleId(table.Header[column])
                && (sheet is not null || isLeftover || !grid.IsMostlyText(column));
            if (outranksNumbers || sheet?.MostMatches(table.Text(grid, column)) > 0)
            {
                yield return column;
            }
        }
    }

    private static double[] Row(Grid grid, int row, int[] columns)
    {
        var values = new double[columns.Length];
        grid.ReadRows([row], columns, values);
        return values;
    }

    private static SheetJoin Join(
        Table table,
        SampleSheet sheet,
        int samples,
        List<IdColumn> candidates,
        string[] otherAxis,
        List<Remedy> longWays
    )
    {
        try
        {
            var aligned = SheetAlignment.Align(
                sheet,
                candidates.Where(candidate => !candidate.IsRowNumbers).Take(3).Select(candidate => candidate.Ids),
                table.Undecorate,
                table.Context
            );
            return SheetJoin.Of(aligned, samples, candidates, otherAxis, table.Context);
        }
        catch (RefusalException refusal) when (longWays.Count > 0)
        {
            throw RefusalException.Invalid(
                refusal.Code,
                $"{refusal.Message} If the table has a row for each sample and feature, set 'featureColumn' and 'valueColumn'.",
                longWays
            );
        }
    }

    /// <summary>A total of the other columns, or a date that a spreadsheet saved as its count of days.</summary>
    private static bool IsNoMeasurement(Table table, Grid grid, int column)
    {
        var name = table.Header[column];
        var isTotal = name.Length <= 11 && column == table.Header.Length - 1 && ColumnNames.IsSummary(name);
        var mayBeDate = name.AsSpan().ContainsAny('d', 'D') && ColumnNames.IsDate(name) && grid.Numbers(column) > 0;
        var isDate = mayBeDate && Array.TrueForAll(grid.Column(column), day => day is not (< 1_000 or > 60_000));
        if (!(isTotal || isDate) || table.Context.Keeps(name))
        {
            return false;
        }

        var remedy = Remedy.Set("Screen it as a feature.", "keep", table.Context.Options.Keep.Append(name));
        var what = isDate ? "dates, saved as counts of days" : "a total of the others";
        table.Context.Warn(
            isDate ? "date-column" : "summary-column",
            $"The column {Wording.Quote(name)} looks like {what}, so it is a variable and is not screened.",
            remedy
        );
        return true;
    }

    private static bool AreWholeAndUnique(Grid grid, int column) =>
        grid.Column(column) is var values && Array.TrueForAll(values, double.IsInteger) && values.Distinct().Count() == values.Length;

    private static void WarnOfNumericIds(Table table, Grid grid, int[] features)
    {
        const int FewestRows = 10;
        var values = grid.Column(0);
        var looksLikeIds = values.SequenceEqual(values.Order()) || values.Min() >= 1_000;
        if (grid.Rows >= FewestRows && looksLikeIds && AreWholeAndUnique(grid, 0) && !AreWholeAndUnique(grid, features[1]))
        {
            var message =
                $"The first column, {Wording.Quote(table.Header[0])}, has a different whole number in every row, and was read as a feature. If it holds IDs, name it in 'idColumn'.";
            table.Context.Warn("numbers-like-ids", message, Remedy.Set("Take it for the IDs.", "idColumn", table.Header[0]));
        }
    }

    /// <param name="hasLabels">Whether a column sorts the rows into a few groups, as it does for samples.</param>
    private static void Warn(Table table, IdColumn ids, int features, bool hasLabels, List<Remedy> longWays)
    {
        var context = table.Context;
        var areCells = hasLabels || ColumnNames.IsCell(ids.Name);
        var isLong =
            !areCells
            && ids.Ids.Count >= 1_000
            && ids.Ids.Count > 5 * features
            && (!ColumnNames.IsSampleId(ids.Name) || ids.Name.ToUpperInvariant() is "ID" or "NAME");
        if (longWays.Count > 0)
        {
            context.WarnOf(
                "",
                "table-looks-long",
                "The table's IDs repeat, and each row was read as a sample. If it has a row for each sample and feature, set 'featureColumn' and 'valueColumn'.",
                longWays
            );
        }
        else if ((table.FixedLayout ?? context.Options.Layout) is null && (isLong || ColumnNames.IsFeatureName(ids.Name)))
        {
            context.Warn(
                "layout-looks-turned",
                $"The table was read as {ids.Ids.Count:N0} samples ({Wording.Quote(ids.Ids[0])}, …) of {features:N0} features, but looks turned. "
                    + "If its rows are features, upload it with 'layout=samples-in-columns' or with a sample sheet.",
                Remedy.Set("Read it with its samples in columns.", "layout", "samples-in-columns")
            );
        }
        else if (NameChecks.Repeated(ids.Ids) is { Count: > 0 } repeated)
        {
            context.Warn(
                "repeated-sample-ids",
                $"Several samples share an ID: {Wording.FirstFew(repeated)}. Each row counts as a sample of its own."
            );
        }
    }
}
