namespace RobustScreening.Infrastructure.Files.Tables;

/// <summary>The rows and columns of any table that are no data: counters, and those that the option <c>skip</c> names.</summary>
internal static class NonData
{
    private const string Counters = "Left out as counters of reads that went to no feature";
    public const string Skipped = "Left out as asked";

    public static void Mark(Table table)
    {
        var context = table.Context;
        var skip = context.Options.Skip.ToHashSet();
        bool Takes(string name) =>
            (skip.Contains(name) && LeavesOut(Skipped, name, context))
            || (ColumnNames.IsCounter(name) && LeavesOut(Counters, name, context));

        // The pattern is dear, and a header can have millions of names.
        static bool MayBeCounter(ReadOnlySpan<char> name) => name.Length >= 8 && !char.IsAsciiDigit(name[^1]);
        table.LeftOut.UnionWith(
            Enumerable
                .Range(1, table.Header.Length - 1)
                .Where(column => (skip.Count > 0 || MayBeCounter(table.Header[column])) && Takes(table.Header[column]))
        );
        if (table is RowTable { PromisedRows: null } rows)
        {
            rows.RowRules.Insert(0, row =>
            {
                var name = row.Text(table.NameColumn ?? 0);
                return (skip.Count > 0 || MayBeCounter(name)) && Takes(name);
            });
        }
    }

    /// <summary>Says why, unless the option <c>keep</c> wants it after all.</summary>
    public static bool LeavesOut(string reason, string name, ReadContext context)
    {
        var isKept = context.Keeps(name);
        if (!isKept)
        {
            context.Understand(reason, name);
            context.Used.Note("skip", name);
        }

        return !isKept;
    }
}
