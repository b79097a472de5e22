using RobustScreening.Api.Access;
using RobustScreening.Api.Batches;
using RobustScreening.Api.Http;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure.Jobs;

namespace RobustScreening.Api.Reports;

internal static class ReportRoutes
{
    public static void MapReports(this RouteGroupBuilder v1)
    {
        var reports = v1.MapGroup("").WithTags("Results").ProducesProblems(404, 409);
        reports
            .MapGet("/screenings/{id:guid}/report.html", OfScreeningAsync)
            .Produces<string>(contentType: "text/html")
            .WithName("getReport")
            .WithSummary("A screening's report, as one file");
        reports
            .MapGet("/batches/{id:guid}/report.html", OfBatchAsync)
            .Produces<string>(contentType: "text/html")
            .WithName("getBatchReport")
            .WithSummary("A batch's report, as one file");
    }

    private static async Task<IResult> OfScreeningAsync(
        Guid id,
        HttpResponse response,
        Workspace workspace,
        JobStore jobs,
        ReportWriter writer,
        CancellationToken cancellation
    ) => Send(await writer.OfAsync(await jobs.FindSucceededAsync<Screening>(workspace.Name, id, cancellation), cancellation), response);

    private static async Task<IResult> OfBatchAsync(
        Guid id,
        HttpResponse response,
        Workspace workspace,
        JobStore jobs,
        ReportWriter writer,
        CancellationToken cancellation
    )
    {
        var members = await BatchResults.MembersAsync(id, null, workspace, jobs, cancellation);
        return Send(await writer.OfAsync(await jobs.FindAsync<Batch>(workspace.Name, id, cancellation), members, cancellation), response);
    }

    private static IResult Send(Html report, HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = ReportWriter.Policy;
        return Results.Content(report.Markup, "text/html; charset=utf-8");
    }
}
