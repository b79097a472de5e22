using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>What the rest of the dataset suggests that a request has overlooked: subjects, censoring, and depth.</summary>
internal sealed class DataWarnings(DatasetContent datasets)
{
    private const int MostCellsToLookAt = 2_000_000;
    private const int FeaturesAtEachEnd = 50;
    private const int FewestUnnamedSubjects = 10;

    // A class that is one or two clusters of cells says nothing of donors.
    private const int FewestInAGroup = 3;

    /// <summary>The columns that might be a subject or an event. Clinical columns among features stand at the table's ends.</summary>
    public Task<List<CodedColumn>> SuspectsAsync(Dataset dataset, CancellationToken cancellation) =>
        datasets.RememberAsync(dataset, "suspects", CodedColumn.BytesASample * dataset.Samples * (dataset.Variables + 1), () =>
            FindSuspectsAsync(dataset, cancellation)
        );

    public static IEnumerable<Warning> Of(
        Run run,
        Outcome outcome,
        ScreeningRequest request,
        List<CodedColumn> suspects,
        DatasetProfile? profile
    )
    {
        var others = suspects.FindAll(column =>
            column.Name != request.Response
            && column.Name != request.Event
            && column.Name != request.Interaction?.Variable
            && !RequestOptions.Lists(request.Exposures, column.Name)
        );
        Warning?[] warnings =
        [
            request.Subject is null ? RepeatedSubjects(run.Cohort, outcome, others) : null,
            request is { Event: null, Pool: null } ? PossibleCensoring(run.Cohort, outcome, request, others) : null,
            profile is not null && !run.IsScaledBySamples ? ScalingWarnings.RawCounts(run, profile) : null,
        ];
        return warnings.OfType<Warning>();
    }

    private async Task<List<CodedColumn>> FindSuspectsAsync(Dataset dataset, CancellationToken cancellation)
    {
        static bool IsTelling(string name) => ColumnWords.IsSubject(name) || ColumnWords.IsEvent(name) || ColumnWords.IsTime(name);
        var names = await datasets.VariableNamesAsync(dataset, cancellation);
        var takesAll = (long)names.Count * dataset.Samples <= MostCellsToLookAt;
        int[] positions = [.. Enumerable.Range(0, names.Count).Where(position => takesAll || IsTelling(names[position]))];
        var variables = await datasets.VariablesAsync(dataset, positions, cancellation);
        variables.RemoveAll(variable => variable.Labels is null && !IsTelling(variable.Name));

        var first = await datasets.BlockNamesAsync(dataset, 0, cancellation);
        var last = await datasets.BlockNamesAsync(dataset, dataset.Features - 1, cancellation);
        var ends = first
            .Names.Index()
            .Take(FeaturesAtEachEnd)
            .Union(last.Names.Select((name, k) => (Index: last.First + k, Item: name)).TakeLast(FeaturesAtEachEnd));
        foreach (var (index, name) in ends.Where(feature => IsTelling(feature.Item) && !names.Contains(feature.Item)))
        {
            variables.Add(new Variable(name, await datasets.FeaturesAsync(dataset, [index], cancellation).SingleAsync(cancellation), null));
        }

        return variables.ConvertAll(variable => new CodedColumn(variable));
    }

    private static Warning? RepeatedSubjects(Cohort cohort, Outcome outcome, List<CodedColumn> columns)
    {
        bool MayBeSubject(CodedColumn column) => ColumnWords.IsSubject(column.Name) || column.Levels?.Count >= FewestUnnamedSubjects;
        foreach (var column in columns.Where(MayBeSubject).OrderByDescending(column => ColumnWords.IsSubject(column.Name)))
        {
            var firsts = cohort.FirstWithEach(column.Values);
            var values = cohort.Take(column.Values);
            var responses = firsts
                .Where(first => !double.IsNaN(values[first]))
                .ToDictionary(first => values[first], first => outcome.Values[first]);
            var subjects = responses.Count;
            var samples = values.Length - values.AsSpan().Count(double.NaN);
            var isNamed = ColumnWords.IsSubject(column.Name) && subjects > 1 && subjects < samples;

            // Many small groups, within which the response never changes, are subjects under any name.
            var isNested =
                column.Levels is not null
                && subjects >= Math.Max(FewestUnnamedSubjects, outcome.IsTwoGroups ? 0 : outcome.Distinct)
                && 2 * subjects <= samples
                && values.Zip(outcome.Values).All(sample => double.IsNaN(sample.First) || responses[sample.First] == sample.Second)
                && (!outcome.IsTwoGroups || responses.Values.CountBy(response => response).All(group => group.Value >= FewestInAGroup));
            if (isNamed || isNested)
            {
                return new(
                    "repeated-subjects",
                    $"The column {Quote(column.Name)} has {subjects:N0} values in {samples:N0} samples, so it looks like a subject that was sampled more than once. "
                        + "P-values take samples to be independent, and are then far too small. If it is one, name it in 'subject'.",
                    Suggestion: new() { ["subject"] = column.Name }
                );
            }
        }

        return null;
    }

    private static Warning? PossibleCensoring(Cohort cohort, Outcome outcome, ScreeningRequest request, List<CodedColumn> columns)
    {
        if (outcome.Distinct <= 2 || request.Levels is not null || outcome.Values.Min() < 0)
        {
            return null;
        }

        var isTime = ColumnWords.IsTime(request.Response);
        bool LooksLikeEvent(CodedColumn column) =>
            (isTime ? ColumnWords.IsEvent(column.Name) : ColumnWords.IsPlainlyEvent(column.Name))
            && cohort.Take(column.Values).Where(value => !double.IsNaN(value)).Distinct().Count() == 2;

        return columns.Find(LooksLikeEvent) is { } found
            ? new(
                "possible-censoring",
                $"The response {Quote(request.Response)} stands beside {Quote(found.Name)}, which looks like its event. "
                    + "Censored times are taken as if the event had come then. If they are censored, name that column in 'event'.",
                Suggestion: new() { ["event"] = found.Name }
            )
            : null;
    }
}
