using System.ComponentModel;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Access;
using RobustScreening.Api.Http;
using RobustScreening.Engine.Quality;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;

namespace RobustScreening.Api.Datasets;

internal sealed record SampleView(
    [property: Description("Null where the dataset has no IDs.")] string? Id,
    [property: Description("Its position, from 0.")] int Index,
    [property: Description("Each a text, a number or null.")] IReadOnlyDictionary<string, object?> Variables,
    [property: Description("The sum of its finite values, over all features.")] double? Total,
    [property: Description("The features for which it has no value.")] int Gaps,
    [property: Description("The features that are observed and not 0.")] int Detected,
    [property: Description(
        "Its distance to its neighbours, over the usual one. Null above 2,000 samples, and under 4 samples or 40 features."
    )]
        double? Oddness
)
{
    [Description("Whether oddness is above 2.2.")]
    public bool? Odd => Oddness is { } found ? found > SampleLikeness.OddAbove : null;
}

internal static class SampleRoutes
{
    private sealed record Slice(string Name, double[]? Numbers, string?[]? Labels);

    public static async Task<Page<SampleView>> ListAsync(
        Guid id,
        [AsParameters] Paging paging,
        Workspace workspace,
        DatasetReader datasets,
        Profiles profiles,
        SampleChecks checks,
        AppDbContext db,
        CancellationToken cancellation
    )
    {
        var dataset = await datasets.FindAsync(workspace.Name, id, cancellation);
        var from = Math.Min(paging.FromPlace, dataset.Samples);
        var end = Math.Min(from + paging.Size, dataset.Samples);
        var profile = await profiles.GetAsync(dataset, cancellation);
        var check = await checks.GetAsync(dataset, cancellation);
        var ids = await db
            .Database.SqlQuery<Slice>(
                $"SELECT '' AS name, NULL::float8[] AS numbers, ids[{from + 1}:{end}] AS labels FROM sample_lists WHERE dataset_id = {id}"
            )
            .ToListAsync(cancellation);
        var variables = await db
            .Database.SqlQuery<Slice>(
                $"SELECT name, numbers[{from + 1}:{end}], labels[{from + 1}:{end}] FROM variables WHERE dataset_id = {id} ORDER BY position"
            )
            .ToListAsync(cancellation);

        SampleView View(int k) =>
            new(
                ids is [var list] ? list.Labels![k] : null,
                from + k,
                variables.ToDictionary(
                    variable => variable.Name,
                    variable => variable.Numbers is { } numbers ? Spell(numbers[k]) : variable.Labels![k]
                ),
                double.IsFinite(profile.Totals[from + k]) ? profile.Totals[from + k] : null,
                profile.Gaps[from + k],
                check.Detected[from + k],
                check.Oddness?[from + k]
            );

        return new Page<SampleView>([.. Enumerable.Range(0, end - from).Select(View)], end < dataset.Samples ? $"{end}" : null);
    }

    // JSON has no infinite numbers.
    private static object? Spell(double number) =>
        number switch
        {
            double.NaN => null,
            double.PositiveInfinity => "Inf",
            double.NegativeInfinity => "-Inf",
            _ => number,
        };
}
