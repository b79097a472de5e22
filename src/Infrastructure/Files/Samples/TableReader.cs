using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Formats;
using RobustScreening.Infrastructure.Files.Sheets;
using RobustScreening.Infrastructure.Files.Steps;
using RobustScreening.Infrastructure.Files.Tables;

namespace RobustScreening.Infrastructure.Files.Samples;

/// <summary>Reads one table, whichever way round it is.</summary>
internal static class TableReader
{
    public static (SampleTable, Reading) Read(Member file, SheetReader? sheets, ReadContext context)
    {
        try
        {
            var table = TableFormats.OpenMatrix(Content.Of(file.Open, context), sheets?.FirstCells() ?? [], context);
            var sheet = sheets?.Read(
                [
                    table.Header.Skip(1).Take(100_000).Select(table.Undecorate ?? (name => name)).ToHashSet(),
                    table.FirstNames(10_000).ToHashSet(),
                ],
                table.IsPlink
            );
            var layout = ChooseLayout(table, sheet);
            var samples = layout == Layout.SamplesInRows ? SamplesInRows.Read(table, sheet) : SamplesInColumns.Read(table, sheet);
            CheckSize(samples, table);
            CallCodes.Warn(samples, context);
            var mark = table.Delimiter is null ? null : table.DecimalMark?.ToString();
            return (
                samples,
                new Reading(
                    table.Format,
                    layout,
                    context.Compression,
                    context.Encoding,
                    table.Delimiter?.ToString(),
                    mark,
                    table.Sheet,
                    samples.NameColumn,
                    samples.Join?.SheetColumn,
                    context.Skipped
                )
            );
        }
        catch (RefusalException refusal) when (refusal.Remedies.Count == 0 && context.OtherSheets.Count > 0)
        {
            throw new RefusalException(refusal.Kind, refusal.Code, refusal.Message) { Remedies = context.OtherSheets };
        }
    }

    private static Layout ChooseLayout(Table table, SampleSheet? sheet)
    {
        var asked = table.Context.Options.Layout;
        if (asked is not null && table.FixedLayout is not null && asked != table.FixedLayout)
        {
            throw RefusalException.Invalid(
                "wrong-layout",
                $"The option 'layout' contradicts the file's format, {table.Format}, which settles it. Leave the option out.",
                Remedy.Set("Leave it out.", "layout", (string?)null)
            );
        }

        if ((asked ?? table.FixedLayout) is { } settled)
        {
            return settled;
        }

        if (sheet is null || sheet.Columns.Count == 0)
        {
            // CLS files go with GSEA's tables, which have their samples in columns.
            return sheet is null ? table.LikelyLayout ?? Layout.SamplesInRows : Layout.SamplesInColumns;
        }

        var names = table.FirstNames(20);
        var listed = sheet.Columns[0].Ids.Count;
        var acrossShare = (double)sheet.MostMatches(table.Header) / Math.Min(table.Header.Length - 1, listed);
        var downShare = (double)sheet.MostMatches(names) / Math.Max(1, Math.Min(names.Count, listed));
        if (acrossShare > 0.5 && downShare > 0.5)
        {
            throw RefusalException.Invalid(
                "ambiguous-layout",
                "The sample sheet's IDs match both the table's header and its first column. "
                    + "Set 'layout' to 'samples-in-rows' or 'samples-in-columns'.",
                Remedy.Set("The samples are in rows.", "layout", "samples-in-rows"),
                Remedy.Set("The samples are in columns.", "layout", "samples-in-columns")
            );
        }

        // Where nothing matches, the header's near misses still tell which way round the message should be.
        var isNearAcross =
            acrossShare == 0
            && downShare == 0
            && sheet
                .Columns.Where((column, place) => !column.IsRowNumbers && sheet.MayHoldIds(place))
                .Take(5)
                .Any(column => NearMatches.Find(table.Header, column.Ids) is not null && NearMatches.Find(names, column.Ids) is null);
        return acrossShare > downShare || isNearAcross ? Layout.SamplesInColumns : Layout.SamplesInRows;
    }

    private static void CheckSize(SampleTable samples, Table table)
    {
        var limits = table.Context.Limits;
        if (samples.Samples > limits.Samples || samples.FeatureNames.Count > limits.Features)
        {
            throw samples.Samples > limits.Samples ? FileRefusals.TooManySamples(limits) : FileRefusals.TooManyFeatures(limits);
        }

        if (samples.Samples == 0 || samples.FeatureNames.Count == 0)
        {
            throw RefusalException.Invalid(
                "no-features",
                $"The table has no column of numbers; its header was read as {Wording.FirstFew(table.Header)}. "
                    + "Code its values as numbers, or set 'delimiter', 'decimal' or 'missing'.",
                table.Context.Alternatives.Values.SelectMany(remedies => remedies).DistinctBy(remedy => remedy.Description).Take(5)
            );
        }
    }
}
