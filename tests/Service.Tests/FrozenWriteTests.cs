using Npgsql;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Service.Tests;

/// <summary>A process stops in the middle of a statement, where none of PostgreSQL's timeouts reaches it.</summary>
public class FrozenWriteTests : IClassFixture<TestBed>
{
    [SkippableFact]
    public async Task A_worker_that_freezes_while_it_copies_results_loses_its_locks_though_another_duty_fails()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no signals.");
        await using var cluster = await NewClusterAsync();
        var api = await cluster.HostAsync(workers: 0);
        var frozen = await cluster.StartWorkerAsync();
        // The copy waits at its start until the worker is frozen, and then for bytes that never come. Expired uploads cannot be deleted.
        await cluster.QueryAsync(
            """
            CREATE TABLE pause AS SELECT;
            CREATE FUNCTION pause() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                WHILE EXISTS (SELECT FROM pause) LOOP PERFORM pg_sleep(0.05); END LOOP;
                RETURN NULL;
            END $$;
            CREATE TRIGGER pause BEFORE INSERT ON result_pages EXECUTE FUNCTION pause();
            CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'broken'; END $$;
            CREATE TRIGGER fail BEFORE DELETE ON uploads EXECUTE FUNCTION fail();
            """
        );
        var id = await api.SubmitAsync(
            await api.UploadAsync(new SimulatedTable(8, 120_000, Decimals: 1).Bytes),
            """{"response": "y", "method": "rank-trend"}"""
        );
        const string Copying =
            "pg_stat_activity WHERE datname = current_database() AND query LIKE 'COPY result_pages%' AND state = 'active'";
        await Eventually.HoldsAsync(async () => await cluster.CountAsync(Copying) == 1);
        frozen.Send(Signal.Stop);
        await cluster.QueryAsync("DELETE FROM pause");
        await Eventually.HoldsAsync(async () => await cluster.CountAsync($"{Copying} AND wait_event = 'ClientRead'") == 1);

        await cluster.HostAsync(workers: 1);

        Assert.Equal("succeeded", (await api.WaitAsync(id)).Text("status"));
        Assert.Equal(121, await cluster.CountAsync("result_pages"));
        Assert.Equal(HttpStatusCode.NoContent, (await api.SendAsync("DELETE", $"/v1/screenings/{id}")).Status);
    }

    [Fact]
    public async Task A_request_waits_for_a_lock_only_so_long()
    {
        await using var cluster = await NewClusterAsync();
        cluster.Extra = "Options=-c lock_timeout=200ms";
        var api = await cluster.HostAsync(workers: 0);
        var id = await api.SubmitAsync(await api.UploadAsync(new SimulatedTable(30, 3).Bytes), """{"response": "y"}""");
        await using var holder = new NpgsqlConnection(cluster.ConnectionString);
        await holder.OpenAsync();
        await holder.ExecuteAsync("BEGIN; SELECT FROM jobs FOR UPDATE", default);

        (await api.SendAsync("POST", $"/v1/screenings/{id}/cancel")).AssertProblem(503, "busy");

        await using var source = Postgres.CreateDataSource(cluster.ConnectionString, 0, hasJanitor: false);
        await using var setting = source.CreateCommand("SHOW lock_timeout");
        Assert.Equal("30s", await setting.ExecuteScalarAsync());
    }
}
