using System.ComponentModel;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Access;
using RobustScreening.Api.Http;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Api.Screenings;

internal static class ScreeningRoutes
{
    public const string WaitHelp = "Answers as soon as it ends, or after this many seconds; 60 at most.";

    private const int LongestKey = 200;

    public static void MapScreenings(this RouteGroupBuilder v1)
    {
        var screenings = v1.MapGroup("/screenings").WithTags("Screenings");
        screenings
            .MapPost("", SubmitAsync)
            .WithName("submitScreening")
            .WithSummary("Submit a screening")
            .TakesJson<ScreeningRequest>()
            .ProducesProblems(404, 409, 413);
        screenings.MapGet("", ListAsync).WithName("listScreenings").WithSummary("List screenings, newest first");

        var one = screenings.MapGroup("/{id:guid}").ProducesProblems(404);
        one.MapGet("", GetAsync).WithName("getScreening").WithSummary("Get a screening, or wait for it");
        one.MapPost("/cancel", CancelAsync).WithName("cancelScreening").WithSummary("Cancel a screening").ProducesProblems(409);
        one.MapDelete("", DeleteAsync).WithName("deleteScreening").WithSummary("Delete a screening, running or not, and its results");
    }

    public static Accepted<ScreeningView> Accepted(Screening screening) =>
        TypedResults.Accepted($"/v1/screenings/{screening.Id}", ScreeningView.Of(screening));

    private static async Task<Accepted<ScreeningView>> SubmitAsync(
        [FromHeader(Name = "Idempotency-Key"), Description("Under one key, the same request gets the same screening.")] string? key,
        HttpRequest request,
        Workspace workspace,
        ScreeningSubmitter submitter,
        CancellationToken cancellation
    ) =>
        key?.Length is 0 or > LongestKey
            ? throw QueryOptions.Invalid($"The header Idempotency-Key must have 1 to {LongestKey} characters.")
            : Accepted(await submitter.SubmitAsync(workspace.Name, await request.ReadJsonAsync<ScreeningRequest>(), key, cancellation));

    private static async Task<Page<ScreeningView>> ListAsync(
        [FromQuery] Guid? datasetId,
        [FromQuery, Description("queued, running, succeeded, failed or canceled.")] string? status,
        [FromQuery] Guid? scheduleId,
        [AsParameters] Paging paging,
        Workspace workspace,
        AppDbContext db,
        CancellationToken cancellation
    )
    {
        var (wanted, from, size) = (QueryOptions.Choose<JobStatus>("status", status), paging.FromId, paging.Size);
        var found = await db
            .Screenings.AsNoTracking()
            .Where(screening => screening.Workspace == workspace.Name && screening.Id <= from)
            .Where(screening =>
                (datasetId == null || screening.DatasetId == datasetId)
                && (wanted == null || screening.Status == wanted)
                && (scheduleId == null || screening.ScheduleId == scheduleId)
            )
            .OrderByDescending(screening => screening.Id)
            .Take(size + 1)
            .ToListAsync(cancellation);
        return paging.Cut(found, screening => screening.Id, ScreeningView.Of);
    }

    private static async Task<ScreeningView> GetAsync(
        Guid id,
        [FromQuery, Description(WaitHelp)] double? wait,
        Workspace workspace,
        ResultStore store,
        JobWatcher watcher,
        CancellationToken cancellation
    ) =>
        ScreeningView.Of(
            await watcher.WaitAsync(id, QueryOptions.Patience(wait), () => store.FindAsync(workspace.Name, id, cancellation), cancellation)
        );

    private static async Task<ScreeningView> CancelAsync(
        Guid id,
        Workspace workspace,
        ResultStore store,
        JobQueue queue,
        CancellationToken cancellation
    ) => ScreeningView.Of(await queue.CancelAsync(() => store.FindAsync(workspace.Name, id, cancellation), cancellation));

    private static async Task<NoContent> DeleteAsync(Guid id, Workspace workspace, AppDbContext db, CancellationToken cancellation) =>
        await db.Screenings.Where(screening => screening.Id == id && screening.Workspace == workspace.Name).ExecuteDeleteAsync(cancellation)
        > 0
            ? TypedResults.NoContent()
            : throw RefusalException.NotFound("screening", id);
}
