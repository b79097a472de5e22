using System.ComponentModel;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Access;
using RobustScreening.Api.Datasets;
using RobustScreening.Api.Http;
using RobustScreening.Domain;
using RobustScreening.Domain.Sets;
using RobustScreening.Infrastructure.Sets;

namespace RobustScreening.Api.Sets;

[Description("Uploaded sets of features' names, such as pathways. It never changes.")]
internal sealed record SetCollectionView(
    Guid Id,
    string Name,
    int Version,
    string Sha256,
    [property: Description("gmt, or pairs for a table of two columns.")] string Format,
    int Sets,
    [property: Description("The different names in all of them.")] int Members,
    long StoredBytes,
    IReadOnlyList<Warning> Warnings,
    DateTime CreatedAt
)
{
    public static SetCollectionView Of(SetCollection found) =>
        new(
            found.Id,
            found.Name,
            found.Version,
            found.Sha256,
            found.Format,
            found.Sets,
            found.Members,
            found.StoredBytes,
            found.Warnings,
            found.CreatedAt
        );
}

internal static class SetRoutes
{
    public static void MapSets(this RouteGroupBuilder v1)
    {
        var sets = v1.MapGroup("/sets").WithTags("Sets");
        sets.MapPost("", UploadAsync)
            .WithName("uploadSets")
            .WithSummary("Upload a GMT file, or a table of sets and members")
            .ProducesProblems(408, 409, 413, 415, 422)
            .Accepts<Stream>("application/octet-stream", JsonBody.AnyContentType);
        sets.MapGet("", ListAsync).WithName("listSetCollections").WithSummary("List collections of sets, newest first");
        var one = sets.MapGroup("/{id:guid}").ProducesProblems(404);
        one.MapGet("", GetAsync).WithName("getSetCollection").WithSummary("Get a collection");
        one.MapGet("/sets", ListSetsAsync).WithName("listSets").WithSummary("List a collection's sets, with their members");
        one.MapDelete("", DeleteAsync).WithName("deleteSetCollection").WithSummary("Delete a collection").ProducesProblems(409);
    }

    private static async Task<Created<SetCollectionView>> UploadAsync(
        [FromQuery, Description("Under a name already in use, the upload is its next version.")] string? name,
        [AsParameters] IdempotencyHeader header,
        HttpRequest request,
        Workspace workspace,
        SetStore store,
        Limits limits,
        CancellationToken cancellation
    )
    {
        var (given, key) = (new UploadQuery { Name = name }.CheckedName(), header.CheckedKey());
        Upload.RefuseRanges(request);
        using var upload = await Upload.ReceiveAsync(request, limits, cancellation);
        var files = upload.Files is { Samples: null, Features: null } only
            ? only
            : throw QueryOptions.Invalid("Sets come as one part, 'file', or as the body itself.", "invalid-form");
        var collection = await store.CreateAsync(workspace.Name, given ?? upload.FileName, files, key, cancellation);
        return TypedResults.Created($"/v1/sets/{collection.Id}", SetCollectionView.Of(collection));
    }

    private static async Task<Page<SetCollectionView>> ListAsync(
        [FromQuery, Description("Only the versions of this name.")] string? name,
        [AsParameters] Paging paging,
        Workspace workspace,
        SetStore store,
        CancellationToken cancellation
    )
    {
        var (from, size) = (paging.FromId, paging.Size);
        var found = await store
            .All(workspace.Name)
            .Where(known => (name == null || known.Name == name) && known.Id <= from)
            .OrderByDescending(known => known.Id)
            .Take(size + 1)
            .ToListAsync(cancellation);
        return paging.Cut(found, known => known.Id, SetCollectionView.Of);
    }

    private static async Task<SetCollectionView> GetAsync(Guid id, Workspace workspace, SetStore store, CancellationToken cancellation) =>
        SetCollectionView.Of(await store.FindAsync(workspace.Name, id, cancellation));

    private static async Task<Page<GeneSet>> ListSetsAsync(
        Guid id,
        [AsParameters] Paging paging,
        Workspace workspace,
        SetStore store,
        CancellationToken cancellation
    )
    {
        var all = await store.ReadAsync(await store.FindAsync(workspace.Name, id, cancellation), cancellation);
        return paging.Cut(all.Index().Skip(paging.FromPlace).Take(paging.Size + 1).ToList(), set => set.Index, set => set.Item);
    }

    private static async Task<NoContent> DeleteAsync(
        Guid id,
        [FromQuery, Description("Deletes its enrichments with it.")] bool? cascade,
        Workspace workspace,
        SetStore store,
        CancellationToken cancellation
    )
    {
        await store.DeleteAsync(workspace.Name, id, cascade == true, cancellation);
        return TypedResults.NoContent();
    }
}
