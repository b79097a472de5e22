using Microsoft.Extensions.Caching.Memory;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Engine.Methods;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Files.Cells;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>Resolves a request's names and codes its labels. Whatever can be refused is refused here, at submission.</summary>
internal sealed class ScreeningPlanner(DatasetReader datasets, IMemoryCache cache)
{
    public async Task<ScreeningPlan> PlanAsync(Dataset dataset, ScreeningRequest request, CancellationToken cancellation)
    {
        var method = RequestOptions.Check(request);
        var (columns, leftOut) = await FindColumnsAsync(dataset, request, cancellation);
        foreach (
            var column in columns.Where(
                (column, place) => place == 0 ? request.Levels is null : request.Categorical?.Contains(column.Name) != true
            )
        )
        {
            RefuseSpoiltNumbers(column);
        }

        var levels = ResponseLevels(columns[0], request.Levels, method);
        var response = columns[0].Numbers ?? Code(columns[0], levels!);
        Exposure[] exposures =
        [
            .. columns
                .Skip(1)
                .Select(column => new Exposure(
                    column.Numbers ?? Code(column, column.Levels),
                    column.Labels is not null || request.Categorical?.Contains(column.Name) == true
                )),
        ];

        // Ties go by ID, so that the order of the samples in the file changes no draw.
        var ids = await datasets.SampleIdsAsync(dataset, cancellation);
        var order = ids is null ? null : Enumerable.Range(0, ids.Length).OrderBy(i => ids[i], StringComparer.Ordinal);
        var problem = RequestOptions.Refusing(() => new Problem(response, RequestOptions.ToOptions(request, exposures), order));
        var filled = RequestOptions.WithDefaults(request, problem) with { DatasetId = dataset.Id, Levels = levels };
        var plan = new ScreeningPlan(dataset, filled, problem, response, leftOut, [.. PlanWarnings.Of(problem, response, ids)]);
        return plan.Candidates > 0
            ? plan
            : throw RefusalException.Invalid(
                "no-features",
                "No feature is left to screen once the response, the exposures and 'exclude' are taken out."
            );
    }

    /// <summary>The plan of a stored screening, kept for its next shards.</summary>
    public async Task<ScreeningPlan> PlanAsync(Screening screening, CancellationToken cancellation) =>
        cache.Get<ScreeningPlan>(screening.Id)
        ?? Remember(
            screening,
            await PlanAsync(
                await datasets.FindAsync(screening.Workspace, screening.DatasetId, cancellation),
                screening.Request,
                cancellation
            )
        );

    public ScreeningPlan Remember(Screening screening, ScreeningPlan plan) =>
        cache.Set(
            screening.Id,
            plan,
            new MemoryCacheEntryOptions
            {
                SlidingExpiration = TimeSpan.FromMinutes(1),
                Size = (8L * plan.Dataset.Samples * (4 + plan.Problem.Basis.Columns)) + (100L * plan.LeftOut.Count) + 10_000,
            }
        );

    private static double[] Code(Variable variable, IReadOnlyList<string> levels)
    {
        var codes = levels.Index().ToDictionary(level => level.Item, level => (double)level.Index);
        return Array.ConvertAll(variable.Labels!, label => label is null ? double.NaN : codes[label]);
    }

    // One '>90' among ages would otherwise make each age a level of its own.
    private static void RefuseSpoiltNumbers(Variable column)
    {
        var parser = new CellParser(null, []);
        var labels = column.Levels.ToLookup(label => parser.Parse(label, out _) == CellKind.Text);
        if (labels[true].FirstOrDefault() is { } stray && labels[false].Count() > 4 * labels[true].Count())
        {
            throw RefusalException.Invalid(
                "text-in-numbers",
                $"The column {Quote(column.Name)} holds {Quote(stray)} among numbers. "
                    + "Correct it, or upload again with it in the option 'missing'; if the values are labels, say so in 'levels' or 'categorical'."
            );
        }
    }

    private static IReadOnlyList<string>? ResponseLevels(Variable response, IReadOnlyList<string>? asked, Method method)
    {
        var (name, found) = (Quote(response.Name), response.Levels);
        var fault = response.Labels is null
            ? asked is null
                ? null
                : $"'levels' orders the labels of a text response, but {name} is numeric. Leave it out."
            : asked is null
                ? found.Count <= 2 || method.TakesClasses
                    ? null
                    : $"The response {name} has {found.Count} labels ({FirstFew(found)}). "
                        + "List them from lowest to highest in 'levels', or use the method 'mv' if they have no order."
                : asked.Distinct().Count() < asked.Count
                    ? "'levels' lists a label twice. List each once."
                    : found.Except(asked).FirstOrDefault() is { } unlisted
                        ? $"The response {name} has the label {Quote(unlisted)}, which 'levels' does not list. Its labels are {FirstFew(found)}."
                        : null;
        return fault is not null ? throw RefusalException.Invalid("invalid-levels", fault)
            : response.Labels is null ? null
            : asked ?? found;
    }

    /// <returns>The response and then the exposures; and every feature that the request names.</returns>
    private async Task<(List<Variable> Columns, HashSet<int> LeftOut)> FindColumnsAsync(
        Dataset dataset,
        ScreeningRequest request,
        CancellationToken cancellation
    )
    {
        (string Field, string Name)[] used =
        [
            ("response", request.Response),
            .. (request.Exposures ?? []).Select(name => ("exposures", name)),
        ];
        (string Field, string Name)[] named = [.. used, .. (request.Exclude ?? []).Select(name => ("exclude", name))];
        var features = named.DistinctBy(column => column.Name).ToDictionary(column => column.Name, _ => new List<int>());
        await foreach (var (first, names) in datasets.FeatureNamesAsync(dataset, 0, cancellation))
        {
            for (var k = 0; k < names.Length; k++)
            {
                features.GetValueOrDefault(names[k])?.Add(first + k);
            }
        }

        var variables = await datasets.VariableNamesAsync(dataset, cancellation);
        foreach (var (field, name) in named.Where(column => features[column.Name].Count == 0 && !variables.Contains(column.Name)))
        {
            var nearest = Suggest(name, variables.Concat(await datasets.AllFeatureNamesAsync(dataset, cancellation)));
            var isId = name == dataset.Reading.IdColumn || name == dataset.Reading.SamplesIdColumn;
            if (!isId || field != "exclude")
            {
                throw RefusalException.Invalid(
                    "unknown-column",
                    $"'{field}' names {Quote(name)}, "
                        + $"which is no column of the dataset.{(isId ? " It was read as the IDs; upload the file with another 'idColumn' if it is not." : nearest)}"
                );
            }
        }

        var columns = new List<Variable>();
        foreach (var (field, name) in used)
        {
            columns.Add(
                variables.IndexOf(name) is >= 0 and var position
                    ? (await datasets.VariablesAsync(dataset, [position], cancellation)).SingleOrDefault()
                        ?? throw RefusalException.NotFound("dataset", dataset.Id)
                : features[name] is [var only] ? new Variable(name, (await datasets.FeaturesAsync(dataset, [only], cancellation))[0], null)
                : throw RefusalException.Invalid(
                    "ambiguous-column",
                    $"'{field}' names {Quote(name)}, but {features[name].Count} features have that name. "
                        + "Rename the one that you mean, and upload the file again."
                )
            );
        }

        return (columns, [.. features.Values.SelectMany(indexes => indexes)]);
    }
}
