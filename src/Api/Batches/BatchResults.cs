using System.ComponentModel;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Access;
using RobustScreening.Api.Http;
using RobustScreening.Api.Jobs;
using RobustScreening.Domain;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Api.Batches;

internal sealed record LabelledScreening(Screening Screening, string Label);

/// <summary>The selected features of all of a batch's screenings, one screening after another.</summary>
internal static class BatchResults
{
    private const string TopHelp = "At most this many of each screening, by rank.";
    private const string AllHelp = "Also the features that were not selected.";

    public static void MapBatchResults(this RouteGroupBuilder batch)
    {
        batch.MapGet("/results", ListAsync).WithName("listBatchResults").WithSummary("List the selected features of all its screenings");
        foreach (var format in Download.Formats)
        {
            format.Describe(
                batch.MapGet($"/results.{format.Extension}", Downloader(format)),
                "downloadBatch",
                "the selected features of all its screenings"
            );
        }
    }

    private static async Task<Page<ResultRow>> ListAsync(
        Guid id,
        [FromQuery, Description(TopHelp)] int? top,
        [FromQuery, Description(AllHelp)] bool? all,
        [AsParameters] Paging paging,
        Workspace workspace,
        JobStore jobs,
        ResultStore store,
        CancellationToken cancellation
    )
    {
        var from = paging.FromPlace;
        var members = await MembersAsync(id, top, workspace, jobs, cancellation);
        var rows = await ReadAsync(members, top, all == true, from, store, cancellation)
            .Take(paging.Size + 1)
            .Index()
            .ToListAsync(cancellation);
        return paging.Cut(rows, row => from + row.Index, row => row.Item);
    }

    private static Delegate Downloader(Download format) =>
        async (
            Guid id,
            [FromQuery, Description(TopHelp)] int? top,
            [FromQuery, Description(AllHelp)] bool? all,
            HttpResponse response,
            Workspace workspace,
            JobStore jobs,
            ResultStore store,
            CancellationToken cancellation
        ) =>
        {
            var members = await MembersAsync(id, top, workspace, jobs, cancellation);
            var fields = ResultKinds.Batch.WithAnnotations(members.FirstOrDefault()?.Screening.AnnotationNames);
            await format.WriteAsync(
                response,
                $"batch-{id}",
                fields,
                ReadAsync(members, top, all == true, 0, store, cancellation),
                cancellation
            );
        };

    /// <summary>Those that have been neither canceled nor deleted.</summary>
    private static async Task<List<LabelledScreening>> MembersAsync(
        Guid id,
        int? top,
        Workspace workspace,
        JobStore jobs,
        CancellationToken cancellation
    )
    {
        var batch = await jobs.FindSucceededAsync<Batch>(workspace.Name, id, cancellation);
        if (top < 1)
        {
            throw QueryOptions.Invalid($"The option 'top' is {top}, but must be at least 1.");
        }

        var stored = await jobs.All<Screening>(workspace.Name)
            .Where(member => member.BatchId == id && member.Status == JobStatus.Succeeded)
            .ToListAsync(cancellation);
        return
        [
            .. batch.Members.Join(
                stored,
                member => member.Id,
                screening => screening.Id,
                (member, screening) => new LabelledScreening(screening, member.Name)
            ),
        ];
    }

    /// <summary>
    /// As people count them, with cluster 2 before cluster 10. Listed responses and pairs keep their order.
    /// </summary>
    public static async Task<List<LabelledScreening>> MembersToShowAsync(
        Guid id,
        Workspace workspace,
        JobStore jobs,
        CancellationToken cancellation
    )
    {
        var batch = await jobs.FindAsync<Batch>(workspace.Name, id, cancellation);
        var members = await MembersAsync(id, null, workspace, jobs, cancellation);
        return batch.Request is { EachClassOf: null, Within: null }
            ? members
            : [.. members.OrderBy(member => Wording.CountingKey(member.Label), StringComparer.Ordinal)];
    }

    private static async IAsyncEnumerable<ResultRow> ReadAsync(
        List<LabelledScreening> members,
        int? top,
        bool takesAll,
        int skipped,
        ResultStore store,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        foreach (var (screening, label) in members)
        {
            var count = Math.Min(takesAll ? screening.Features : screening.Selected!.Value, top ?? int.MaxValue);
            if (skipped < count)
            {
                var rows = takesAll
                    ? store.ReadAsync(screening, skipped + 1, false, cancellation)
                    : store.ReadSelectedAsync(screening, cancellation).Skip(skipped);
                await foreach (var row in rows.Take(count - skipped))
                {
                    yield return row with
                    {
                        Page = row.Page with { Kind = ResultKinds.Batch, Label = label },
                    };
                }
            }

            skipped = Math.Max(0, skipped - count);
        }
    }
}
