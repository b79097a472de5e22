using System.ComponentModel;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Access;
using RobustScreening.Api.Http;
using RobustScreening.Domain;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;

namespace RobustScreening.Api.Datasets;

internal static class DatasetRoutes
{
    public static void MapDatasets(this RouteGroupBuilder v1)
    {
        var datasets = v1.MapGroup("/datasets").WithTags("Datasets");
        datasets
            .MapPost("", UploadAsync)
            .WithName("uploadDataset")
            .WithSummary("Upload a table")
            .ProducesProblems(404, 408, 409, 413, 415, 422)
            .AddOpenApiOperationTransformer((operation, _, _) => Upload.DescribeBody(operation));
        datasets.MapGet("", ListAsync).WithName("listDatasets").WithSummary("List datasets, newest first");

        var one = datasets.MapGroup("/{id:guid}").ProducesProblems(404);
        one.MapGet("", GetAsync).WithName("getDataset").WithSummary("Get a dataset");
        one.MapDelete("", DeleteAsync).WithName("deleteDataset").WithSummary("Delete a dataset").ProducesProblems(409);
        one.MapGet("/columns", ColumnRoutes.ListAsync).WithName("listColumns").WithSummary("List a dataset's variables, then its features");
        one.MapGet("/samples", SampleRoutes.ListAsync)
            .WithName("listSamples")
            .WithSummary("List a dataset's samples, with their variables, totals and oddness");
    }

    private static async Task<Created<DatasetView>> UploadAsync(
        [AsParameters] UploadQuery query,
        [AsParameters] ResumedFiles resumed,
        [AsParameters] IdempotencyHeader submission,
        HttpRequest request,
        Workspace workspace,
        DatasetWriter writer,
        Quotas quotas,
        Limits limits,
        CancellationToken cancellation
    )
    {
        var name = query.CheckedName();
        var options = query.ToOptions();
        var key = submission.CheckedKey();
        Upload.RefuseRanges(request);
        if (key is null)
        {
            // A retry needs no more room, so only without a key can a full workspace be refused before the body.
            await quotas.CheckStorageAsync(workspace.Name, 1, cancellation);
        }

        using var upload = resumed.Parts is [_, ..] parts
            ? await Upload.OpenAsync(request, parts, id => resumed.Store.OpenAsync(workspace.Name, id, cancellation))
            : await Upload.ReceiveAsync(request, limits, cancellation);
        var dataset = await writer.CreateAsync(workspace.Name, name ?? upload.FileName, upload.Files, options, key, cancellation);
        return TypedResults.Created($"/v1/datasets/{dataset.Id}", DatasetView.Of(dataset));
    }

    private static async Task<Page<DatasetView>> ListAsync(
        [FromQuery, Description("Only the versions of this name.")] string? name,
        [AsParameters] Paging paging,
        Workspace workspace,
        AppDbContext db,
        CancellationToken cancellation
    )
    {
        var from = paging.FromId;
        var size = paging.Size;
        var found = await db
            .Datasets.AsNoTracking()
            .Where(dataset => dataset.Workspace == workspace.Name && (name == null || dataset.Name == name) && dataset.Id <= from)
            .OrderByDescending(dataset => dataset.Id)
            .Take(size + 1)
            .ToListAsync(cancellation);
        return paging.Cut(found, dataset => dataset.Id, DatasetView.Of);
    }

    private static async Task<DatasetView> GetAsync(Guid id, Workspace workspace, DatasetReader datasets, CancellationToken cancellation) =>
        DatasetView.Of(await datasets.FindAsync(workspace.Name, id, cancellation));

    private static async Task<NoContent> DeleteAsync(
        Guid id,
        [FromQuery, Description("Deletes its screenings with it.")] bool? cascade,
        Workspace workspace,
        JobStore jobs,
        AppDbContext db,
        CancellationToken cancellation
    )
    {
        // The lock keeps a new screening from slipping in between the count and the deletion.
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        if (
            await db
                .Database.SqlQuery<int>($"SELECT 1 FROM datasets WHERE id = {id} AND workspace = {workspace.Name} FOR UPDATE")
                .ToListAsync(cancellation)
            is []
        )
        {
            throw RefusalException.NotFound("dataset", id);
        }

        if (cascade != true && await db.Screenings.CountAsync(screening => screening.DatasetId == id, cancellation) is > 0 and var count)
        {
            throw RefusalException.Conflict(
                "dataset-in-use",
                $"The dataset has {Wording.Count(count, "screening")}. Add 'cascade=true' to delete them with it."
            );
        }

        await jobs.DeleteAsync(db.Jobs.Where(job => job.DatasetId == id), cascade: true, cancellation);
        await db.Datasets.Where(dataset => dataset.Id == id).ExecuteDeleteAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        return TypedResults.NoContent();
    }
}
