using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Datasets;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>The columns that some requests name, each loaded once. A name means a variable before a feature.</summary>
internal sealed class ColumnFinder(Dataset dataset, DatasetContent datasets, List<string> variables, ILookup<string, int> features)
{
    private readonly Dictionary<string, CodedColumn> loaded = [];

    public static async Task<ColumnFinder> CreateAsync(
        Dataset dataset,
        IEnumerable<string> names,
        DatasetContent datasets,
        CancellationToken cancellation
    ) =>
        new(
            dataset,
            datasets,
            await datasets.VariableNamesAsync(dataset, cancellation),
            await datasets.FeaturesNamedAsync(dataset, names.ToHashSet(), cancellation)
        );

    /// <summary>The column's own name, which may differ in letter case where only one column fits.</summary>
    public async Task<string> ResolveAsync(string field, string name, CancellationToken cancellation)
    {
        var isId = name == dataset.Reading.IdColumn || name == dataset.Reading.SamplesIdColumn;
        if (features.Contains(name) || variables.Contains(name) || (isId && field == "exclude"))
        {
            return name;
        }

        var alike = variables
            .Concat(features.Select(feature => feature.Key))
            .Where(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (!isId && alike.Distinct().ToList() is [var only])
        {
            return only;
        }

        var advice = isId
            ? " It was read as the IDs; upload the file with another 'idColumn' if it is not."
            : await SuggestAsync(name, cancellation);
        throw RefusalException.Invalid(
            "unknown-column",
            $"'{field}' names {Quote(name)}, which is no column of the dataset.{advice}",
            [.. Alternatives(""), await TurnAsync(name, cancellation)]
        );
    }

    public IEnumerable<int> FeaturesNamed(string name) => features[name];

    /// <summary>Other uploads of the same files that would read the variable otherwise; for no name, those that give other columns.</summary>
    public IReadOnlyList<Remedy> Alternatives(string variable) => dataset.Reading.Alternatives.GetValueOrDefault(variable) ?? [];

    public async Task<CodedColumn> LoadAsync(string field, string name, CancellationToken cancellation)
    {
        if (!loaded.TryGetValue(name, out var column))
        {
            column = await datasets.RememberAsync(dataset, $"column {name}", CodedColumn.BytesASample * dataset.Samples, async () =>
                new CodedColumn(await ReadAsync(field, name, cancellation))
            );
            loaded[name] = column;
        }

        return column;
    }

    private async Task<Variable> ReadAsync(string field, string name, CancellationToken cancellation)
    {
        if (variables.IndexOf(name) is >= 0 and var position)
        {
            return (await datasets.VariablesAsync(dataset, [position], cancellation))[0];
        }

        return features[name].ToList() is [var only]
            ? new Variable(name, await datasets.FeaturesAsync(dataset, [only], cancellation).SingleAsync(cancellation), null)
            : throw RefusalException.Invalid(
                "ambiguous-column",
                $"'{field}' names {Quote(name)}, but {features[name].Count()} features have that name. Rename the one that you mean, and upload the file again."
            );
    }

    /// <summary>A name among the samples' IDs shows that the table was read the wrong way round.</summary>
    private async Task<Remedy?> TurnAsync(string name, CancellationToken cancellation)
    {
        var mayTurn =
            dataset.Reading is
            { Layout: Layout.SamplesInRows, SamplesIdColumn: null, Format: "csv" or "tsv" or "text" or "xlsx" or "parquet" };
        var isAmongIds = mayTurn && (await datasets.SampleIdsAsync(dataset, cancellation))?.Contains(name) == true;
        return isAmongIds
            ? Remedy.Set($"Read the table with its samples in columns, which makes {Quote(name)} one.", "layout", "samples-in-columns")
            : null;
    }

    private async Task<string> SuggestAsync(string name, CancellationToken cancellation)
    {
        var nearest = datasets.NamesAsync(dataset, 0, cancellation).Select(block => Nearest(name, block.Names)!);
        return Suggest(name, variables.Concat(await nearest.ToListAsync(cancellation)));
    }
}
