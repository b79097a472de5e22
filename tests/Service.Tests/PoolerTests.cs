using Npgsql;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.PrivateDatabase;

namespace RobustScreening.Service.Tests;

public class PoolerTests : IClassFixture<TestBed>
{
    [SkippableFact]
    public async Task Behind_pgbouncer_in_session_mode_a_user_with_the_documented_privileges_screens()
    {
        var program = Shell.Find("pgbouncer") ?? "/usr/sbin/pgbouncer";
        Skip.If(!File.Exists(program), "Install pgbouncer to test the service behind it.");
        using var scratch = new Scratch();
        await using var cluster = await EmptyClusterAsync();
        var server = new NpgsqlConnectionStringBuilder(cluster.ConnectionString);
        var user = $"user_{Guid.NewGuid():N}";
        await cluster.QueryAsync(
            $"CREATE ROLE {user} LOGIN PASSWORD 'secret'; GRANT CONNECT, CREATE ON DATABASE {server.Database} TO {user}; GRANT USAGE, CREATE ON SCHEMA public TO {user}"
        );
        var port = Companion.FreePort();
        File.WriteAllText(
            scratch["pgbouncer.ini"],
            $"""
            [databases]
            pooled = host={server.Host} port={server.Port} dbname={server.Database} user={user} password=secret
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            pool_mode = session
            default_pool_size = 40
            {(Environment.IsPrivilegedProcess ? "user = nobody" : "")}
            """
        );
        using var pooler = new Companion(program, scratch["pgbouncer.ini"]);
        cluster.Extra = $"Host=127.0.0.1;Port={port};Database=pooled;Username={user}";

        var api = await cluster.HostAsync(1);
        var screening = await api.ScreenAsync(await api.UploadAsync(new SimulatedTable(40, 20).Bytes), """{"response": "y"}""");

        Assert.Equal(21, (await api.ResultsAsync(screening)).Count);
        Assert.Equal(
            HttpStatusCode.NoContent,
            (await api.SendAsync("DELETE", $"/v1/datasets/{screening["request"]!["datasetId"]}?cascade=true")).Status
        );

        // The timeouts hold on a connection that the pool hands out again.
        await using var source = Postgres.CreateDataSource($"{cluster.ConnectionString};{cluster.Extra}", 0, hasJanitor: false);
        for (var use = 0; use < 2; use++)
        {
            await using var command = source.CreateCommand("SHOW lock_timeout");
            Assert.Equal("30s", await command.ExecuteScalarAsync());
        }
    }
}
