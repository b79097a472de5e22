using RobustScreening.Domain.Datasets;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Sheets;

/// <summary>Rewrites a sheet's IDs as the table spells them, so that all that follows can join on equal IDs.</summary>
internal static class SheetAlignment
{
    private const int MostColumns = 20;

    /// <param name="axes">Each list of the table's names that could be its samples'.</param>
    /// <param name="undecorate">The table's producer's own rule.</param>
    public static SampleSheet Align(
        SampleSheet sheet,
        IEnumerable<IReadOnlyList<string>> axes,
        Func<string, string>? undecorate,
        ReadContext context
    )
    {
        List<IReadOnlyList<string>> all = [.. axes];
        var rule = context.Options.MatchIds;
        sheet = FamilyIds.Align(sheet, all);
        if (rule is null && all.Exists(ids => sheet.MostMatches(ids) > 0))
        {
            return sheet;
        }

        var columns = Enumerable.Range(0, sheet.Columns.Count).Where(column => sheet.MayHoldIds(column)).Take(MostColumns);
        var found =
            from ids in all
            from column in columns
            select (Column: column, Pairs: Pair(rule, ids, sheet.Columns[column].Ids, undecorate));
        if (found.OrderByDescending(way => way.Pairs.Count).FirstOrDefault() is not { Pairs.Count: > 0 } best)
        {
            return sheet;
        }

        if (best.Pairs.FirstOrDefault(pair => pair.Key != pair.Value) is { Key: not null } example)
        {
            context.Used.Note("matchIds");
            var how = rule is null ? "without what a program added to them" : "as the option 'matchIds' says";
            context.Understand($"The samples' names were joined {how}: {Quote(example.Key)} is {Quote(example.Value)}.");
        }

        WarnOfSharedRows(best.Pairs, context);
        return Respell(sheet, best.Column, best.Pairs) with { BareIds = rule is null ? best.Pairs : null };
    }

    /// <summary>Two columns of one run, with different figures, would pass for two samples.</summary>
    private static void WarnOfSharedRows(Dictionary<string, string> pairs, ReadContext context)
    {
        var rows = pairs.ToLookup(pair => pair.Value, pair => pair.Key);
        if (rows.FirstOrDefault(row => row.Count() > 1) is { } shared)
        {
            context.Warn(
                "sheet-row-shared",
                $"Several samples were joined to one row of the sheet, such as {FirstFew([.. shared])} to {Quote(shared.Key)}. "
                    + "If they come from one patient, name the sheet's IDs as the 'subject'. If they are different figures of one sample, keep only one kind in the table."
            );
        }
    }

    private static Dictionary<string, string> Pair(
        IdMatch? rule,
        IReadOnlyList<string> table,
        IReadOnlyList<string> sheet,
        Func<string, string>? undecorate
    )
    {
        var own = undecorate ?? (id => id);
        Dictionary<string, string> Through(Func<string, string> step, Func<IReadOnlyList<string>, Dictionary<string, string>> pair)
        {
            var single = table
                .Distinct()
                .ToLookup(step)
                .Where(same => same.Count() == 1)
                .ToDictionary(same => same.Key, same => same.First());
            return pair([.. single.Keys]).ToDictionary(found => single[found.Key], found => found.Value);
        }

        var listed = sheet.Where(id => id != "").Distinct().ToLookup(id => id);
        var bare = sheet.Where(id => id != "").Distinct().ToLookup(NearMatches.Bare);
        Dictionary<string, string> In(ILookup<string, string> partners, IReadOnlyList<string> ids) =>
            ids.Where(id => partners[id].Count() == 1).ToDictionary(id => id, id => partners[id].First());
        Dictionary<string, string>[] ways = rule is { } kind
            ? [NearMatches.Pair(kind, table, sheet), Through(id => NearMatches.Bare(own(id)), ids => NearMatches.Pair(kind, ids, sheet))]
            : [Through(own, ids => In(listed, ids)), Through(id => NearMatches.Bare(own(id)), ids => In(bare, ids))];
        return ways.MaxBy(pairs => pairs.Count)!;
    }

    /// <summary>A row that is the partner of several samples comes once for each.</summary>
    private static SampleSheet Respell(SampleSheet sheet, int column, Dictionary<string, string> pairs)
    {
        var key = sheet.Columns[column];
        var partners = pairs.ToLookup(pair => pair.Value, pair => pair.Key);
        List<(int Row, string Id)> rows =
        [
            .. key.Ids.SelectMany((id, row) => partners[id].DefaultIfEmpty(id).Select(spelt => (row, spelt))),
        ];
        var taken = sheet.Take([.. rows.Select(row => row.Row)]);
        var respelt = key with { Ids = rows.ConvertAll(row => row.Id) };

        // Where a patient's row serves several samples, its own ID stays as a variable, to be named as the subject.
        var isShared = rows.Count > key.Ids.Count;
        return taken with
        {
            Columns =
            [
                .. taken.Columns.Select((other, place) => place == column ? respelt : other),
                .. isShared ? [taken.Columns[column] with { Name = $"{key.Name} (as listed)" }] : Array.Empty<IdColumn>(),
            ],
            Variables = [.. taken.Variables, .. isShared ? [taken.Variables[column]] : Array.Empty<Variable>()],
            ChosenColumn = key.Name,
        };
    }
}
