using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;

namespace RobustScreening.Infrastructure.Database;

/// <summary>A workspace's share of the server. The checks are exact under <see cref="Postgres.LockWorkspaceAsync"/>.</summary>
internal sealed class Quotas(AppDbContext db, Limits limits)
{
    /// <summary>A resumable upload counts at its full length from its start.</summary>
    public async Task<long> StoredBytesAsync(string workspace, CancellationToken cancellation)
    {
        var stored = db.Database.SqlQuery<long>(
            $"""
            SELECT ((SELECT coalesce(sum(stored_bytes), 0) FROM datasets WHERE workspace = {workspace})
                  + (SELECT coalesce(sum(stored_bytes), 0) FROM set_collections WHERE workspace = {workspace})
                + (SELECT coalesce(sum(stored_bytes), 0) FROM jobs WHERE workspace = {workspace})
                  + (SELECT coalesce(sum(length), 0) FROM uploads WHERE workspace = {workspace} AND expires_at > now()))::bigint
            """
        );
        return (await stored.ToListAsync(cancellation))[0];
    }

    public async Task CheckStorageAsync(string workspace, long more, CancellationToken cancellation)
    {
        var stored = await StoredBytesAsync(workspace, cancellation);
        if (stored + more > limits.StoredBytes)
        {
            throw RefusalException.TooLarge(
                "storage-quota",
                $"The workspace holds {stored:N0} bytes, and this would take it past its {limits.StoredBytes:N0}. "
                    + "Delete datasets or screenings, or have the setting Limits:StoredBytes raised."
            );
        }
    }

    /// <summary>A batch counts once: its members have no shards of their own.</summary>
    public async Task CheckQueueAsync(string workspace, CancellationToken cancellation)
    {
        if (
            await db.Jobs.CountAsync(job => job.Workspace == workspace && job.FinishedAt == null && job.Shards > 0, cancellation)
            >= limits.QueuedJobs
        )
        {
            throw new RefusalException(
                RefusalKind.OverQuota,
                "queue-quota",
                $"The workspace has {limits.QueuedJobs:N0} jobs queued or running, "
                    + "which is its limit (Limits:QueuedJobs). Wait for some to end, or cancel them."
            );
        }
    }
}
