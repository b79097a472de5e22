using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Access;
using RobustScreening.Api.Http;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Api.Datasets;

internal enum ColumnType
{
    Numeric,
    Text,
}

internal enum ColumnKind
{
    Variable,
    Feature,
}

[Description("Either kind can be a response or an exposure; only features are screened.")]
internal sealed record ColumnView(
    string Name,
    ColumnKind Kind,
    ColumnType Type,
    [property: Description("A feature's position, from 0.")] int? Index,
    int Missing,
    int Distinct,
    [property: Description("A text column's labels, where there are at most 20.")] IReadOnlyList<string>? Levels,
    [property: Description(
        "A column's labels with their samples, where there are at most 1,000; or a numeric one's values, where there are at most 20."
    )]
        IReadOnlyList<Group>? Labels
);

/// <summary>Counts are made for the page that is asked for, which spares every upload a sort of every feature.</summary>
internal static class ColumnRoutes
{
    private const int MostLevels = 20;

    public static async Task<Page<ColumnView>> ListAsync(
        Guid id,
        [FromQuery, Description("Part of a name, in any letter case.")] string? search,
        [FromQuery, Description("A whole name, exactly.")] string? name,
        [AsParameters] Paging paging,
        Workspace workspace,
        DatasetReader datasets,
        CancellationToken cancellation
    )
    {
        var dataset = await datasets.FindAsync(workspace.Name, id, cancellation);
        var from = paging.FromPlace;
        var features = datasets
            .NamesAsync(dataset, Math.Clamp(from - dataset.Variables, 0, dataset.Features), cancellation)
            .SelectMany(block => block.Names.Select((known, k) => (Index: dataset.Variables + block.First + k, Item: known)));
        var found = await (await datasets.VariableNamesAsync(dataset, cancellation))
            .Index()
            .ToAsyncEnumerable()
            .Concat(features)
            .Where(column => column.Index >= from && column.Item.Contains(search ?? "", StringComparison.OrdinalIgnoreCase))
            .Where(column => name is null || column.Item == name)
            .Take(paging.Size + 1)
            .ToListAsync(cancellation);
        var page = paging.Cut(found, column => column.Index, column => column);

        int[] variables = [.. page.Items.Select(column => column.Index).Where(place => place < dataset.Variables)];
        int[] indexes = [.. page.Items.Skip(variables.Length).Select(column => column.Index - dataset.Variables)];
        List<ColumnView> views =
        [
            .. (await datasets.VariablesAsync(dataset, variables, cancellation)).Select(variable => View(variable, null)),
        ];
        await foreach (var (k, values) in datasets.FeaturesAsync(dataset, indexes, cancellation).Index())
        {
            views.Add(View(new Variable(page.Items[variables.Length + k].Item, values, null), indexes[k]));
        }

        return new Page<ColumnView>(views, page.Next);
    }

    private static ColumnView View(Variable column, int? index) =>
        new(
            column.Name,
            index is null ? ColumnKind.Variable : ColumnKind.Feature,
            column.Labels is null ? ColumnType.Numeric : ColumnType.Text,
            index,
            column.Missing,
            column.Distinct,
            column.Levels is { Count: > 0 and <= MostLevels } levels ? levels : null,
            LabelsOf(column)
        );

    private static List<Group>? LabelsOf(Variable variable)
    {
        if (variable.Distinct > (variable.Labels is null ? MostLevels : Batch.MostMembers))
        {
            return null;
        }

        var column = new CodedColumn(variable);

        var counts = column.Values.CountBy(value => value).ToDictionary();
        return column.Distinct.ConvertAll(value => new Group(column.LabelOf(value).Text, counts[value]));
    }
}
