using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Schedules;
using RobustScreening.Infrastructure.Screenings;
using RobustScreening.Infrastructure.Uploads;

namespace RobustScreening.Infrastructure.Jobs;

/// <summary>Each duty runs every two seconds, apart from the others, so that one that fails or hangs stops no other.</summary>
internal sealed partial class Janitor(IServiceScopeFactory scopes, WorkerCount workers, ILogger<Janitor> logger, bool hasWorkers)
    : BackgroundService
{
    private delegate Task Duty(IServiceProvider services, CancellationToken cancellation);

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Dictionary<string, Duty> duties = new()
        {
            ["end the connections of silent processes"] = EndSilentAsync,
            ["measure the queue"] = MeasureAsync,
            ["drop the blocks of deleted datasets"] = DropDeletedAsync,
            ["delete expired uploads"] = (services, stopping) => services.GetRequiredService<UploadStore>().DeleteExpiredAsync(stopping),
            ["delete old scheduled runs"] = (services, stopping) => services.GetRequiredService<Retention>().PruneAsync(stopping),
        };
        if (hasWorkers)
        {
            duties["test the sets of scheduled screenings"] = (services, stopping) =>
                services.GetRequiredService<FollowUps>().SubmitDueAsync(stopping);
            duties["look for overdue shards"] = RecoverShardsAsync;
            duties["look for lost ticks"] = (services, stopping) => services.GetRequiredService<RecurringJobs>().RecoverAsync(stopping);
        }

        return Task.WhenAll(duties.Select((duty, place) => RepeatAsync(duty.Key, duty.Value, place, stoppingToken)));
    }

    private async Task RepeatAsync(string name, Duty duty, int place, CancellationToken stopping)
    {
        // Duties that take turns can share one connection.
        await Task.Delay(TimeSpan.FromMilliseconds(250 * place), stopping);
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(2));
        while (await timer.WaitForNextTickAsync(stopping))
        {
            try
            {
                await using var scope = scopes.CreateAsyncScope();
                await duty(scope.ServiceProvider, stopping);
            }
            catch (Exception fault) when (!stopping.IsCancellationRequested)
            {
                LogSkipped(name, fault.Message);
            }
        }
    }

    private static async Task DropDeletedAsync(IServiceProvider services, CancellationToken cancellation)
    {
        var disk = services.GetRequiredService<DiskCache>();
        if (disk.DatasetIds is [_, ..] held)
        {
            var stored = services.GetRequiredService<AppDbContext>().Datasets.Select(dataset => dataset.Id).Where(id => held.Contains(id));
            held.Except(await stored.ToListAsync(cancellation)).ToList().ForEach(disk.Remove);
        }
    }

    private async Task EndSilentAsync(IServiceProvider services, CancellationToken cancellation)
    {
        if (await services.GetRequiredService<SilentConnections>().EndAsync(cancellation) is > 0 and var ended)
        {
            LogEnded(ended);
        }
    }

    private async Task MeasureAsync(IServiceProvider services, CancellationToken cancellation)
    {
        services.GetRequiredService<PlanCache>().Trim();
        workers.Refresh(await services.GetRequiredService<SilentConnections>().LiveProcessesAsync(cancellation));
        var shards = services.GetRequiredService<AppDbContext>().Shards;
        Telemetry.QueueDepth.Record(await shards.CountAsync(shard => !shard.IsHeld && shard.Output == null, cancellation));
    }

    private async Task RecoverShardsAsync(IServiceProvider services, CancellationToken cancellation)
    {
        if (await services.GetRequiredService<ShardLeases>().RecoverAsync(cancellation) is > 0 and var overdue)
        {
            LogRecovered(overdue);
        }
    }

    [LoggerMessage(LogLevel.Information, "Queued {Count} overdue shards anew")]
    private partial void LogRecovered(int count);

    [LoggerMessage(LogLevel.Warning, "Ended {Count} connections of a process that fell silent in the middle of a transaction")]
    private partial void LogEnded(int count);

    [LoggerMessage(LogLevel.Warning, "Could not {Duty}: {Cause}")]
    private partial void LogSkipped(string duty, string cause);
}
