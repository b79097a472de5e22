using System.Security.Cryptography;
using System.Text;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Formats;
using RobustScreening.Infrastructure.Files.Matrices;
using RobustScreening.Infrastructure.Files.Samples;
using RobustScreening.Infrastructure.Files.Sheets;
using RobustScreening.Infrastructure.Files.Tables;

namespace RobustScreening.Infrastructure.Files;

/// <summary>An upload's files, on disk.</summary>
/// <param name="Tables">One table, or the files of one matrix.</param>
internal sealed record UploadedFiles(IReadOnlyList<ReceivedFile> Tables, ReceivedFile? Samples = null, ReceivedFile? Features = null)
{
    public IReadOnlyList<SourceFile> Described =>
        [
            .. Tables.Select(file => new SourceFile("file", file.Name, file.Sha256)),
            .. Samples is null ? [] : new[] { new SourceFile("samples", Samples.Name, Samples.Sha256) },
            .. Features is null ? [] : new[] { new SourceFile("features", Features.Name, Features.Sha256) },
        ];

    /// <summary>Of several files, the hash of their hashes in order, so that the order of the parts does not count.</summary>
    public string Sha256 =>
        Tables is [var only]
            ? only.Sha256
            : Convert.ToHexStringLower(
                SHA256.HashData(Encoding.ASCII.GetBytes(string.Concat(Tables.Select(file => file.Sha256).Order(StringComparer.Ordinal))))
            );
}

/// <summary>From an upload's files to samples, features and variables.</summary>
internal static class Intake
{
    /// <summary>The table can be read until the context is disposed, which also holds the warnings.</summary>
    public static (SampleTable Table, Reading Reading) Read(UploadedFiles files, ReadContext context)
    {
        var sheets = files.Samples is null ? null : new SheetReader(files.Samples.Bytes, context);
        var members = Archives.Unpack(files.Tables, context);
        var (samples, reading) = ReadJoined(members, sheets, context);
        RefuseUnusedOptions(reading, context);
        NameChecks.WarnOfFeatureNames(samples.FeatureNames, context);

        var more = files.Features is null ? [] : FeatureSheet.Read(files.Features.Bytes, samples, context);
        samples = samples with
        {
            SampleIds = samples.Join?.BareIds is { } bare
                ? [.. samples.SampleIds!.Select(id => bare.GetValueOrDefault(id, id))]
                : samples.SampleIds,
            Variables = MergeVariables(samples, context),
            Annotations = Named([.. samples.Annotations, .. more]),
        };
        CodePages.Warn(context);
        context.Used.WarnOfUnused(context);
        return (
            samples,
            reading with
            {
                Understood = context.Understood,
                Annotations = [.. samples.Annotations.Select(annotation => annotation.Name)],
                Alternatives = context.Alternatives,
                Files = files.Described,
                Options = context.Options.AsGiven(),
            }
        );
    }

    private static (SampleTable, Reading) ReadJoined(List<Member> members, SheetReader? sheets, ReadContext context)
    {
        var through = context.Options.JoinOn;
        var matrix = MatrixFormats.TryRead(members, context);
        (SampleTable Table, Reading Reading) ReadWith(SheetReader? sheet) =>
            matrix is null ? ReadTable(Archives.Only(members), sheet, context) : WithSheet(matrix, sheet, context);
        if (through is not null && sheets is not null)
        {
            var (alone, reading) = ReadWith(null);
            var joined = DonorJoin.Apply(alone, through, sheets, context);
            return (joined, reading with { SamplesIdColumn = joined.Join!.SheetColumn });
        }

        try
        {
            return ReadWith(sheets);
        }
        catch (RefusalException refusal) when (sheets is not null && refusal.Code is "no-matching-ids" or "repeated-id")
        {
            if (OrNone(() => [.. DonorJoin.Remedies(ReadWith(null).Table, sheets)]) is not [_, ..] remedies)
            {
                throw;
            }

            throw RefusalException.Invalid(
                refusal.Code,
                $"{refusal.Message} If the sheet has a row for each donor or library, name that variable in 'joinOn'.",
                [.. remedies, .. refusal.Remedies]
            );
        }
    }

    private static Remedy[] OrNone(Func<Remedy[]> find)
    {
        try
        {
            return find();
        }
        catch (RefusalException)
        {
            return [];
        }
    }

    private static (SampleTable, Reading) WithSheet(Matrix matrix, SheetReader? sheets, ReadContext context)
    {
        var samples = matrix.Table;
        if (sheets is not null)
        {
            var ids = new IdColumn("", samples.SampleIds!) { IsGiven = true };
            var sheet = SheetAlignment.Align(
                sheets.Read([ids.Ids.ToHashSet()], matrix.Format == PlinkSet.Format),
                [ids.Ids],
                null,
                context
            );
            samples = samples with { Join = SheetJoin.Of(sheet, samples.Samples, [ids], [], context) };
        }

        if (matrix.Format == PlinkSet.Format && samples.Join?.OnlyInSheet > 0)
        {
            PlinkSet.WarnOfShortList(samples.Samples, samples.Join.OnlyInSheet, context);
        }

        return (
            samples,
            new Reading(
                matrix.Format,
                matrix.Layout,
                context.Compression,
                null,
                null,
                null,
                null,
                samples.NameColumn,
                samples.Join?.SheetColumn,
                context.Skipped
            )
        );
    }

    private static (SampleTable, Reading) ReadTable(Member file, SheetReader? sheets, ReadContext context)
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

    private static void RefuseUnusedOptions(Reading reading, ReadContext context)
    {
        Layers.RefuseUnused(context);
        if (context.Options.Sheet is not null && reading.Sheet is null)
        {
            throw RefusalException.Invalid(
                "unknown-sheet",
                "The option 'sheet' is given, but the file is no workbook. Leave it out; a sample sheet goes in the part 'samples'.",
                Remedy.Set("Leave it out.", "sheet", (string?)null)
            );
        }
    }

    /// <summary>An annotation's name is a key in JSON, so a second use is numbered.</summary>
    private static List<Annotation> Named(List<Annotation> annotations) =>
        [
            .. annotations.Select(
                (annotation, place) =>
                    annotations.Take(place).Count(other => other.Name == annotation.Name) is > 0 and var before
                        ? annotation with
                        {
                            Name = $"{annotation.Name} ({before + 1})",
                        }
                        : annotation
            ),
        ];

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

    /// <summary>The sheet's variables, then the table's own. A name must say which one it means, so a second use is numbered.</summary>
    private static List<Variable> MergeVariables(SampleTable samples, ReadContext context)
    {
        var merged = new OrderedDictionary<string, Variable>();
        foreach (
            var variable in (samples.Join?.Variables ?? [])
                .Concat(samples.Variables)
                .Select(variable => LabelSpellings.Settle(variable, context))
        )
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
