using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Access;
using RobustScreening.Api.Http;
using RobustScreening.Domain.Jobs;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Api.Jobs;

/// <summary>The list and the downloads of any job's ranked table.</summary>
internal static class RankedResults
{
    /// <param name="name">What tells its routes' names from those of other kinds.</param>
    /// <typeparam name="TJob">The kind of job.</typeparam>
    /// <typeparam name="TRow">What stands for a row in the API's document.</typeparam>
    public static void MapRankedResults<TJob, TRow>(this RouteGroupBuilder job, string name)
        where TJob : RankedJob
    {
        job.MapGet("/results", ListAsync<TJob>)
            .Produces<Page<TRow>>()
            .WithName($"list{name}Results")
            .WithSummary("List results, in rank order or another");
        foreach (var format in Download.Formats)
        {
            format.Describe(job.MapGet($"/results.{format.Extension}", Downloader<TJob>(format)), $"download{name}", "all results");
        }
    }

    private static async Task<Page<ResultRow>> ListAsync<TJob>(
        Guid id,
        [AsParameters] ResultQuery query,
        [AsParameters] Paging paging,
        Workspace workspace,
        JobStore jobs,
        CancellationToken cancellation
    )
        where TJob : RankedJob
    {
        var job = await jobs.FindSucceededAsync<TJob>(workspace.Name, id, cancellation);
        var found = await (await query.OpenAsync(job, paging.FromPlace, paging.Size + 1, cancellation))
            .Take(paging.Size + 1)
            .ToListAsync(cancellation);
        return paging.Cut(found, result => result.Place, result => result.Row);
    }

    private static Delegate Downloader<TJob>(Download format)
        where TJob : RankedJob =>
        async (
            Guid id,
            [AsParameters] ResultQuery query,
            HttpResponse response,
            Workspace workspace,
            JobStore jobs,
            CancellationToken cancellation
        ) =>
        {
            var job = await jobs.FindSucceededAsync<TJob>(workspace.Name, id, cancellation);
            var rows = (await query.OpenAsync(job, 0, job.Features, cancellation)).Select(result => result.Row);
            await format.WriteAsync(response, $"{job.Noun}-{id}", ResultKinds.Exported(job), rows, cancellation);
        };
}
