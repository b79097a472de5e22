using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Jobs;

/// <summary>Measures the queue and, where the process has workers, recovers the shards of dead ones.</summary>
internal sealed partial class Janitor(IServiceScopeFactory scopes, ILogger<Janitor> logger, bool hasWorkers) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(2));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await using var scope = scopes.CreateAsyncScope();
                Telemetry.QueueDepth.Record(
                    await scope
                        .ServiceProvider.GetRequiredService<AppDbContext>()
                        .Shards.CountAsync(shard => !shard.IsHeld && shard.Output == null, stoppingToken)
                );
                if (
                    hasWorkers
                    && await scope.ServiceProvider.GetRequiredService<ShardLeases>().RecoverAsync(stoppingToken) is > 0 and var overdue
                )
                {
                    LogRecovered(overdue);
                }
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                LogSkipped(fault.Message);
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Queued {Count} overdue shards anew")]
    private partial void LogRecovered(int count);

    [LoggerMessage(LogLevel.Warning, "Could not look for overdue shards: {Cause}")]
    private partial void LogSkipped(string cause);
}
