using System.ComponentModel;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using RobustScreening.Api.Access;
using RobustScreening.Api.Http;
using RobustScreening.Infrastructure.Exports;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Api.Screenings;

internal static class ResultRoutes
{
    private delegate Task Export(HttpResponse response, IAsyncEnumerable<ResultRow> rows, CancellationToken cancellation);

    public static void MapResults(this RouteGroupBuilder v1)
    {
        var screening = v1.MapGroup("/screenings/{id:guid}").WithTags("Results").ProducesProblems(404, 409);
        screening.MapGet("/results", ListAsync).WithName("listResults").WithSummary("List results in rank order");
        screening.MapExport("csv", "text/csv; charset=utf-8", (response, rows, cancellation) =>
            new DelimitedExport(response.BodyWriter, ',').WriteAsync(rows, cancellation)
        );
        screening.MapExport("tsv", "text/tab-separated-values; charset=utf-8", (response, rows, cancellation) =>
            new DelimitedExport(response.BodyWriter, '\t').WriteAsync(rows, cancellation)
        );
        screening.MapExport("parquet", "application/vnd.apache.parquet", WriteParquetAsync);
        screening
            .MapGet("/features/{index:int}", FeatureView.GetAsync)
            .WithName("getFeature")
            .WithSummary("One feature's points, fitted curves, and ρ on a grid of quantiles");
        screening
            .MapGet("/changes", Changes.GetAsync)
            .WithName("getChanges")
            .WithSummary("What entered and left the selection since another screening");
    }

    private static async Task<Page<ResultRow>> ListAsync(
        Guid id,
        [FromQuery] bool? selected,
        [FromQuery, Description("Part of a feature's name, in any letter case.")] string? search,
        [AsParameters] Paging paging,
        Workspace workspace,
        ResultStore store,
        CancellationToken cancellation
    )
    {
        var screening = await store.FindSucceededAsync(workspace.Name, id, cancellation);

        // Stopping at the last selected feature saves reading on to the end to learn that there are no more.
        var (from, isOnlySelected) = (paging.FromPlace + 1, selected == true);
        var rows = isOnlySelected
            ? store
                .ReadAsync(screening, 1, (_, isSelected) => isSelected, cancellation)
                .Take(screening.Selected!.Value)
                .Where(row => row.Rank >= from && Matches(row.Feature))
            : store.ReadAsync(screening, from, (name, isSelected) => (selected is null || !isSelected) && Matches(name), cancellation);
        return paging.Cut(await rows.Take(paging.Size + 1).ToListAsync(cancellation), row => row.Rank - 1, row => row);

        bool Matches(string name) => name.Contains(search ?? "", StringComparison.OrdinalIgnoreCase);
    }

    private static void MapExport(this RouteGroupBuilder screenings, string extension, string contentType, Export export) =>
        screenings
            .MapGet(
                $"/results.{extension}",
                async (Guid id, HttpResponse response, Workspace workspace, ResultStore store, CancellationToken cancellation) =>
                {
                    var screening = await store.FindSucceededAsync(workspace.Name, id, cancellation);
                    (response.ContentType, response.Headers.ContentDisposition) = (
                        contentType,
                        $"attachment; filename=\"screening-{id}.{extension}\""
                    );
                    await export(response, store.ReadAllAsync(screening, cancellation), cancellation);
                }
            )
            .Produces<Stream>(StatusCodes.Status200OK, contentType.Split(';')[0])
            .WithName($"download{char.ToUpperInvariant(extension[0])}{extension[1..]}")
            .WithSummary($"Download all results as .{extension}");

    private static Task WriteParquetAsync(HttpResponse response, IAsyncEnumerable<ResultRow> rows, CancellationToken cancellation)
    {
        response.HttpContext.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return ParquetExport.WriteAsync(response.Body, rows, cancellation);
    }
}
