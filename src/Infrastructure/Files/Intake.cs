using System.Security.Cryptography;
using System.Text;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Matrices;
using RobustScreening.Infrastructure.Files.Samples;
using RobustScreening.Infrastructure.Files.Sheets;
using RobustScreening.Infrastructure.Files.Steps;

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
        var (samples, reading, sheets) = ReadJoined(files, context);
        sheets.WarnOfRest(context);
        RefuseUnusedOptions(reading, context);
        var more = sheets.Features is null ? [] : FeatureSheet.Read(sheets.Features, samples, context);
        samples = Collapsing.Apply(
            Lineages.Split(samples with { Annotations = Named([.. samples.Annotations, .. more]) }, context),
            context
        );
        NameChecks.WarnOfFeatureNames(samples.FeatureNames, context);
        samples = samples with
        {
            SampleIds = samples.Join?.BareIds is { } bare
                ? [.. samples.SampleIds!.Select(id => bare.GetValueOrDefault(id, id))]
                : samples.SampleIds,
            Variables = VariableMerging.Of(samples, context),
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

    /// <summary>A test of whether a label is neither a number nor missing, however those are spelt.</summary>
    public static Func<string, bool> TellsText()
    {
        var parser = new CellParser(null, []);
        return label => parser.Parse(label, out _) == CellKind.Text;
    }

    private static (SampleTable, Reading, LooseSheets) ReadJoined(UploadedFiles files, ReadContext context)
    {
        var members = Archives.Unpack(files.Tables, context);
        (SampleTable, Reading, LooseSheets) Join(Func<SheetReader?, (SampleTable, Reading)> read, LooseSheets sheets)
        {
            var (samples, reading) = Joining.Read(read, sheets.Samples is null ? null : new SheetReader(sheets.Samples, context), context);
            return (samples, reading, sheets);
        }

        if (MatrixFormats.TryRead(members, context) is not { } matrix)
        {
            var (table, beside) = LooseSheets.AmongTables(members, files, context);
            return Join(sheet => TableReader.Read(table, sheet, context), beside);
        }

        var read = new Reading(
            matrix.Format,
            matrix.Layout,
            context.Compression,
            null,
            null,
            null,
            null,
            matrix.Table.NameColumn,
            null,
            context.Skipped
        )
        {
            SampleFiles = matrix.SampleFiles,
        };
        return Join(_ => (matrix.Table, read), LooseSheets.Beside(matrix.Table, matrix.Unused, files, context));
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
}
