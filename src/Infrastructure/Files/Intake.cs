using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Formats;
using RobustScreening.Infrastructure.Files.Samples;
using RobustScreening.Infrastructure.Files.Tables;

namespace RobustScreening.Infrastructure.Files;

/// <summary>From an uploaded file, and perhaps its sample sheet, to samples, features and variables.</summary>
internal static class Intake
{
    /// <summary>The table can be read until the context is disposed, which also holds the warnings.</summary>
    public static (SampleTable Table, Reading Reading) Read(TempFile file, TempFile? sheetFile, ReadContext context)
    {
        var table = TableFormats.Open(Content.Of(file, context), context);
        if (context.Options.Sheet is not null && table.Sheet is null)
        {
            throw RefusalException.Invalid(
                "unknown-sheet",
                "The option 'sheet' is given, but the file is no workbook. Leave it out; a sample sheet goes in the part 'samples'."
            );
        }

        var sheet = sheetFile is null ? null : SampleSheet.Read(sheetFile, table);
        var layout = ChooseLayout(table, sheet);
        var samples = layout == Layout.SamplesInRows ? SamplesInRows.Read(table, sheet) : SamplesInColumns.Read(table, sheet);
        CheckSize(samples, table);
        NameChecks.WarnOfFeatureNames(samples.FeatureNames, context);
        if (context.Encoding == "windows-1252")
        {
            context.Warn("code-page", "The text is not UTF-8, and was read as Windows-1252. If names look wrong, save the file as UTF-8.");
        }

        var reading = new Reading(
            table.Format,
            layout,
            context.Compression,
            context.Encoding,
            table.Delimiter?.ToString(),
            table.Delimiter is null ? null : table.DecimalMark?.ToString(),
            table.Sheet,
            samples.NameColumn,
            samples.Join?.SheetColumn,
            context.Skipped
        );
        return (samples with { Variables = MergeVariables(samples, context) }, reading);
    }

    private static Layout ChooseLayout(Table table, SampleSheet? sheet)
    {
        var asked = table.Context.Options.Layout;
        if (asked is not null && table.FixedLayout is not null && asked != table.FixedLayout)
        {
            throw RefusalException.Invalid(
                "wrong-layout",
                $"The option 'layout' contradicts the file's format, {table.Format}, which settles it. Leave the option out."
            );
        }

        if ((asked ?? table.FixedLayout) is { } settled)
        {
            return settled;
        }

        if (sheet is null || sheet.Columns.Count == 0)
        {
            // CLS files go with GSEA's tables, which have their samples in columns.
            return sheet is null ? Layout.SamplesInRows : Layout.SamplesInColumns;
        }

        var (names, listed) = (table.FirstNames, sheet.Columns[0].Ids.Count);
        var acrossShare = (double)sheet.MostMatches(table.Header) / Math.Min(table.Header.Length - 1, listed);
        var downShare = (double)sheet.MostMatches(names) / Math.Max(1, Math.Min(names.Count, listed));
        if (acrossShare > 0.5 && downShare > 0.5)
        {
            throw RefusalException.Invalid(
                "ambiguous-layout",
                "The sample sheet's IDs match both the table's header and its first column. "
                    + "Set 'layout' to 'samples-in-rows' or 'samples-in-columns'."
            );
        }

        // Where nothing matches, the header's near misses still tell which way round the message should be.
        var isNearAcross =
            acrossShare == 0
            && downShare == 0
            && sheet.Columns.Take(3).Any(column => !column.IsRowNumbers && NearMatches.Explain(table.Header, column.Ids) is not null);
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
                    + "Code its values as numbers, or set 'delimiter', 'decimal' or 'missing'."
            );
        }
    }

    /// <summary>The sheet's variables, then the table's own. A name must say which one it means, so a second use is numbered.</summary>
    private static List<Variable> MergeVariables(SampleTable samples, ReadContext context)
    {
        var merged = new OrderedDictionary<string, Variable>();
        foreach (var variable in (samples.Join?.Variables ?? []).Concat(samples.Variables))
        {
            if (merged.GetValueOrDefault(variable.Name)?.HasSameValues(variable) == true)
            {
                continue;
            }

            var name = variable.Name;
            for (var copy = 2; merged.ContainsKey(name); copy++)
            {
                name = $"{variable.Name} ({copy})";
            }

            merged[name] = variable with { Name = name };
        }

        string[] renamed =
        [
            .. merged.Keys.Except((samples.Join?.Variables ?? []).Concat(samples.Variables).Select(variable => variable.Name)),
        ];
        if (renamed.Length > 0)
        {
            context.Warn(
                "repeated-variable-names",
                "Variables with different values share a name. "
                    + $"The first keeps it, the sample sheet going first; the others are now {Wording.FirstFew(renamed)}."
            );
        }

        if (samples.FeatureNames.Where(merged.ContainsKey).Distinct().ToList() is { Count: > 0 } both)
        {
            context.Warn(
                "variable-named-as-feature",
                $"Some names are both a variable's and a feature's: {Wording.FirstFew(both)}. As a response or an exposure, they mean the variable."
            );
        }

        return [.. merged.Values];
    }
}
