using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Jobs;

/// <summary>A worker's hold on a shard. Every write names the attempt, so a worker that has lost its hold changes nothing.</summary>
internal sealed record ShardClaim(long Id, Guid JobId, int Attempt, byte[] Input, bool IsDone);

/// <summary>The changes of a shard's state, each a conditional update.</summary>
internal sealed class ShardLeases(AppDbContext db, JobQueue queue, WorkerCount workers, TimeProvider time)
{
    /// <summary>A worker that has not been heard from for this long is taken for dead.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(15);

    public async Task<ShardClaim?> TryClaimAsync(long shardId, CancellationToken cancellation) =>
        (
            await db
                .Database.SqlQuery<ShardClaim>(
                    $"""
                    UPDATE shards SET is_held = true, attempt = attempt + 1, due_at = now() + {Lease}
                    WHERE id = {shardId} AND NOT is_held AND due_at IS NOT NULL
                    RETURNING id, job_id, attempt, input, output IS NOT NULL AS is_done
                    """
                )
                .ToListAsync(cancellation)
        ).SingleOrDefault();

    public async Task MarkStartedAsync(Job job, CancellationToken cancellation)
    {
        if (job.Status != JobStatus.Queued)
        {
            return;
        }

        var now = time.Now();
        var started = await db.Database.ExecuteSqlAsync(
            $"UPDATE jobs SET status = 'Running', started_at = {now} WHERE id = {job.Id} AND status = 'Queued'",
            cancellation
        );
        if (started == 1)
        {
            Telemetry.Waiting.Record((now - job.CreatedAt).TotalSeconds);
        }

        if (started == 1 && job.MemberIds.Count > 0)
        {
            await db.Database.ExecuteSqlAsync(
                $"UPDATE jobs SET status = 'Running', started_at = {now} WHERE batch_id = {job.Id} AND status = 'Queued'",
                cancellation
            );
        }
    }

    public async Task<bool> TryRenewAsync(ShardClaim claim, CancellationToken cancellation) =>
        await db.Database.ExecuteSqlAsync(
            $"UPDATE shards SET due_at = now() + {Lease} WHERE id = {claim.Id} AND attempt = {claim.Attempt} AND is_held",
            cancellation
        ) == 1;

    /// <summary>Stores the output. The round's last shard stays held, so that ending the round is covered by a lease too.</summary>
    /// <returns>Whether the round is now this worker's to end.</returns>
    public async Task<bool> CompleteAsync(ShardClaim claim, byte[] output, CancellationToken cancellation)
    {
        using (var transaction = Postgres.BeginTransaction())
        {
            List<int> pending = !await queue.LockUnendedAsync(claim.JobId, cancellation)
                ? []
                : await db
                    .Database.SqlQuery<int>(
                        $"""
                        WITH done AS (
                            UPDATE shards SET output = {output}, is_held = pending_shards = 1, due_at = CASE WHEN pending_shards = 1 THEN now() + {Lease} END
                            FROM jobs WHERE jobs.id = job_id AND shards.id = {claim.Id} AND attempt = {claim.Attempt} AND is_held AND output IS NULL
                            RETURNING job_id)
                        UPDATE jobs SET pending_shards = pending_shards - 1, progress = progress + (round_goal - progress) / pending_shards
                        WHERE id IN (SELECT job_id FROM done) RETURNING pending_shards
                        """
                    )
                    .ToListAsync(cancellation);
            if (pending is [> 0])
            {
                // Nothing waits for the disk here. A crash would only have the shard run again, and the round's last commit covers this one.
                await db.Database.ExecuteSqlRawAsync("SET LOCAL synchronous_commit = off", cancellation);
                await queue.ReleaseShardsAsync(claim.JobId, cancellation);
            }

            transaction.Complete();
            if (pending is [var left])
            {
                return left == 0;
            }
        }

        // The connection may have broken after an earlier try was committed.
        return await TryRenewAsync(claim, cancellation);
    }

    /// <summary>Makes a change to the job, if the claim still holds, and gives the claim up with it.</summary>
    /// <param name="prepare">Slow writes, made before any lock is taken and undone where the claim is lost.</param>
    public async Task<bool> TrySettleAsync(ShardClaim claim, Func<Task>? prepare, Func<Task> change, CancellationToken cancellation)
    {
        using var transaction = Postgres.BeginTransaction();
        if (prepare is not null)
        {
            // Whoever deletes the job would otherwise hold it and wait for its shards, which this holds while it waits for the job.
            await db.Database.ExecuteSqlAsync($"SELECT FROM jobs WHERE id = {claim.JobId} FOR KEY SHARE", cancellation);
            await prepare();
        }

        if (!await queue.LockUnendedAsync(claim.JobId, cancellation))
        {
            return false;
        }

        var released = await db.Database.ExecuteSqlAsync(
            $"UPDATE shards SET is_held = false, due_at = NULL WHERE id = {claim.Id} AND attempt = {claim.Attempt} AND is_held",
            cancellation
        );
        if (released == 0)
        {
            return false;
        }

        await change();
        transaction.Complete();
        return true;
    }

    public async Task HandBackAsync(ShardClaim claim, CancellationToken cancellation)
    {
        using var transaction = Postgres.BeginTransaction();
        queue.Enqueue(
            await db
                .Database.SqlQuery<QueuedShard>(
                    $"""
                    UPDATE shards SET is_held = false, due_at = now() + {JobQueue.RequeueAfter}
                    WHERE id = {claim.Id} AND attempt = {claim.Attempt} AND is_held RETURNING id, is_quick, attempt
                    """
                )
                .ToListAsync(cancellation)
        );
        transaction.Complete();
    }

    /// <summary>Queues anew the shards whose workers fell silent, and those that wait for a holder who is gone.</summary>
    /// <returns>How many were overdue.</returns>
    public async Task<int> RecoverAsync(CancellationToken cancellation)
    {
        List<QueuedShard> overdue;
        string[] holders = [.. workers.Holders.Select(holder => holder.Queue)];
        using (var transaction = Postgres.BeginTransaction())
        {
            // Nobody could renew a lease while the database was down, so they get one lease's time after it is back.
            overdue = await db
                .Database.SqlQuery<QueuedShard>(
                    $"""
                    UPDATE shards SET deaths = deaths + is_held::int, is_held = false, holder = NULL, due_at = now() + {JobQueue.RequeueAfter}
                    WHERE id = ANY(ARRAY(SELECT id FROM shards WHERE due_at < now() OR (due_at IS NOT NULL AND NOT is_held AND holder <> ALL({holders})) FOR UPDATE SKIP LOCKED)) AND pg_postmaster_start_time() < now() - {Lease}
                    RETURNING id, is_quick, attempt
                    """
                )
                .ToListAsync(cancellation);
            queue.Enqueue(overdue);
            transaction.Complete();
        }

        return overdue.Count;
    }

    public Task<bool> HasKilledTooManyAsync(ShardClaim claim, CancellationToken cancellation) =>
        db.Shards.AnyAsync(shard => shard.Id == claim.Id && shard.Deaths >= Shard.MostDeaths, cancellation);
}
