using RobustScreening.Api.Access;
using RobustScreening.Api.Http;
using RobustScreening.Api.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Api.Screenings;

internal static class ResultRoutes
{
    public static void MapResults(this RouteGroupBuilder v1)
    {
        var screening = v1.MapGroup("/screenings/{id:guid}").WithTags("Results").ProducesProblems(404, 409);
        screening.MapRankedResults<Screening, ResultRow>("");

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
            .MapGet("/samples", UsedSamples.ListAsync)
            .WithName("listScreeningSamples")
            .WithSummary("List the samples that it used, with their weights and size factors");
        screening
            .MapGet("/changes", Changes.GetAsync)
            .WithName("getChanges")
            .WithSummary("What entered and left the selection since another screening");
    }

    private static async Task<ResultRow> GetResultAsync(
        Guid id,
        int index,
        Workspace workspace,
        JobStore jobs,
        FeatureViews views,
        CancellationToken cancellation
    ) => await views.ResultAsync(await jobs.FindSucceededAsync<Screening>(workspace.Name, id, cancellation), index, cancellation);

    private static async Task<FeatureView> GetFeatureAsync(
        Guid id,
        int index,
        Workspace workspace,
        JobStore jobs,
        FeatureViews views,
        CancellationToken cancellation
    ) => await views.GetAsync(await jobs.FindSucceededAsync<Screening>(workspace.Name, id, cancellation), index, cancellation);
}
