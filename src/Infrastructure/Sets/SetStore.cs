using System.Text;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Caching.Memory;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Sets;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Files;
using RobustScreening.Infrastructure.Jobs;

namespace RobustScreening.Infrastructure.Sets;

/// <summary>Stores, reads and deletes collections of sets.</summary>
internal sealed class SetStore(AppDbContext db, Quotas quotas, JobStore jobs, IMemoryCache cache, Limits limits, TimeProvider time)
{
    public async Task<SetCollection> CreateAsync(
        string workspace,
        string? name,
        UploadedFiles files,
        string? key,
        CancellationToken cancellation
    )
    {
        using var context = new ReadContext(new UploadOptions(), limits, cancellation);
        var (format, sets) = SetFiles.Read(files, context);
        var text = Encoding.UTF8.GetBytes(
            string.Join('\n', sets.Select(set => string.Join('\t', [set.Name, set.Description, .. set.Members])))
        );
        var collection = new SetCollection
        {
            Workspace = workspace,
            Name = name ?? $"sets-{files.Sha256[..12]}",
            Sha256 = files.Sha256,
            IdempotencyKey = key,
            Format = format,
            Sets = sets.Count,
            Members = sets.SelectMany(set => set.Members).Distinct().Count(),
            StoredBytes = text.Length,
            Warnings = context.Warnings,
            CreatedAt = time.Now(),
        };

        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        await db.LockWorkspaceAsync(workspace, cancellation);
        if (key is not null && await All(workspace).SingleOrDefaultAsync(known => known.IdempotencyKey == key, cancellation) is { } earlier)
        {
            return (earlier.Name, earlier.Sha256) == (collection.Name, collection.Sha256)
                ? earlier
                : throw RefusalException.Conflict(
                    "idempotency-key-reused",
                    $"This Idempotency-Key made the sets {earlier.Id} from another file. Send that again, or use a new key."
                );
        }

        await quotas.CheckStorageAsync(workspace, text.Length, cancellation);
        collection.Version =
            1
            + (
                await All(workspace).Where(known => known.Name == collection.Name).MaxAsync(known => (int?)known.Version, cancellation) ?? 0
            );
        db.AddRange(collection, new SetContent(collection.Id, text));
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        return collection;
    }

    public IQueryable<SetCollection> All(string workspace) =>
        db.SetCollections.AsNoTracking().Where(collection => collection.Workspace == workspace);

    public async Task<SetCollection> FindAsync(string workspace, Guid id, CancellationToken cancellation) =>
        await All(workspace).SingleOrDefaultAsync(collection => collection.Id == id, cancellation)
        ?? throw RefusalException.NotFound("collection of sets", id);

    public async Task<List<GeneSet>> ReadAsync(SetCollection collection, CancellationToken cancellation)
    {
        if (cache.TryGetValue(collection.Id, out List<GeneSet>? known))
        {
            return known!;
        }

        var text = await db
            .SetContents.Where(content => content.CollectionId == collection.Id)
            .Select(content => content.Text)
            .SingleOrDefaultAsync(cancellation)
            ?? throw RefusalException.NotFound("collection of sets", collection.Id);
        var names = new Dictionary<string, string>();
        string Shared(string member) => names.TryAdd(member, member) ? member : names[member];
        List<GeneSet> sets =
        [
            .. Encoding
                .UTF8.GetString(text)
                .Split('\n')
                .Select(line => line.Split('\t'))
                .Select(cells => new GeneSet(cells[0], cells[1], Array.ConvertAll(cells[2..], Shared))),
        ];
        return cache.Set(
            collection.Id,
            sets,
            new MemoryCacheEntryOptions { Size = 3 * collection.StoredBytes, SlidingExpiration = TimeSpan.FromMinutes(5) }
        );
    }

    public async Task DeleteAsync(string workspace, Guid id, bool cascade, CancellationToken cancellation)
    {
        // The lock keeps a new enrichment from slipping in between the count and the deletion.
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        await db.Database.ExecuteSqlAsync(
            $"SELECT FROM set_collections WHERE id = {id} AND workspace = {workspace} FOR UPDATE",
            cancellation
        );
        await FindAsync(workspace, id, cancellation);
        var enrichments = db.Enrichments.Where(enrichment => enrichment.SetsId == id);
        var schedules = await db
            .Database.SqlQuery<int>($"SELECT 1 FROM schedules WHERE settings -> 'enrichment' ->> 'setsId' = {id}::text")
            .ToListAsync(cancellation);
        if (!cascade && await enrichments.CountAsync(cancellation) is var count && count + schedules.Count > 0)
        {
            throw RefusalException.Conflict(
                "sets-in-use",
                $"The sets are in {Wording.Count(count, "enrichment")} and {Wording.Count(schedules.Count, "schedule")}. Add 'cascade=true' to delete them with their enrichments."
            );
        }

        await jobs.DeleteAsync(enrichments, cascade: true, cancellation);
        await db.SetCollections.Where(collection => collection.Id == id).ExecuteDeleteAsync(cancellation);
        await transaction.CommitAsync(cancellation);
    }
}
