using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.EntityFrameworkCore;
using Microsoft.OpenApi;
using RobustScreening.Api.Access;
using RobustScreening.Api.Batches;
using RobustScreening.Api.Http;
using RobustScreening.Api.Jobs;
using RobustScreening.Api.Screenings;
using RobustScreening.Domain;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Schedules;
using RobustScreening.Domain.Screenings;
using RobustScreening.Domain.Sets;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Schedules;

namespace RobustScreening.Api.Schedules;

internal sealed record ScheduleView(
    Guid Id,
    string Cron,
    string TimeZone,
    string DatasetName,
    ScreeningRequest? Request,
    BatchRequest? Batch,
    int? Keep,
    bool Paused,
    DateTime? NextRunAt,
    ScheduleRun? LastRun,
    DateTime CreatedAt,
    IReadOnlyList<Warning> Warnings,
    EnrichmentRequest? Enrichment
)
{
    public static async Task<ScheduleView> OfAsync(Schedule schedule, ScheduleStates states, CancellationToken cancellation) =>
        new(
            schedule.Id,
            schedule.Settings.Cron,
            schedule.Settings.TimeZone!,
            schedule.Settings.DatasetName,
            schedule.Settings.Request,
            schedule.Settings.Batch,
            schedule.Settings.Keep,
            schedule.Settings.Paused,
            schedule.NextRunAt,
            await states.LastRunAsync(schedule, cancellation),
            schedule.CreatedAt,
            await states.WarningsAsync(schedule, cancellation),
            schedule.Settings.Enrichment
        );
}

internal static class ScheduleRoutes
{
    public static void MapSchedules(this RouteGroupBuilder v1)
    {
        var schedules = v1.MapGroup("/schedules").WithTags("Schedules");
        schedules
            .MapPost("", CreateAsync)
            .WithName("createSchedule")
            .WithSummary("Screen the newest version of a dataset at set times")
            .TakesJson<ScheduleRequest>();
        schedules.MapGet("", ListAsync).WithName("listSchedules").WithSummary("List schedules, newest first");

        var one = schedules.MapGroup("/{id:guid}").ProducesProblems(404);
        one.MapGet("", GetAsync).WithName("getSchedule").WithSummary("Get a schedule, with the outcome of its last run");
        one.MapPut("", ReplaceAsync).WithName("replaceSchedule").WithSummary("Replace a schedule's settings").TakesJson<ScheduleRequest>();
        one.MapDelete("", DeleteAsync).WithName("deleteSchedule").WithSummary("Delete a schedule; its screenings stay");
        one.MapPost("/run", RunAsync)
            .WithName("runSchedule")
            .WithSummary("Run a schedule now, even if its dataset has not changed")
            .WithDescription("A schedule of a batch answers with the batch.")
            .Produces<ScreeningView>(StatusCodes.Status202Accepted)
            .AddOpenApiOperationTransformer(
                (operation, context, _) =>
                {
                    operation.Responses!["202"].Content!["application/json"].Schema = new OpenApiSchema
                    {
                        OneOf =
                        [
                            new OpenApiSchemaReference("Screening", context.Document),
                            new OpenApiSchemaReference("Batch", context.Document),
                        ],
                    };
                    return Task.CompletedTask;
                }
            )
            .ProducesProblems(409, 422);
    }

    private static async Task<Created<ScheduleView>> CreateAsync(
        HttpRequest request,
        Workspace workspace,
        ScheduleStates states,
        Scheduler scheduler,
        CancellationToken cancellation
    )
    {
        var schedule = await scheduler.CreateAsync(workspace.Name, await request.ReadJsonAsync<ScheduleRequest>(), cancellation);
        return TypedResults.Created($"/v1/schedules/{schedule.Id}", await ScheduleView.OfAsync(schedule, states, cancellation));
    }

    private static async Task<Page<ScheduleView>> ListAsync(
        [AsParameters] Paging paging,
        Workspace workspace,
        ScheduleStates states,
        AppDbContext db,
        CancellationToken cancellation
    )
    {
        var from = paging.FromId;
        var size = paging.Size;
        var found = await db
            .Schedules.AsNoTracking()
            .Where(schedule => schedule.Workspace == workspace.Name && schedule.Id <= from)
            .OrderByDescending(schedule => schedule.Id)
            .Take(size + 1)
            .ToListAsync(cancellation);
        var views = await found
            .ToAsyncEnumerable()
            .Select(
                (Schedule schedule, CancellationToken _) =>
                    new ValueTask<ScheduleView>(ScheduleView.OfAsync(schedule, states, cancellation))
            )
            .ToListAsync(cancellation);
        return paging.Cut(views, view => view.Id, view => view);
    }

    private static async Task<ScheduleView> GetAsync(
        Guid id,
        Workspace workspace,
        AppDbContext db,
        ScheduleStates states,
        CancellationToken cancellation
    ) => await ScheduleView.OfAsync(await FindAsync(id, workspace, db, cancellation), states, cancellation);

    private static async Task<ScheduleView> ReplaceAsync(
        Guid id,
        HttpRequest request,
        ScheduleStates states,
        Workspace workspace,
        AppDbContext db,
        Scheduler scheduler,
        CancellationToken cancellation
    )
    {
        await FindAsync(id, workspace, db, cancellation);
        return await ScheduleView.OfAsync(
            await scheduler.ReplaceAsync(id, await request.ReadJsonAsync<ScheduleRequest>(), cancellation),
            states,
            cancellation
        );
    }

    private static async Task<NoContent> DeleteAsync(
        Guid id,
        Workspace workspace,
        AppDbContext db,
        Scheduler scheduler,
        CancellationToken cancellation
    )
    {
        await FindAsync(id, workspace, db, cancellation);
        await scheduler.DeleteAsync(id, cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<IResult> RunAsync(
        Guid id,
        Workspace workspace,
        AppDbContext db,
        Scheduler scheduler,
        JobStore jobs,
        CancellationToken cancellation
    )
    {
        await FindAsync(id, workspace, db, cancellation);
        var run = await scheduler.RunByHandAsync(id, cancellation);
        return run.BatchId is { } batch
            ? JobRoutes<BatchKind, Batch, BatchRequest, BatchView>.Accepted(
                await jobs.FindAsync<Batch>(workspace.Name, batch, cancellation)
            )
            : JobRoutes<ScreeningKind, Screening, ScreeningRequest, ScreeningView>.Accepted(
                await jobs.FindAsync<Screening>(workspace.Name, run.ScreeningId!.Value, cancellation)
            );
    }

    private static async Task<Schedule> FindAsync(Guid id, Workspace workspace, AppDbContext db, CancellationToken cancellation) =>
        await db
            .Schedules.AsNoTracking()
            .SingleOrDefaultAsync(schedule => schedule.Id == id && schedule.Workspace == workspace.Name, cancellation)
        ?? throw RefusalException.NotFound("schedule", id);
}
