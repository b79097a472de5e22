namespace RobustScreening.Service.Tests;

/// <summary>Several processes on one database, and jobs that are ended from outside.</summary>
public class WorkerTests : IClassFixture<TestBed>
{
    private const string Endless = """{"response": "y", "inference": {"replicates": 9999999}, "exposures": ["z"]}""";

    [Fact]
    public async Task Processes_that_start_together_on_an_empty_database_give_the_bytes_of_one_worker()
    {
        string[] requests =
        [
            """{"response": "y", "topVariance": 900}""",
            """{"response": "y", "exposures": ["z"], "inference": {"method": "wild-bootstrap", "replicates": 199}}""",
        ];
        var table = new SimulatedTable(100, 1_500).Bytes;
        async Task<string[]> ScreenAsync(Client api)
        {
            var dataset = await api.UploadAsync(table);
            return await Task.WhenAll(
                requests.Select(async request => await api.CsvAsync((await api.ScreenAsync(dataset, request)).Text("id")))
            );
        }

        await using var cluster = await EmptyClusterAsync();
        var (serving, working) = (cluster.ServeAsync(workers: 1), cluster.StartWorkerAsync(3));
        var together = await ScreenAsync((await serving, await working).Item1);

        await (await working).DisposeAsync();

        Assert.Equal(await ScreenAsync(await serving), together);
    }

    [Fact]
    public async Task A_small_screening_passes_a_huge_one_and_ending_that_frees_its_worker()
    {
        await using var cluster = await NewClusterAsync();
        var api = await cluster.ServeAsync(workers: 1);
        var (table, small) = (new SimulatedTable(2_000, 20).Bytes, await api.UploadAsync(new SimulatedTable(30, 5).Bytes));
        foreach (
            var (method, path) in new[]
            {
                ("POST", "/v1/screenings/{screening}/cancel"),
                ("DELETE", "/v1/screenings/{screening}"),
                ("DELETE", "/v1/datasets/{dataset}?cascade=true"),
            }
        )
        {
            var dataset = await api.UploadAsync(table);
            var huge = await api.SubmitAsync(dataset, Endless);
            await Eventually.HoldsAsync(async () =>
                await cluster.CountAsync("shards WHERE output IS NOT NULL") == 2 && await cluster.CountAsync("shards WHERE is_held") == 1
            );
            (await api.SendAsync("GET", $"/v1/screenings/{huge}/results")).AssertProblem(409, "no-results", "running");

            var passed = await api.ScreenAsync(small, """{"response": "y"}""");
            Assert.Equal(1, await cluster.CountAsync($"shards WHERE job_id = '{huge}' AND is_held"));
            (await api.SendAsync("POST", $"/v1/screenings/{passed["id"]}/cancel")).AssertProblem(409, "already-ended");

            var ended = (await api.SendAsync(method, path.Replace("{screening}", huge).Replace("{dataset}", dataset))).Checked;
            Assert.True(method == "DELETE" || ended.Json.Text("status") == "canceled");
            await Eventually.HoldsAsync(async () => await cluster.CountAsync("hangfire.jobqueue") == 0);
        }

        Assert.Equal(0, await cluster.CountAsync("shards"));
        Assert.DoesNotContain("\"@l\":\"Error\"", cluster.LastStarted.Output);
    }

    [Fact]
    public async Task A_screening_whose_enqueueing_fails_is_not_stored_and_the_other_way_round()
    {
        await using var cluster = await NewClusterAsync();
        var api = await cluster.HostAsync(workers: 0);
        var request = Client.Request(await api.UploadAsync(new SimulatedTable(30, 5).Bytes), """{"response": "y"}""");
        await cluster.QueryAsync("CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE EXCEPTION ''no''; END'");
        foreach (var table in new[] { "hangfire.jobqueue", "jobs" })
        {
            // Deferred, so that it strikes at the commit, after both have been written.
            await cluster.QueryAsync(
                $"CREATE CONSTRAINT TRIGGER refuse AFTER INSERT ON {table} INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION refuse()"
            );

            (await api.SendAsync("POST", "/v1/screenings", request)).AssertProblem(500, "internal-error");

            Assert.Equal(0, await cluster.CountAsync("jobs") + await cluster.CountAsync("hangfire.job"));
            await cluster.QueryAsync($"DROP TRIGGER refuse ON {table}");
        }
    }

    [Fact]
    public async Task A_shard_that_keeps_killing_its_worker_fails_its_screening()
    {
        await using var cluster = await NewClusterAsync();
        var api = await cluster.HostAsync(workers: 0);
        var id = await api.SubmitAsync(await api.UploadAsync(new SimulatedTable(2_000, 1).Bytes), Endless);
        for (var death = 1; death <= 4; death++)
        {
            var worker = await cluster.StartWorkerAsync();
            await Eventually.HoldsAsync(async () =>
                await cluster.CountAsync($"shards WHERE is_held AND attempt = {death} AND id = (SELECT max(id) FROM shards)") == 1
            );
            worker.Send(Signal.Kill);
            await worker.ExitAsync();

            // Skips the wait for the lease, which TakeoverTests sits out.
            await cluster.QueryAsync("UPDATE shards SET due_at = now() WHERE due_at IS NOT NULL");
        }

        await cluster.HostAsync(workers: 1);
        var screening = await api.WaitAsync(id);
        Assert.Equal("failed", screening.Text("status"));
        Assert.Contains("4 workers died", screening.Text("error"));
    }
}
