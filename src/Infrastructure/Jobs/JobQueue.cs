using System.Transactions;
using Hangfire;
using Hangfire.States;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Runs;
using RobustScreening.Infrastructure.Callbacks;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Jobs;

/// <summary>
/// Starts and ends jobs, and hands their shards to Hangfire. Only a few of a job's shards are in Hangfire's queue at a
/// time, so jobs take turns. Whoever changes a job and its shards locks the job first.
/// </summary>
internal sealed class JobQueue(
    AppDbContext db,
    Quotas quotas,
    IBackgroundJobClient hangfire,
    WorkerCount workers,
    Limits limits,
    CallbackOrigins callbacks,
    TimeProvider time
)
{
    // Hangfire serves queues in alphabetical order.
    public const string Quick = "quick";
    public const string Retaken = "retaken";
    public const string Standard = "standard";
    public const string EndedChannel = "job_ended";

    /// <summary>After this long in Hangfire's queue a shard is queued again, in case that job was lost. A second one does no harm.</summary>
    public static readonly TimeSpan RequeueAfter = TimeSpan.FromSeconds(40);

    private const double QuickSeconds = 2;

    public Budget Budget => new(workers.Value, limits.WorkHours * 3600);

    /// <summary>Refuses what is wrong with the fields that every request has.</summary>
    public void Check(IJobRequest request)
    {
        callbacks.Check(request.CallbackUrl);
        if (request.Label?.Length > IJobRequest.LongestLabel)
        {
            throw RefusalException.Invalid(
                "invalid-request",
                $"'label' has {request.Label.Length} characters, and {IJobRequest.LongestLabel} is the most."
            );
        }
    }

    /// <summary>Stores the job, with its members, and enqueues its first shards, in one transaction.</summary>
    /// <param name="bytes">About what its results will take.</param>
    public async Task SubmitAsync(
        Job job,
        IReadOnlyList<Job> members,
        Submission submission,
        Round round,
        long bytes,
        CancellationToken cancellation
    )
    {
        var (request, origin) = submission;
        job.Submit(origin, request.CallbackUrl, time.Now());
        foreach (var member in members)
        {
            member.Submit(origin with { IdempotencyKey = null, RequestHash = null }, null, job.CreatedAt);
        }
        // A refusal inside a caller's transaction must leave that one usable, so this only opens one where there is none.
        using var transaction = Transaction.Current is null ? Postgres.BeginTransaction() : null;
        await db.LockWorkspaceAsync(job.Workspace, cancellation);
        await quotas.CheckQueueAsync(job.Workspace, cancellation);
        await quotas.CheckStorageAsync(job.Workspace, bytes, cancellation);
        job.WorkSeconds = round.Seconds;
        db.Add(job);
        db.AddRange(members);
        db.AddRange(job.InputIds.Select(input => new JobInput(job.Id, input)));
        await BeginRoundAsync(job, round, cancellation);
        transaction?.Complete();
    }

    public async Task BeginRoundAsync(Job job, Round round, CancellationToken cancellation)
    {
        job.BeginRound(round.Inputs.Count, round.Goal);
        db.AddRange(
            round.Inputs.Select(
                (input, number) =>
                    new Shard
                    {
                        Place = round.Places?[number],
                        JobId = job.Id,
                        Round = job.Round,
                        Input = input,
                        IsQuick = round.Seconds <= QuickSeconds,
                    }
            )
        );
        await db.SaveChangesAsync(cancellation);
        await ReleaseShardsAsync(job.Id, cancellation);
    }

    /// <summary>Tops the job's shards in the queue up to two for each worker.</summary>
    public async Task ReleaseShardsAsync(Guid jobId, CancellationToken cancellation)
    {
        if (workers.Holders is not [_, _, ..] holders || !await TryReleaseToHoldersAsync(jobId, holders, cancellation))
        {
            await ReleaseToAllAsync(jobId, cancellation);
        }
    }

    /// <summary>
    /// False where its shards have no places; or where others wait in the common queue, which would always go
    /// before them.
    /// </summary>
    private async Task<bool> TryReleaseToHoldersAsync(Guid jobId, IReadOnlyList<Holder> holders, CancellationToken cancellation)
    {
        var waiting = await db
            .Database.SqlQuery<Holder.Waiting>(
                $"""
                SELECT id, place, due_at IS NOT NULL AS is_released, holder FROM shards
                WHERE job_id = {jobId} AND place IS NOT NULL AND output IS NULL
                  AND NOT EXISTS (SELECT FROM shards WHERE due_at IS NOT NULL AND place IS NULL AND NOT is_quick AND NOT is_held)
                ORDER BY place, id
                """
            )
            .ToListAsync(cancellation);
        foreach (var (id, queue) in Holder.Deal(holders, waiting))
        {
            await db.Database.ExecuteSqlAsync(
                $"UPDATE shards SET due_at = now() + {RequeueAfter}, holder = {queue} WHERE id = {id}",
                cancellation
            );
            Enqueue(id, queue);
        }

        return waiting.Count > 0;
    }

    private void Enqueue(long shardId, string queue) =>
        hangfire.Create<ShardWorker>(worker => worker.RunAsync(shardId, CancellationToken.None), new EnqueuedState(queue));

    private async Task ReleaseToAllAsync(Guid jobId, CancellationToken cancellation) =>
        Enqueue(
            await db
                .Database.SqlQuery<QueuedShard>(
                    $"""
                    UPDATE shards SET due_at = now() + {RequeueAfter}
                    WHERE id = ANY(ARRAY(
                        SELECT id FROM shards WHERE job_id = {jobId} AND due_at IS NULL AND output IS NULL ORDER BY id
                        LIMIT greatest(0, {2
                        * workers.Value} - (SELECT count(*) FROM shards WHERE job_id = {jobId} AND due_at IS NOT NULL))))
                    RETURNING id, is_quick, attempt
                    """
                )
                .ToListAsync(cancellation)
        );

    public void Enqueue(IEnumerable<QueuedShard> shards)
    {
        foreach (var (id, isQuick, attempt) in shards.OrderBy(shard => shard.Id))
        {
            // A shard whose worker was lost has waited its turn already.
            var queue = attempt > 0 ? Retaken : Standard;
            Enqueue(id, isQuick ? Quick : queue);
        }
    }

    /// <summary>Locks the job for the rest of the transaction. False where it has ended or is gone.</summary>
    public async Task<bool> LockUnendedAsync(Guid jobId, CancellationToken cancellation) =>
        (
            await db
                .Database.SqlQuery<int>($"SELECT 1 FROM jobs WHERE id = {jobId} AND finished_at IS NULL FOR NO KEY UPDATE")
                .ToListAsync(cancellation)
        ).Count > 0;

    /// <summary>Canceling twice is no error.</summary>
    public async Task<T> CancelAsync<T>(Func<Task<T>> load, CancellationToken cancellation)
        where T : Job
    {
        await TryEndAsync((await load()).Id, JobStatus.Canceled, null, cancellation);
        var ended = await load();
        return ended.Status == JobStatus.Canceled
            ? ended
            : throw RefusalException.Conflict("already-ended", $"It has already {Json.Name(ended.Status)}, so there is nothing to cancel.");
    }

    /// <summary>Ends a job that has not ended. Its shards go, which is how their workers learn to stop.</summary>
    public async Task<bool> TryEndAsync(Guid jobId, JobStatus status, string? error, CancellationToken cancellation)
    {
        using var transaction = Postgres.BeginTransaction();
        var isUnended = await LockUnendedAsync(jobId, cancellation);
        if (isUnended)
        {
            var job = await db.Jobs.SingleAsync(job => job.Id == jobId, cancellation);
            List<Job> members = job.MemberIds.Count > 0 ? await UnendedMembersAsync(jobId, cancellation) : [];
            members.Append(job).ToList().ForEach(each => each.End(status, time.Now(), error));
            await db.SaveChangesAsync(cancellation);
            await db.Database.ExecuteSqlAsync(
                $"DELETE FROM shards WHERE job_id = {jobId}; SELECT pg_notify({EndedChannel}, id::text) FROM jobs WHERE id = {jobId} OR batch_id = {jobId}",
                cancellation
            );
            if (job.Status != JobStatus.Succeeded)
            {
                await DropResultsAsync(jobId, cancellation);
            }

            Telemetry.Ended.Add(1, new KeyValuePair<string, object?>("status", Json.Name(job.Status)));
        }

        transaction.Complete();
        return isUnended;
    }

    private Task<int> DropResultsAsync(Guid jobId, CancellationToken cancellation) =>
        db.Database.ExecuteSqlAsync(
            $"""
            WITH ended AS (SELECT id FROM jobs WHERE id = {jobId} OR batch_id = {jobId}),
            pages AS (DELETE FROM result_pages WHERE screening_id IN (SELECT id FROM ended))
            DELETE FROM result_orders WHERE screening_id IN (SELECT id FROM ended)
            """,
            cancellation
        );

    private async Task<List<Job>> UnendedMembersAsync(Guid batchId, CancellationToken cancellation)
    {
        var unended = await db
            .Database.SqlQuery<Guid>(
                $"SELECT id FROM jobs WHERE batch_id = {batchId} AND finished_at IS NULL ORDER BY id FOR NO KEY UPDATE"
            )
            .ToListAsync(cancellation);

        // A member that was canceled while its results were being stored keeps what its canceling wrote.
        foreach (var canceled in db.ChangeTracker.Entries<Screening>().Where(entry => !unended.Contains(entry.Entity.Id)).ToList())
        {
            canceled.State = EntityState.Detached;
        }

        return await db.Jobs.Where(member => unended.Contains(member.Id)).ToListAsync(cancellation);
    }
}

internal sealed record Submission(IJobRequest Request, Origin Origin);

internal sealed record QueuedShard(long Id, bool IsQuick, int Attempt);
