using Hangfire;
using Hangfire.AspNetCore;
using Hangfire.PostgreSql;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Npgsql;
using RobustScreening.Domain;
using RobustScreening.Infrastructure.Callbacks;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;
using RobustScreening.Infrastructure.Schedules;
using RobustScreening.Infrastructure.Screenings;
using RobustScreening.Infrastructure.Sets;
using RobustScreening.Infrastructure.Uploads;

namespace RobustScreening.Infrastructure;

internal static class Services
{
    public static void AddStorage(this IServiceCollection services, string connectionString, int workers, bool hasJanitor = false) =>
        services
            .AddSingleton(_ => Postgres.CreateDataSource(connectionString, workers, hasJanitor))
            .AddDbContextPool<AppDbContext>((provider, options) => options.Use(provider.GetRequiredService<NpgsqlDataSource>()));

    public static void AddScreening(this IServiceCollection services, int workers)
    {
        services.AddSingleton(provider => provider.GetRequiredService<IOptions<Limits>>().Value);
        services.AddMemoryCache(cache => cache.SizeLimit = 100_000_000);
        services
            .AddSingleton(provider => new BlockCache(provider.GetRequiredService<Limits>().CacheBytes))
            .AddSingleton<DiskCache>()
            .AddSingleton<HeadStart>()
            .AddSingleton<PlanCache>();
        services
            .AddScoped<Quotas>()
            .AddScoped<DatasetReader>()
            .AddScoped<DatasetContent>(provider => provider.GetRequiredService<DatasetReader>())
            .AddScoped<DatasetWriter>()
            .AddScoped<NameIndex>()
            .AddScoped<Profiles>()
            .AddScoped<SampleChecks>();
        services.AddSingleton(provider => new WorkerCount(provider.GetRequiredService<JobStorage>(), workers));
        services.AddScoped<JobQueue>().AddScoped<ShardLeases>().AddScoped<Scheduler>().AddScoped<RecurringJobs>();
        services
            .AddScoped<ScreeningPlanner>()
            .AddScoped<ScreeningSubmitter>()
            .AddScoped<ScreeningFinisher>()
            .AddScoped<RequestPlanner>()
            .AddScoped<ScreeningDrafts>()
            .AddScoped<FailedRuns>()
            .AddScoped<QualityWarnings>();
        services.AddScoped<ResultStore>().AddScoped<ResultOrders>().AddScoped<ResultWriter>().AddScoped<IdempotentSubmissions>();
        services.AddSingleton(TimeProvider.System).AddScoped<JobStore>();
        services.AddSingleton<CallbackOrigins>().AddScoped<WebhookSecrets>().AddHostedService<CallbackSender>();
        services.AddScoped<SetStore>().AddScoped<FollowUps>();
        services.AddScoped<UploadStore>().AddScoped<Retention>().AddScoped<ScheduleStates>().AddScoped<SilentConnections>();
        services.AddHostedService(provider => ActivatorUtilities.CreateInstance<Janitor>(provider, workers > 0));
        // Hangfire would take these two from static fields, which services in one process would share.
        services.AddSingleton<JobActivator>(provider => new AspNetCoreJobActivator(provider.GetRequiredService<IServiceScopeFactory>()));
        services.AddSingleton<JobStorage>(provider => new PostgreSqlStorage(
            new Connections(provider.GetRequiredService<NpgsqlDataSource>()),
            StorageOptions()
        ));
        services.AddHangfire(hangfire =>
            hangfire.SetDataCompatibilityLevel(CompatibilityLevel.Version_180).UseSimpleAssemblyNameTypeSerializer()
        );

        // The client's own retries would hold a request for seconds while the database is away.
        services.AddSingleton<IBackgroundJobClient>(provider =>
        {
            // Resolving the configuration applies it, which must come before the first job is written.
            provider.GetRequiredService<IGlobalConfiguration>();
            return new BackgroundJobClient(provider.GetRequiredService<JobStorage>()) { RetryAttempts = 0 };
        });
        services.AddSingleton<Workers>().AddHostedService(provider => provider.GetRequiredService<Workers>());
    }

    private static PostgreSqlStorageOptions StorageOptions() =>
        new()
        {
            PrepareSchemaIfNecessary = false,
            EnableTransactionScopeEnlistment = true,
            EnableLongPolling = true,
            QueuePollInterval = TimeSpan.FromSeconds(1),
            UseSlidingInvisibilityTimeout = true,
            InvisibilityTimeout = TimeSpan.FromSeconds(30),
            DistributedLockTimeout = TimeSpan.FromSeconds(30),
        };

    /// <summary>Hangfire shares our data source, so that its writes join our transactions.</summary>
    private sealed class Connections(NpgsqlDataSource source) : IConnectionFactory
    {
        public NpgsqlConnection GetOrCreateConnection() => source.CreateConnection();
    }
}
