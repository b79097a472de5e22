using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Samples;
using RobustScreening.Infrastructure.Files.Tables;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Sheets;

/// <summary>A sample sheet's variables in the order of a table's samples. IDs must be equal to the letter: a wrong join is a false discovery.</summary>
/// <param name="Ids">The table's IDs that were matched; null for a CLS file.</param>
internal sealed record SheetJoin(IdColumn? Ids, string? SheetColumn, IReadOnlyList<Variable> Variables)
{
    public IReadOnlyDictionary<string, string>? BareIds { get; private init; }

    /// <summary>How many of the sheet's IDs the table lacks.</summary>
    public int OnlyInSheet { get; private init; }

    /// <param name="candidates">The table's columns that could hold its IDs, the likeliest first.</param>
    /// <param name="otherAxis">The names along the table's other side, for the message where nothing matches.</param>
    public static SheetJoin Of(
        SampleSheet sheet,
        int samples,
        IReadOnlyList<IdColumn> candidates,
        IReadOnlyList<string> otherAxis,
        ReadContext context
    )
    {
        if (sheet.Columns.Count == 0)
        {
            return
                sheet.Variables.FirstOrDefault(variable => (variable.Numbers?.Length ?? variable.Labels!.Length) != samples) is { } misfit
                ? throw RefusalException.Invalid(
                    "wrong-count",
                    $"The CLS file has {misfit.Numbers?.Length ?? misfit.Labels!.Length} samples, but the table has {samples}. "
                        + "They are joined by position, so the counts must agree."
                )
                : new SheetJoin(null, null, sheet.Variables);
        }

        // Row numbers match any other small numbers, so they count only in a table with no other IDs.
        List<IdColumn> real = [.. candidates.Where(candidate => !candidate.IsRowNumbers)];
        var usable =
            real.Count > 0 && (real.Exists(candidate => candidate.IsNamedAsIds) || candidates[0].IsSmallNumbers) ? real : candidates;
        var ids = usable
            .OrderBy(candidate => candidate.IsSmallNumbers && !candidate.IsNamedAsIds)
            .FirstOrDefault(candidate => sheet.MostMatches(candidate.Ids) > 0)
            ?? throw NoMatch(sheet, usable.Count > 0 ? usable[0].Ids : [], otherAxis, context);
        RefuseRepeats(ids.Ids);
        (sheet, var column) = RepeatedRows.Merge(sheet, ChooseColumn(sheet, ids), context);
        var key = sheet.Columns[column];
        ChanceMatches.Check(ids, candidates, key, sheet, context);

        if (ids.Ids.Contains(key.Name) && key.Name != "" && !key.Ids.Contains(key.Name))
        {
            throw RefusalException.Invalid(
                "no-header",
                $"The sample sheet's first line holds the sample {Quote(key.Name)}, so it has no header. Add a line that names its columns."
            );
        }

        var places = Places(ids, key);
        WarnOfUnmatched(ids.Ids, key, sheet, context);
        return new SheetJoin(
            ids,
            key.Name,
            sheet.AfterJoin([
                .. sheet.Variables.Where((variable, j) => j != column && variable.Name != "").Select(variable => variable.Take(places)),
            ])
        )
        {
            BareIds = sheet.BareIds,
            OnlyInSheet = key.Ids.Where(id => id != "").Except(ids.Ids).Count(),
        };
    }

    private static int[] Places(IdColumn ids, IdColumn key)
    {
        var rows = key.Ids.Index().Where(row => row.Item != "").DistinctBy(row => row.Item).ToDictionary(row => row.Item, row => row.Index);
        return [.. ids.Ids.Select(id => rows.GetValueOrDefault(id, -1))];
    }

    private static int ChooseColumn(SampleSheet sheet, IdColumn ids)
    {
        var set = ids.Ids.ToHashSet();
        var matches = Enumerable.Range(0, sheet.Columns.Count).Select(column => sheet.Matches(column, set)).ToArray();
        var most = matches.Max();
        int[] rivals =
        [
            .. Enumerable
                .Range(0, matches.Length)
                .Where(column => 2 * matches[column] > most)
                .OrderBy(column => sheet.Columns[column].IsRowNumbers)
                .ThenBy(column => sheet.Columns[column] is { IsSmallNumbers: true, IsNamedAsIds: false })
                .ThenByDescending(column => matches[column]),
        ];
        var named = rivals.FirstOrDefault(
            column =>
                !ColumnNames.IsRowCounter(ids.Name) && sheet.Columns[column].Name.Equals(ids.Name, StringComparison.OrdinalIgnoreCase),
            -1
        );
        if (named >= 0)
        {
            return named;
        }

        var places = Places(ids, sheet.Columns[rivals[0]]);
        foreach (
            var rival in rivals
                .Skip(1)
                .Select(column => sheet.Columns[column])
                .Where(rival => !rival.IsRowNumbers || !sheet.Columns[rivals[0]].IsNamedAsIds && !ColumnNames.IsUnnamed(rival.Name))
        )
        {
            if (Places(ids, rival).Zip(places).Any(pair => pair is { First: >= 0, Second: >= 0 } && pair.First != pair.Second))
            {
                throw RefusalException.Invalid(
                    "ambiguous-ids",
                    $"The sample sheet's columns {Quote(sheet.Columns[rivals[0]].Name)} and {Quote(rival.Name)} both match the table's IDs, "
                        + "and pair them differently. Name the right one in 'samplesIdColumn'.",
                    rivals.Select(column => sheet.JoinOn(sheet.Columns[column]))
                );
            }
        }

        return rivals[0];
    }

    private static void RefuseRepeats(IReadOnlyList<string> ids)
    {
        if (NameChecks.Repeated(ids.Where(id => id != "")) is { Count: > 0 } repeated)
        {
            throw RefusalException.Invalid(
                "repeated-id",
                $"The table has the sample ID {FirstFew(repeated)} more than once, "
                    + "so the files cannot be joined. Give each sample one ID of its own."
            );
        }
    }

    private static void WarnOfUnmatched(IReadOnlyList<string> table, IdColumn key, SampleSheet sheet, ReadContext context)
    {
        string[] onlyInTable = [.. table.Except(key.Ids.Where(id => id != ""))];
        string[] onlyInSheet = [.. key.Ids.Except(table.Where(id => id != ""))];
        if (onlyInTable.Length > 0)
        {
            context.Warn(
                "samples-not-in-sheet",
                $"The sample sheet lacks {Count(onlyInTable.Length, "sample")} of the table, "
                    + $"whose variables are therefore missing: {FirstFew(onlyInTable)}."
            );
        }

        if (onlyInSheet.Length > 0)
        {
            context.Warn(
                "samples-not-in-table",
                $"The table lacks {Count(onlyInSheet.Length, "sample")} of the sample sheet: {FirstFew(onlyInSheet)}."
            );
        }

        if (sheet.Near(onlyInTable, key, onlyInSheet) is var (near, remedy))
        {
            context.Warn("ids-nearly-match", $"Some IDs nearly match, and were not joined. {near}", remedy);
        }
    }

    private static RefusalException NoMatch(
        SampleSheet sheet,
        IReadOnlyList<string> ids,
        IReadOnlyList<string> otherAxis,
        ReadContext context
    )
    {
        var columns = sheet.Columns.Where((_, place) => sheet.MayHoldIds(place)).OrderBy(column => column.IsRowNumbers).ToList();
        var near = new[] { ids, otherAxis }
            .SelectMany(axis =>
                columns
                    .Where(column => 2 * column.Ids.Distinct().Count() > column.Ids.Count)
                    .Take(5)
                    .Select(column => sheet.Near(axis, column))
            )
            .FirstOrDefault(found => found is not null);
        var turned = Remedy.Set("Read the table with its samples in columns.", "layout", "samples-in-columns");
        var tableSide = (ids.Count > 0, otherAxis.Count > 0) switch
        {
            (true, true) => $"the table's samples start with {Quote(ids[0])} or, read the other way, {Quote(otherAxis[0])}",
            (true, false) => $"the table's start with {Quote(ids[0])}",
            _ => $"the table has no column of IDs, and its header starts with {Quote(otherAxis is [var first, ..] ? first : "")}",
        };
        return RefusalException.Invalid(
            "no-matching-ids",
            $"No sample ID is in both files: the sheet's start with {Quote(columns is [{ Ids: [var id, ..] }, ..] ? id : "")}, and {tableSide}. "
                + (near?.Text ?? "Give both files the same IDs, or name the table's column in 'idColumn'."),
            near?.Remedy,
            context.Options.Layout is not null && sheet.MostMatches(otherAxis) > 0 ? turned : null
        );
    }
}
