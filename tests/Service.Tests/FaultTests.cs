using RobustScreening.Infrastructure.PrivateDatabase;

namespace RobustScreening.Service.Tests;

/// <summary>Each fault strikes in mid-job. The results must be those of an undisturbed run, and no finished shard may be redone.</summary>
public class FaultTests : IClassFixture<TestBed>
{
    // Too long for the extra worker that takes only small jobs, so a process holds one shard at a time.
    private const string Request = """{"response": "y", "inference": {"method": "wild-bootstrap", "replicates": 7999}}""";

    private static readonly byte[] Table = new SimulatedTable(200, 600).Bytes;
    private static readonly Lazy<Task<string>> Undisturbed = new(async () =>
        await OpenService.CsvAsync((await OpenService.ScreenAsync(await OpenService.UploadAsync(Table), Request)).Text("id"))
    );

    [Fact]
    public async Task After_kill_another_worker_takes_over()
    {
        await using var cluster = await NewClusterAsync();
        var (api, worker, id) = await StartAsync(cluster, Signal.Kill);

        await cluster.StartWorkerAsync();

        await AssertUndisturbedAsync(cluster, api, id, secondAttempts: 1);
        Assert.NotEqual(0, await worker.ExitAsync());
    }

    [SkippableFact]
    public async Task On_sigterm_a_worker_hands_its_shard_back()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no signals.");
        await using var cluster = await NewClusterAsync();
        var (api, worker, id) = await StartAsync(cluster, Signal.Terminate);

        Assert.Equal(0, await worker.ExitAsync());
        Assert.Equal(0, await cluster.CountAsync("shards WHERE is_held OR deaths > 0"));

        await cluster.StartWorkerAsync();
        await AssertUndisturbedAsync(cluster, api, id, secondAttempts: null);
    }

    [SkippableFact]
    public async Task A_frozen_worker_that_wakes_while_another_holds_its_shard_writes_nothing()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no signals.");
        await using var cluster = await NewClusterAsync();
        var (api, frozen, id) = await StartAsync(cluster, Signal.Stop);
        var second = await cluster.StartWorkerAsync();
        await Eventually.HoldsAsync(async () =>
            await cluster.CountAsync("shards WHERE attempt = 2") == 1 || await cluster.CountAsync("shards") == 0
        );

        frozen.Send(Signal.Continue);

        await AssertUndisturbedAsync(cluster, api, id, secondAttempts: 1);
        await Eventually.HoldsAsync(async () => await cluster.CountAsync("hangfire.jobqueue") == 0);
        Assert.Equal(await Undisturbed.Value, await api.CsvAsync(id));
        Assert.Equal(1, await cluster.CountAsync("result_pages"));
        Assert.DoesNotContain("Failed", frozen.Output + second.Output);
    }

    [Fact]
    public async Task A_crash_of_the_database_is_outlasted_and_meanwhile_the_api_says_when_to_retry()
    {
        using var scratch = new Scratch();
        await using var server = await PrivatePostgres.StartAsync(scratch.Folder, CancellationToken.None);
        await using var cluster = await Cluster.CreateAsync(server.ConnectionString);
        var (api, _, id) = await StartAsync(cluster, null);

        await server.StopAsync("immediate");

        foreach (
            var (method, path) in new[]
            {
                ("GET", $"/v1/screenings/{id}"),
                ("GET", "/health/ready"),
                ("POST", "/v1/datasets"),
                ("POST", $"/v1/screenings/{id}/cancel"),
            }
        )
        {
            var reply = await api.SendAsync(method, path);
            reply.AssertProblem(503, "database-unavailable");
            Assert.NotNull(reply.Message.Headers.RetryAfter);
        }

        Assert.Equal(HttpStatusCode.OK, (await api.SendAsync("GET", "/health/live")).Status);
        await server.ResumeAsync(CancellationToken.None);
        await Eventually.HoldsAsync(async () => (await api.SendAsync("GET", $"/v1/screenings/{id}")).Status == HttpStatusCode.OK);
        await AssertUndisturbedAsync(cluster, api, id, secondAttempts: null);
    }

    /// <summary>Runs the job until a shard is done and another is under way, and then sends the signal.</summary>
    private static async Task<(Client Api, ProgramProcess Worker, string Id)> StartAsync(Cluster cluster, Signal? signal)
    {
        var (api, worker) = (
            await cluster.ServeAsync(workers: signal is null ? 1 : 0),
            signal is null ? cluster.LastStarted : await cluster.StartWorkerAsync()
        );

        // Shards go when their job ends, so a trigger keeps their history. It also holds the second shard's output back until the fault has struck.
        await cluster.QueryAsync(
            """
            CREATE TABLE history (shard bigint, attempt int, is_claim boolean, was_done boolean);
            CREATE TABLE pause AS SELECT;
            CREATE FUNCTION record() RETURNS trigger LANGUAGE plpgsql AS $$
            BEGIN
                IF OLD.output IS NULL AND NEW.output IS NOT NULL AND EXISTS (SELECT FROM pause) AND EXISTS (SELECT FROM history WHERE NOT is_claim) THEN
                    RAISE EXCEPTION 'paused' USING ERRCODE = 'cannot_connect_now';
                END IF;
                IF NEW.attempt > OLD.attempt OR NEW.output IS DISTINCT FROM OLD.output THEN
                    INSERT INTO history VALUES (NEW.id, NEW.attempt, NEW.attempt > OLD.attempt, OLD.output IS NOT NULL);
                END IF;
                RETURN NEW;
            END $$;
            CREATE TRIGGER record AFTER UPDATE ON shards FOR EACH ROW EXECUTE FUNCTION record();
            """
        );
        var id = await api.SubmitAsync(await api.UploadAsync(Table), Request);
        await Eventually.HoldsAsync(async () => await cluster.CountAsync("history WHERE is_claim") >= 2);
        Assert.Equal(1, await cluster.CountAsync("shards WHERE output IS NOT NULL"));
        if (signal is not null)
        {
            worker.Send(signal.Value);
        }

        await cluster.QueryAsync("DELETE FROM pause");
        return (api, worker, id);
    }

    private static async Task AssertUndisturbedAsync(Cluster cluster, Client api, string id, int? secondAttempts)
    {
        Assert.Equal("succeeded", (await api.WaitAsync(id)).Text("status"));
        Assert.Equal(await Undisturbed.Value, await api.CsvAsync(id));
        Assert.Equal(0, await cluster.CountAsync("history WHERE was_done"));
        Assert.Equal(await cluster.QueryAsync("SELECT shards::bigint FROM jobs"), await cluster.CountAsync("history WHERE NOT is_claim"));
        Assert.InRange(await cluster.CountAsync("history WHERE is_claim AND attempt > 1"), secondAttempts ?? 0, 1);
    }
}
