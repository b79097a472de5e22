using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using RobustScreening.Api.Hosting;
using RobustScreening.Infrastructure;
using RobustScreening.Infrastructure.PrivateDatabase;
using Testcontainers.PostgreSql;

namespace RobustScreening.Service.Tests.Harness;

/// <summary>One PostgreSQL server and one open service on it, with no fonts installed. They live as long as any test class uses them.</summary>
public sealed class TestBed : IAsyncLifetime
{
    private static readonly SemaphoreSlim Turn = new(1);
    private static readonly Stack<Func<ValueTask>> CleanUps = new();
    private static int users;
    private static Cluster migrated = null!;

    internal static string Server { get; private set; } = "";

    internal static Cluster OpenCluster { get; private set; } = null!;

    internal static Client OpenService { get; private set; } = null!;

    /// <summary>It has its tables already, since migrating would take each test a second.</summary>
    internal static Task<Cluster> NewClusterAsync() => Cluster.CreateAsync(Server, migrated);

    internal static Task<Cluster> EmptyClusterAsync() => Cluster.CreateAsync(Server);

    public Task InitializeAsync() =>
        InTurnAsync(async () =>
        {
            if (users++ == 0)
            {
                Server = Environment.GetEnvironmentVariable("ConnectionStrings__Postgres") is { Length: > 0 } named
                    ? named
                    : await StartContainerAsync() ?? await StartPrivateAsync();
                migrated = await EmptyClusterAsync();
                CleanUps.Push(migrated.DisposeAsync);
                await MigrateAsync(migrated);
                OpenCluster = await NewClusterAsync();
                CleanUps.Push(OpenCluster.DisposeAsync);
                OpenService = await OpenCluster.ServeAsync(workers: 2, ("FONTCONFIG_FILE", Path.Combine(Fixtures.Folder, "no-fonts.conf")));
            }
        });

    public Task DisposeAsync() =>
        InTurnAsync(async () =>
        {
            users--;
            while (users == 0 && CleanUps.TryPop(out var cleanUp))
            {
                await cleanUp();
            }
        });

    private static async Task MigrateAsync(Cluster cluster)
    {
        var services = new ServiceCollection();
        services.AddStorage(cluster.ConnectionString, workers: 0);
        await using var provider = services.BuildServiceProvider();
        await provider.MigrateAsync(CancellationToken.None);
    }

    private static async Task InTurnAsync(Func<Task> step)
    {
        await Turn.WaitAsync();
        try
        {
            await step();
        }
        finally
        {
            Turn.Release();
        }
    }

    private static async Task<string?> StartContainerAsync()
    {
        if (!(await Shell.RunAsync(["docker", "info"])).Succeeded)
        {
            return null;
        }

        var container = new PostgreSqlBuilder("postgres:18").WithCommand("-c", "max_connections=200").Build();
        CleanUps.Push(container.DisposeAsync);
        await container.StartAsync();
        return container.GetConnectionString();
    }

    private static async Task<string> StartPrivateAsync()
    {
        var scratch = new Scratch();
        var server = await PrivatePostgres.StartAsync(scratch.Folder, CancellationToken.None);
        CleanUps.Push(async () =>
        {
            await server.DisposeAsync();
            scratch.Dispose();
        });

        // No test cuts this server's power, and waiting for the disk would take a good part of the run.
        await using var source = NpgsqlDataSource.Create(server.ConnectionString);
        foreach (var sql in new[] { "ALTER SYSTEM SET fsync = off", "SELECT pg_reload_conf()" })
        {
            await using var command = source.CreateCommand(sql);
            await command.ExecuteNonQueryAsync();
        }

        return server.ConnectionString;
    }
}
