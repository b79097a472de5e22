using Hangfire;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Npgsql;

namespace RobustScreening.Infrastructure.Jobs;

/// <summary>This process's Hangfire servers. Hangfire's own hosting would start them only once the API listens, during its first job.</summary>
internal sealed class Workers(IServiceProvider services, WorkerCount count) : IHostedService, IDisposable
{
    private readonly List<BackgroundJobServer> servers = [];

    /// <summary>Does nothing the second time.</summary>
    public void Start()
    {
        if (count.Own == 0 || servers.Count > 0)
        {
            return;
        }

        // The engine runs on the thread pool, which must not run short of threads for requests and leases.
        ThreadPool.SetMinThreads(count.Own + (2 * Environment.ProcessorCount) + 16, 1);

        // Resolving the configuration applies it.
        services.GetRequiredService<IGlobalConfiguration>();
        var own = Holder.QueueOf(SilentConnections.ProcessOf(services.GetRequiredService<NpgsqlDataSource>()));
        Add(count.Own, JobQueue.Quick, JobQueue.Retaken, JobQueue.Standard, own);

        // One more worker takes only small jobs, so that they never wait for a long shard.
        Add(1, JobQueue.Quick);
    }

    public Task StartAsync(CancellationToken cancellationToken)
    {
        Start();
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        servers.ForEach(server => server.SendStop());
        return Task.WhenAll(servers.Select(server => server.WaitForShutdownAsync(cancellationToken)));
    }

    public void Dispose()
    {
        servers.ForEach(server => server.SendStop());
        servers.ForEach(server => server.Dispose());
        servers.Clear();
    }

    private void Add(int workers, params string[] queues)
    {
        var options = new BackgroundJobServerOptions
        {
            Activator = services.GetRequiredService<JobActivator>(),
            WorkerCount = workers,
            Queues = queues,
            HeartbeatInterval = TimeSpan.FromSeconds(10),
            ServerTimeout = TimeSpan.FromMinutes(1),
            ServerCheckInterval = TimeSpan.FromSeconds(30),
            SchedulePollingInterval = TimeSpan.FromSeconds(queues.Contains(JobQueue.Standard) ? 1 : 60),
        };
        servers.Add(new BackgroundJobServer(options, services.GetRequiredService<JobStorage>()));
    }
}
