using RobustScreening.Api.Access;
using RobustScreening.Api.Batches;
using RobustScreening.Api.Http;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Jobs;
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

    public static void MapReportOf<TJob>(
        this RouteGroupBuilder job,
        string name,
        Func<ReportWriter, TJob, CancellationToken, Task<Html>> write
    )
        where TJob : Job =>
        job.MapGet(
                "/report.html",
                async (
                    Guid id,
                    HttpResponse response,
                    Workspace workspace,
                    JobStore jobs,
                    ReportWriter writer,
                    CancellationToken cancellation
                ) =>
                    Send(await write(writer, await jobs.FindSucceededAsync<TJob>(workspace.Name, id, cancellation), cancellation), response)
            )
            .Produces<string>(contentType: "text/html")
            .WithName($"get{name}Report")
            .WithSummary("Its report, as one file");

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
        var members = await BatchResults.MembersToShowAsync(id, workspace, jobs, cancellation);
        return Send(await writer.OfAsync(await jobs.FindAsync<Batch>(workspace.Name, id, cancellation), members, cancellation), response);
    }

    private static IResult Send(Html report, HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = ReportWriter.Policy;
        return Results.Content(report.Markup, "text/html; charset=utf-8");
    }
}
