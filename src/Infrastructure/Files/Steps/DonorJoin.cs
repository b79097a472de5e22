using RobustScreening.Domain;
using RobustScreening.Infrastructure.Files.Sheets;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Steps;

/// <summary>The option <c>joinOn</c>: a sheet with a row for each donor or library, joined through a variable of the dataset.</summary>
internal static class DonorJoin
{
    public static SampleTable Apply(SampleTable samples, string name, SheetReader sheets, ReadContext context)
    {
        context.Used.Note("joinOn");
        string[] names = [.. samples.Variables.Select(variable => variable.Name)];
        var labels = LabelsOf(samples, name)
            ?? throw RefusalException.Invalid(
                "unknown-column",
                $"The option 'joinOn' names {Quote(name)}, which is no variable of the dataset.{Suggest(name, names)}",
                Nearest(name, names) is { } nearest ? Remedy.Set($"Use {Quote(nearest)}.", "joinOn", nearest) : null
            );
        var donors = new IdColumn(name, [.. labels.OfType<string>().Distinct()]) { IsGiven = true };
        var sheet = SheetAlignment.Align(sheets.Read([donors.Ids.ToHashSet()], isPlink: false), [donors.Ids], null, context);
        var join = SheetJoin.Of(sheet, donors.Ids.Count, [donors], [], context);
        var places = donors.Ids.Index().ToDictionary(donor => donor.Item, donor => donor.Index);
        var rows = Array.ConvertAll(labels, label => label is null ? -1 : places[label]);
        context.Understand($"The sample sheet has a row for each {Quote(name)}, and was joined through that variable.");
        return samples with { Join = new SheetJoin(null, join.SheetColumn, [.. join.Variables.Select(variable => variable.Take(rows))]) };
    }

    /// <summary>For a sheet that matches no sample: a remedy for each variable whose labels it lists.</summary>
    public static IEnumerable<Remedy> Remedies(SampleTable samples, SheetReader sheets)
    {
        var sheet = sheets.Read([], isPlink: false);
        var listed = new List<(string Name, int Matches)>();
        foreach (var variable in samples.Variables)
        {
            var labels = LabelsOf(samples, variable.Name)!.OfType<string>().ToHashSet();
            var matches = sheet.MostMatches(labels);

            // Numbers match by chance, so they need a column of their own name.
            var mayJoin = variable.Labels is not null || sheet.Columns.Any(column => column.Name == variable.Name);
            if (mayJoin && matches > 1 && 2 * matches > labels.Count)
            {
                listed.Add((variable.Name, matches));
            }
        }

        return listed
            .OrderByDescending(variable => variable.Matches)
            .Select(variable => Remedy.Set($"Join the sheet through the variable {Quote(variable.Name)}.", "joinOn", variable.Name));
    }

    /// <summary>In a table with its samples in rows, a column of donors' numbers is among the features.</summary>
    private static string?[]? LabelsOf(SampleTable samples, string name)
    {
        var variable = samples.Variables.FirstOrDefault(variable => variable.Name == name);
        var numbers = variable is null
            ? samples.ReadFeatures().Zip(samples.FeatureNames).FirstOrDefault(feature => feature.Second == name).First
            : variable.Numbers;
        return variable?.Labels ?? numbers?.Select(number => double.IsNaN(number) ? null : $"{number}").ToArray();
    }
}
