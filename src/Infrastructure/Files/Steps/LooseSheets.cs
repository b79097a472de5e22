using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Formats;
using RobustScreening.Infrastructure.Files.Sheets;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Steps;

/// <summary>
/// Sheets that came among the files, and not in parts of their own. They are told by whose names they list.
/// </summary>
/// <param name="Rest">The files that are neither.</param>
internal sealed record LooseSheets(TempFile? Samples, TempFile? Features, List<Member> Rest)
{
    private const int MostTried = 20;

    public static LooseSheets Beside(SampleTable table, List<Member> others, UploadedFiles sent, ReadContext context)
    {
        if (others.Count == 0)
        {
            return new LooseSheets(sent.Samples?.Bytes, sent.Features?.Bytes, []);
        }

        IEnumerable<string> labels = table
            .Variables.Where(variable => variable.Name == table.Library || variable.Name == context.Options.JoinOn)
            .SelectMany(variable => variable.Levels);
        List<HashSet<string>> samples =
        [
            [.. table.SampleIds!],
            [.. labels],
            .. table.Aliases.Select(alias => alias.ToHashSet()),
        ];
        List<HashSet<string>> features =
        [
            [.. table.FeatureNames],
            .. table.Annotations.Where(annotation => annotation.Name == "id").Select(annotation => annotation.Texts.ToHashSet()),
        ];
        return Sort(others, samples, features, sent, context);
    }

    /// <summary>Of several tables, the largest is the matrix, and each other must be a sheet of it.</summary>
    public static (Member Table, LooseSheets Sheets) AmongTables(List<Member> members, UploadedFiles sent, ReadContext context)
    {
        if (members.Count < 2)
        {
            return (Archives.Only(members), new LooseSheets(sent.Samples?.Bytes, sent.Features?.Bytes, []));
        }

        // A sheet with many columns can be the larger file, but a matrix has more numbers. The head of a wide one shows only its names.
        static double ShareOfDigits(byte[] head) => head.Count(letter => char.IsAsciiDigit((char)letter)) / Math.Max(1.0, head.Length);
        var main = members.MaxBy(member =>
            member.Length * (member.Head.Contains((byte)'\n') ? Math.Max(0.2, ShareOfDigits(member.Head)) : 1)
        )!;
        var others = members.FindAll(member => !ReferenceEquals(member, main));
        using var scratch = new ReadContext(context.Options, context.Limits, context.Cancellation);
        var table = main.Naming(() => TableFormats.OpenMatrix(Content.Of(main.Open, scratch), new HashSet<string>(), scratch));
        List<HashSet<string>> across =
        [
            [.. table.Header.Skip(1).Select(table.Undecorate ?? (name => name))],
            [.. table.Header.Skip(1)],
        ];
        List<HashSet<string>> down =
        [
            [.. table.FirstNames(100_000)],
        ];
        var isListedAcross = sent.Samples is { } given
            ? Lists(given.Bytes, across, context)
            : others.Take(MostTried).Any(other => Lists(Copy(other, scratch), across, context));
        var layout = context.Options.Layout
            ?? table.FixedLayout
            ?? (
                isListedAcross
                && !others.Take(MostTried).Any(other => Lists(Copy(other, scratch), down, context) && across[0].Count > down[0].Count)
                    ? Layout.SamplesInColumns
                    : table.LikelyLayout ?? Layout.SamplesInRows
            );
        var sheets =
            layout == Layout.SamplesInColumns ? Sort(others, across, down, sent, context) : Sort(others, down, across, sent, context);
        context.Understand($"{Quote(main.Name)} was taken for the table.");
        return sheets.Rest.Count == 0 ? (main, sheets) : throw Archives.Ambiguous(members);
    }

    public void WarnOfRest(ReadContext context)
    {
        if (Rest.Count > 0)
        {
            Rest.ForEach(member => context.Skip($"the file {Quote(member.Name)}"));
            context.Warn(
                "files-skipped",
                $"These files are no part of the matrix, and were skipped: {FirstFew(Rest.ConvertAll(member => member.Name))}. If one is a sheet, send it as the part 'samples' or 'features', which says what is wrong with it."
            );
        }
    }

    private static LooseSheets Sort(
        List<Member> others,
        List<HashSet<string>> samples,
        List<HashSet<string>> features,
        UploadedFiles sent,
        ReadContext context
    )
    {
        var sheets = new LooseSheets(sent.Samples?.Bytes, sent.Features?.Bytes, [.. others.Skip(MostTried)]);
        foreach (var member in others.Take(MostTried))
        {
            var file = Copy(member, context);
            if (sheets.Samples is null && Lists(file, samples, context, otherAxis: features))
            {
                context.Understand($"{Quote(member.Name)} was taken for the sample sheet.");
                sheets = sheets with { Samples = file };
            }
            else if (sheets.Features is null && !Lists(file, samples, context) && Lists(file, features, context, otherAxis: samples))
            {
                context.Understand($"{Quote(member.Name)} was taken for the sheet of features.");
                sheets = sheets with { Features = file };
            }
            else
            {
                sheets.Rest.Add(member);
            }
        }

        return sheets;
    }

    private static TempFile Copy(Member member, ReadContext context)
    {
        using var stream = member.Open();
        return TempFile.CopyOf(stream, context);
    }

    /// <summary>
    /// Whether one of its columns holds a good part of some list of names. A second matrix does too, but its columns
    /// are many numbers, or are named as those of the first.
    /// </summary>
    private static bool Lists(TempFile file, List<HashSet<string>> names, ReadContext context, List<HashSet<string>>? otherAxis = null)
    {
        const int MostNumericColumns = 100;
        using var scratch = new ReadContext(
            context.Options,
            context.Limits with
            {
                Samples = context.Limits.Features,
            },
            context.Cancellation
        );
        try
        {
            var sheet = new SheetReader(file, scratch).Read([names.SelectMany(list => list).ToHashSet()], isPlink: false);
            var rows = sheet.Columns is [var first, ..] ? first.Ids.Count : 0;
            var isMatrix =
                sheet.HoldsText.Count(holds => !holds) > MostNumericColumns
                || names
                    .Concat(otherAxis ?? [])
                    .Any(list => list.Count > 0 && sheet.Columns.Count(column => list.Contains(column.Name)) > list.Count / 2);
            return rows == 0
                || (!isMatrix && names.Exists(list => list.Count > 0 && 4 * sheet.MostMatches(list) > Math.Min(list.Count, rows)));
        }
        catch (RefusalException)
        {
            return false;
        }
    }
}
