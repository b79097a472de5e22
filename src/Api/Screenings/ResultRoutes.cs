using RobustScreening.Api.Access;
using RobustScreening.Api.Http;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Api.Screenings;

internal static class ResultRoutes
{
    public static void MapResults(this RouteGroupBuilder v1)
    {
        var screening = v1.MapGroup("/screenings/{id:guid}").WithTags("Results").ProducesProblems(404, 409);
        screening.MapGet("/results", ListAsync).WithName("listResults").WithSummary("List results, in rank order or another");
        foreach (var format in Download.Formats)
        {
            format.Describe(screening.MapGet($"/results.{format.Extension}", Downloader(format)), "download", "all results");
        }

        screening
            .MapGet("/results.rnk", RankFile.DownloadAsync)
            .Produces<Stream>(StatusCodes.Status200OK, "text/plain")
            .WithName("downloadRnk")
            .WithSummary("Download each scored feature's name and signed score, for GSEA");
        screening.MapGet("/results/{index:int}", GetResultAsync).WithName("getResult").WithSummary("One feature's result");
        screening
            .MapGet("/features/{index:int}", GetFeatureAsync)
            .WithName("getFeature")
            .WithSummary("One feature's points, fitted curves, and ρ on a grid of quantiles");
        screening
            .MapGet("/changes", Changes.GetAsync)
            .WithName("getChanges")
            .WithSummary("What entered and left the selection since another screening");
    }

    private static async Task<Page<ResultRow>> ListAsync(
        Guid id,
        [AsParameters] ResultQuery query,
        [AsParameters] Paging paging,
        Workspace workspace,
        CancellationToken cancellation
    )
    {
        var screening = await query.Store.FindSucceededAsync(workspace.Name, id, cancellation);
        var found = await query
            .ReadAsync(screening, paging.FromPlace, paging.Size + 1, cancellation)
            .Take(paging.Size + 1)
            .ToListAsync(cancellation);
        return paging.Cut(found, result => result.Place, result => result.Row);
    }

    private static Delegate Downloader(Download format) =>
        async (Guid id, [AsParameters] ResultQuery query, HttpResponse response, Workspace workspace, CancellationToken cancellation) =>
        {
            var screening = await query.Store.FindSucceededAsync(workspace.Name, id, cancellation);
            var fields = ResultFields.WithAnnotations(ResultFields.OfScreening, screening.Overview?.Annotations ?? []);
            var rows = query.ReadAsync(screening, 0, screening.Features, cancellation).Select(result => result.Row);
            await format.WriteAsync(response, $"screening-{id}", fields, rows, cancellation);
        };

    private static async Task<ResultRow> GetResultAsync(
        Guid id,
        int index,
        Workspace workspace,
        ResultStore store,
        FeatureViews views,
        CancellationToken cancellation
    ) => await views.ResultAsync(await store.FindSucceededAsync(workspace.Name, id, cancellation), index, cancellation);

    private static async Task<FeatureView> GetFeatureAsync(
        Guid id,
        int index,
        Workspace workspace,
        ResultStore store,
        FeatureViews views,
        CancellationToken cancellation
    ) => await views.GetAsync(await store.FindSucceededAsync(workspace.Name, id, cancellation), index, cancellation);
}
