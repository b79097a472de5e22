using System.ComponentModel;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Access;
using RobustScreening.Api.Http;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure.Jobs;

namespace RobustScreening.Api.Jobs;

/// <summary>Submit, list, get or wait, cancel and delete, with keys, labels and callbacks, for a kind of job.</summary>
internal static class JobRoutes<TKind, TJob, TRequest, TView>
    where TKind : IJobKind<TJob, TRequest, TView>
    where TJob : Job
    where TRequest : IJobRequest
{
    private static readonly string Name = typeof(TJob).Name;
    private static readonly string Noun = JobStore.NounOf<TJob>();
    private static readonly string Route = JobStore.RouteOf(Noun);
    private static readonly string Names = JobStore.RouteOf(Name);

    /// <param name="list">In place of the usual handler, where the kind has more filters.</param>
    /// <returns>The group of one job's routes.</returns>
    public static RouteGroupBuilder Map(RouteGroupBuilder v1, Delegate? list = null)
    {
        var all = v1.MapGroup($"/{Route}").WithTags(Names);
        var under = TKind.ParentColumn is null ? null : v1.MapGroup($"/screenings/{{id:guid}}/{Route}").WithTags(Names);
        (under?.MapPost("", Handler(SubmitUnderAsync)) ?? all.MapPost("", Handler(SubmitAsync)))
            .WithName($"submit{Name}")
            .WithSummary(TKind.Summary)
            .TakesJson<TRequest>()
            .ProducesProblems(404, 409, 413);
        under
            ?.MapGet("", Handler(ListUnderAsync))
            .WithName($"list{Names}")
            .WithSummary($"List a screening's {Route}, newest first")
            .ProducesProblems(404);
        all.MapGet("", Handler(list ?? ListAsync))
            .WithName(under is null ? $"list{Names}" : $"listAll{Names}")
            .WithSummary($"List {Route}, newest first");

        var one = all.MapGroup("/{id:guid}").ProducesProblems(404);
        one.MapGet("", Handler(GetAsync)).WithName($"get{Name}").WithSummary($"Get the {Noun}, or wait for it");
        one.MapPost("/cancel", Handler(CancelAsync)).WithName($"cancel{Name}").WithSummary($"Cancel the {Noun}").ProducesProblems(409);
        one.MapDelete("", Handler(DeleteAsync))
            .WithName($"delete{Name}")
            .WithSummary($"Delete the {Noun}, running or not, and its results")
            .ProducesProblems(409);
        return one;
    }

    public static Accepted<TView> Accepted(TJob job) => TypedResults.Accepted($"/v1/{Route}/{job.Id}", TKind.View(job));

    // The framework's analyzer of routes fails on a handler whose types are generic, and does not look through this.
    private static Delegate Handler(Delegate handler) => handler;

    private static Task<Accepted<TView>> SubmitAsync(
        [AsParameters] IdempotencyHeader header,
        HttpRequest http,
        Workspace workspace,
        CancellationToken cancellation
    ) => SubmitUnderAsync(Guid.Empty, header, http, workspace, cancellation);

    private static async Task<Accepted<TView>> SubmitUnderAsync(
        Guid id,
        [AsParameters] IdempotencyHeader header,
        HttpRequest http,
        Workspace workspace,
        CancellationToken cancellation
    )
    {
        var services = http.HttpContext.RequestServices;
        var key = header.CheckedKey();
        var request = await http.ReadJsonAsync<TRequest>();
        var origin = new Origin(workspace.Name)
        {
            IdempotencyKey = key,
            RequestHash = key is null ? null : TKind.HashOf(request, id),
            ParentId = id,
        };
        Task<TJob> SubmitAsync()
        {
            services.GetRequiredService<JobQueue>().Check(request);
            return services.GetRequiredService<TKind>().SubmitAsync(request, origin, cancellation);
        }

        return Accepted(await services.GetRequiredService<IdempotentSubmissions>().SubmitAsync(origin, SubmitAsync, cancellation));
    }

    private static async Task<Page<TView>> ListAsync(
        [AsParameters] JobFilter filter,
        [AsParameters] Paging paging,
        Workspace workspace,
        JobStore jobs,
        CancellationToken cancellation
    ) => paging.Cut(await filter.ListAsync(jobs.All<TJob>(workspace.Name), paging, cancellation), job => job.Id, TKind.View);

    private static async Task<Page<TView>> ListUnderAsync(
        Guid id,
        [AsParameters] Paging paging,
        Workspace workspace,
        JobStore jobs,
        CancellationToken cancellation
    )
    {
        await jobs.FindAsync<Screening>(workspace.Name, id, cancellation);
        var column = TKind.ParentColumn!;
        var children = jobs.All<TJob>(workspace.Name).Where(job => EF.Property<Guid>(job, column) == id);
        return paging.Cut(await new JobFilter().ListAsync(children, paging, cancellation), job => job.Id, TKind.View);
    }

    private static async Task<TView> GetAsync(
        Guid id,
        [FromQuery, Description("Answers as soon as it ends, or after this many seconds; 60 at most.")] double? wait,
        Workspace workspace,
        JobStore jobs,
        JobWatcher watcher,
        CancellationToken cancellation
    ) =>
        TKind.View(
            await watcher.WaitAsync(
                id,
                QueryOptions.Patience(wait),
                () => jobs.FindAsync<TJob>(workspace.Name, id, cancellation),
                cancellation
            )
        );

    private static async Task<TView> CancelAsync(
        Guid id,
        Workspace workspace,
        JobStore jobs,
        JobQueue queue,
        CancellationToken cancellation
    ) => TKind.View(await queue.CancelAsync(() => jobs.FindAsync<TJob>(workspace.Name, id, cancellation), cancellation));

    private static async Task<NoContent> DeleteAsync(
        Guid id,
        [FromQuery, Description("Also deletes the jobs whose results rest on it.")] bool? cascade,
        Workspace workspace,
        JobStore jobs,
        CancellationToken cancellation
    ) =>
        await jobs.DeleteAsync(jobs.All<TJob>(workspace.Name).Where(job => job.Id == id), cascade == true, cancellation)
            ? TypedResults.NoContent()
            : throw RefusalException.NotFound(Noun, id);
}
