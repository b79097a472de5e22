using Microsoft.AspNetCore.Builder;
using Npgsql;
using RobustScreening.Api.Hosting;

namespace RobustScreening.Support;

/// <summary>A new database on a server, and the processes that use it. Disposing ends them and drops it.</summary>
internal sealed class Cluster : IAsyncDisposable
{
    private readonly List<ProgramProcess> processes = [];
    private readonly List<WebApplication> hosted = [];
    private readonly string server,
        name = $"screening_{Guid.NewGuid():N}";

    private Cluster(string server) => this.server = server;

    public string ConnectionString => new NpgsqlConnectionStringBuilder(server) { Database = name }.ToString();

    /// <summary>More settings for the connections of services that are hosted from now on.</summary>
    public string Extra { get; set; } = "";

    public ProgramProcess LastStarted => processes[^1];

    /// <param name="template">One that nobody is connected to. Without it the database is empty.</param>
    public static async Task<Cluster> CreateAsync(string server, Cluster? template = null)
    {
        var cluster = new Cluster(server);
        await cluster.AdministerAsync($"CREATE DATABASE {cluster.name} TEMPLATE {template?.name ?? "DEFAULT"}");
        return cluster;
    }

    public async Task<Client> ServeAsync(int workers, params (string, string)[] settings)
    {
        var (process, client) = await ProgramProcess.ServeAsync(ConnectionString, ["--workers", $"{workers}"], settings);
        Keep(process);
        return client;
    }

    /// <summary>The same service within this process, which saves compiling it again, for tests that are not about processes.</summary>
    public async Task<Client> HostAsync(int workers, params (string Name, string Value)[] settings)
    {
        var options = new ServiceOptions($"{ConnectionString};{Extra}", workers, "http://127.0.0.1:0", IsQuiet: true)
        {
            Settings = [.. settings.Select(setting => $"{setting.Name.Replace("__", ":")}={setting.Value}")],
        };
        var app = await Api.Hosting.Service.StartAsync(options, CancellationToken.None);
        hosted.Add(app);
        return new Client(new Uri(app.Urls.First()));
    }

    public Task<ProgramProcess> StartWorkerAsync(int workers = 1, params (string, string)[] settings) =>
        Keep(new ProgramProcess(ConnectionString, ["worker", "--workers", $"{workers}"], settings)).StartedAsync();

    public Task<(int ExitCode, string Output, string Errors)> RunAsync(params string[] arguments) =>
        ProgramProcess.RunAsync(ConnectionString, arguments);

    /// <summary>Quicker than the command, which takes a process.</summary>
    public async Task<string> AddKeyAsync(string workspace, bool isOperator = false)
    {
        var secret = $"rs_{Guid.NewGuid():N}";
        await QueryAsync(
            "INSERT INTO api_keys (id, workspace, hash, is_operator, created_at) VALUES (gen_random_uuid(), "
                + $"'{workspace}', encode(sha256('{secret}'), 'hex'), {isOperator}, now())"
        );
        return secret;
    }

    public async Task<string> CreateKeyAsync(string workspace, params string[] more) =>
        (await RunAsync(["keys", "create", "--workspace", workspace, .. more])).Output.TrimEnd('\n');

    public Task<object?> QueryAsync(string sql) => QueryAsync(ConnectionString, sql);

    /// <summary>Queries share a pool, since tests poll and a login costs far more than they do. A crash of the server breaks it.</summary>
    public void DropConnections()
    {
        using var connection = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(connection);
    }

    /// <summary>
    /// By PostgreSQL's own count of the pieces of blocks that were fetched, at 2 kB each. An idle connection
    /// reports within ten seconds.
    /// </summary>
    public async Task<long> BlockBytesReadAsync()
    {
        await Task.Delay(TimeSpan.FromSeconds(11));
        return 2_000
            * (long)
                (
                    await QueryAsync(
                        "SELECT idx_tup_fetch FROM pg_stat_all_tables WHERE relid = (SELECT reltoastrelid FROM pg_class WHERE relname = 'feature_blocks')"
                    )
                )!;
    }

    public async Task<long> CountAsync(string tableAndCondition) => (long)(await QueryAsync($"SELECT count(*) FROM {tableAndCondition}"))!;

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(processes.Select(process => process.DisposeAsync().AsTask()));
        foreach (var app in hosted)
        {
            await app.StopAsync();
            await app.DisposeAsync();
        }

        DropConnections();
        await AdministerAsync($"DROP DATABASE {name} WITH (FORCE)");
    }

    private static async Task<object?> QueryAsync(string connectionString, string sql)
    {
        await using var connection = new NpgsqlConnection(connectionString);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    private Task<object?> AdministerAsync(string sql) => QueryAsync($"{server};Pooling=false", sql);

    private ProgramProcess Keep(ProgramProcess process)
    {
        lock (processes)
        {
            processes.Add(process);
        }

        return process;
    }
}
