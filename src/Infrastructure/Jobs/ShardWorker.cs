using System.Diagnostics;
using Hangfire;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Engine;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Jobs;

/// <summary>The Hangfire job: claims a shard, runs it under a lease, and ends the round if it was the last.</summary>
internal sealed partial class ShardWorker(IServiceScopeFactory scopes, WorkerCount workers, ILogger<ShardWorker> logger)
{
    // Also how soon a worker sees that its job was canceled or deleted.
    private static readonly TimeSpan RenewEvery = TimeSpan.FromMilliseconds(500);

    private byte[]? output;

    /// <summary>Stored jobs name this type and method, so neither may be renamed. Hangfire retries nothing: the leases do.</summary>
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public async Task RunAsync(long shardId, CancellationToken stopping)
    {
        ShardClaim? claim = null;
        await OutlastAsync(async services => claim = await Leases(services).TryClaimAsync(shardId, CancellationToken.None), stopping);
        if (claim is null)
        {
            return;
        }

        using var logScope = logger.BeginScope(new Dictionary<string, object> { ["ScreeningId"] = claim.JobId, ["Shard"] = claim.Id });
        using var held = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var renewing = RenewAsync(claim, held);
        workers.NoteStart();
        try
        {
            await OutlastAsync(services => WorkAsync(services, claim, held.Token), held.Token);
        }
        catch (Exception) when (held.IsCancellationRequested)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(5));
            await OutlastAsync(services => Leases(services).HandBackAsync(claim, patience.Token), patience.Token);
        }
        catch (Exception fault)
        {
            var reason = fault is ScreeningException or RefusalException
                ? fault.Message
                : $"An internal error ({fault.GetType().Name}) stopped the work. The server's log has it under this ID.";
            await OutlastAsync(services => FailAsync(services, claim, reason, fault), stopping);
        }
        finally
        {
            workers.NoteEnd();
            await held.CancelAsync();
            await renewing;
        }
    }

    private static ShardLeases Leases(IServiceProvider services) => services.GetRequiredService<ShardLeases>();

    private async Task WorkAsync(IServiceProvider services, ShardClaim claim, CancellationToken cancellation)
    {
        var db = services.GetRequiredService<AppDbContext>();
        var queue = services.GetRequiredService<JobQueue>();
        var leases = Leases(services);
        if (await db.Jobs.SingleOrDefaultAsync(job => job.Id == claim.JobId, cancellation) is not { HasEnded: false } job)
        {
            return;
        }

        if (claim.Attempt > Shard.MostDeaths && await leases.HasKilledTooManyAsync(claim, cancellation))
        {
            await FailAsync(
                services,
                claim,
                $"{Shard.MostDeaths} workers died while running one of its shards, perhaps for want of memory. "
                    + "Give the workers more, or screen fewer samples.",
                null
            );
            return;
        }

        using var activity = Telemetry
            .Activities.StartActivity("shard", ActivityKind.Consumer, job.TraceParent)
            ?.SetTag("screening.id", job.Id);
        var kind = services.GetRequiredKeyedService<IJobRounds>(job.GetType());
        await leases.MarkStartedAsync(job, cancellation);
        if (!claim.IsDone)
        {
            output ??= await kind.RunShardAsync(job, claim.Input, cancellation);
            var isLastOfRound = await leases.CompleteAsync(claim, output, cancellation);
            if (!isLastOfRound)
            {
                return;
            }
        }

        // The entity must hold what the other shards have written, or setting a count back to its old value would not be saved.
        await db.Entry(job).ReloadAsync(cancellation);
        var (next, storeResults) = await kind.EndRoundAsync(job, cancellation);
        var isSettled = await leases.TrySettleAsync(
            claim,
            storeResults,
            () =>
                next is null
                    ? queue.TryEndAsync(job.Id, JobStatus.Succeeded, null, cancellation)
                    : queue.BeginRoundAsync(job, next, cancellation),
            cancellation
        );
        if (isSettled && next is null && job.Workspace != Origin.Rehearsal)
        {
            LogSucceeded((job.FinishedAt!.Value - job.CreatedAt).TotalSeconds);
        }
    }

    private async Task FailAsync(IServiceProvider services, ShardClaim claim, string reason, Exception? fault)
    {
        var queue = services.GetRequiredService<JobQueue>();
        Task EndAsync() => queue.TryEndAsync(claim.JobId, JobStatus.Failed, reason, CancellationToken.None);
        var isSettled = await Leases(services).TrySettleAsync(claim, null, EndAsync, CancellationToken.None);
        if (isSettled)
        {
            LogFailed(fault is ScreeningException or RefusalException ? null : fault, reason);
        }
    }

    private async Task RenewAsync(ShardClaim claim, CancellationTokenSource held)
    {
        try
        {
            var isHeld = true;
            while (isHeld)
            {
                await Task.Delay(RenewEvery, held.Token);
                await OutlastAsync(
                    async services => isHeld = await Leases(services).TryRenewAsync(claim, CancellationToken.None),
                    held.Token
                );
            }
        }
        catch (OperationCanceledException)
        {
            // The shard is over.
        }
        finally
        {
            await held.CancelAsync();
        }
    }

    /// <summary>Tries again, each time with fresh services, for as long as the database is away.</summary>
    private async Task OutlastAsync(Func<IServiceProvider, Task> step, CancellationToken cancellation)
    {
        for (var tries = 0; ; await Task.Delay(RenewEvery, cancellation))
        {
            try
            {
                await using var scope = scopes.CreateAsyncScope();
                await step(scope.ServiceProvider);
                return;
            }
            catch (Exception fault) when (Postgres.IsOutage(fault))
            {
                if (tries++ == 0)
                {
                    LogWaiting(fault.Message);
                }
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Succeeded {Seconds:0.000} s after its submission")]
    private partial void LogSucceeded(double seconds);

    [LoggerMessage(LogLevel.Error, "Failed: {Reason}")]
    private partial void LogFailed(Exception? fault, string reason);

    [LoggerMessage(LogLevel.Warning, "Waiting for the database: {Cause}")]
    private partial void LogWaiting(string cause);
}
