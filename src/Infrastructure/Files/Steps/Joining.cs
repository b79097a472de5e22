using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Matrices;
using RobustScreening.Infrastructure.Files.Sheets;

namespace RobustScreening.Infrastructure.Files.Steps;

/// <summary>Joins the sample sheet to what a reader gave.</summary>
internal static class Joining
{
    /// <param name="read">Reads the files. A table takes the sheet's help in finding its layout and its IDs, and comes joined.</param>
    public static (SampleTable, Reading) Read(
        Func<SheetReader?, (SampleTable Table, Reading Reading)> read,
        SheetReader? sheets,
        ReadContext context
    )
    {
        if (sheets is null)
        {
            return read(null);
        }

        try
        {
            var (samples, reading) = read(context.Options.JoinOn is null ? sheets : null);
            if (samples.Join is null)
            {
                samples = (context.Options.JoinOn ?? LibraryListed(samples, sheets)) is { } variable
                    ? DonorJoin.Apply(samples, variable, sheets, context)
                    : ById(samples, sheets, reading.Format == PlinkSet.Format, context);
            }

            return (samples, reading with { SamplesIdColumn = samples.Join!.SheetColumn });
        }
        catch (RefusalException refusal) when (context.Options.JoinOn is null && refusal.Code is "no-matching-ids" or "repeated-id")
        {
            if (OrNone(() => [.. DonorJoin.Remedies(read(null).Table, sheets)]) is not [_, ..] remedies)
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

    /// <summary>A sheet of libraries joins the cells of several sets without being told.</summary>
    private static string? LibraryListed(SampleTable samples, SheetReader sheets)
    {
        var labels = samples.Variables.FirstOrDefault(variable => variable.Name == samples.Library)?.Levels.ToHashSet();
        return
            labels is not null
            && sheets.Read([labels], isPlink: false) is var sheet
            && sheet.MostMatches(labels) > 0
            && sheet.MostMatches(samples.SampleIds!) == 0
            ? samples.Library
            : null;
    }

    private static SampleTable ById(SampleTable samples, SheetReader sheets, bool isPlink, ReadContext context)
    {
        List<IReadOnlyList<string>> spellings = [samples.SampleIds!, .. samples.Aliases];
        var listed = sheets.Read([spellings.SelectMany(names => names).ToHashSet()], isPlink);
        var ids = new IdColumn("", spellings is [var only] ? only : spellings.MaxBy(listed.MostMatches)!) { IsGiven = true };
        var sheet = SheetAlignment.Align(listed, [ids.Ids], null, context);
        var join = SheetJoin.Of(sheet, samples.Samples, [ids], [], context);
        if (isPlink && join.OnlyInSheet > 0)
        {
            PlinkSet.WarnOfShortList(samples.Samples, join.OnlyInSheet, context);
        }

        return samples with
        {
            Join = join,
        };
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
}
