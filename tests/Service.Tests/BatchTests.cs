namespace RobustScreening.Service.Tests;

public class BatchTests : IClassFixture<TestBed>
{
    private const string Markers =
        """{"eachClassOf": "diagnosis", "request": {"subject": "patient", "normalize": "median-ratio", "log2": true}}""";

    [Theory]
    [InlineData(Markers, "control mild severe")]
    [InlineData("""{"eachClassOf": "diagnosis", "reference": ["control"], "request": {"exposures": ["@total"]}}""", "mild severe")]
    [InlineData("""{"responses": ["age", "risk01"], "request": {"method": "rc", "inference": {"replicates": 19}}}""", "age risk01")]
    public async Task Each_member_gives_the_bytes_of_its_request_alone(string request, string labels)
    {
        var dataset = await QuestionTests.UploadAsync(OpenService);

        var batch = await OpenService.BatchAsync(dataset, request);

        Assert.Equal(labels.Split(' '), batch.List("screenings").Select(member => member.Text("label")));
        foreach (var id in batch.List("screenings").Select(member => member.Text("id")))
        {
            var member = await OpenService.GetAsync($"/v1/screenings/{id}");
            var alone = await OpenService.ScreenAsync(dataset, member["request"]!.ToJsonString());
            Assert.Equal(await OpenService.CsvAsync(alone.Text("id")), await OpenService.CsvAsync(id));
            Assert.Equal(alone.Text("summary"), member.Text("summary"));
        }
    }

    [Fact]
    public async Task The_results_are_the_selected_of_all_with_a_q_value_over_every_test()
    {
        var batch = await OpenService.BatchAsync(await QuestionTests.UploadAsync(OpenService), Markers);
        var members = await Task.WhenAll(batch.List("screenings").Select(OpenService.ResultsAsync));

        var rows = await OpenService.ListAsync($"/v1/batches/{batch["id"]}/results?limit=7");

        double[] all = [.. members.SelectMany(results => results).Select(row => row.Number("pValue")).Order()];
        double Adjusted(double p) => all.Select((other, place) => other >= p ? other * all.Length / (place + 1) : 1).Min();
        Assert.Equal(
            members.SelectMany(results => results).Where(row => (bool)row["selected"]!).Select(row => row.Text("feature")),
            rows.Select(row => row.Text("feature"))
        );
        Assert.All(rows, row => Assert.Equal(Adjusted(row.Number("pValue")), row.Number("overallQValue"), 1e-14));
        var csv = (await OpenService.SendAsync("GET", $"/v1/batches/{batch["id"]}/results.csv?top=1")).Checked.Text;
        Assert.Equal(
            rows.Select(row => row.Text("label")).Distinct().Prepend("label"),
            csv.TrimEnd().Split('\n').Select(line => line.Split(',')[0])
        );
        Assert.Contains("severe01", (await OpenService.SendAsync("GET", $"/v1/batches/{batch["id"]}/report.html")).Checked.Text);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Results_that_were_stored_before_the_end_are_kept_once_or_go_with_a_canceled_batch(bool cancels)
    {
        await using var cluster = await NewClusterAsync();
        var api = await cluster.HostAsync(workers: 1);

        // The transaction that ends the batch meets what looks like an outage, so the worker finishes it again and again.
        await cluster.QueryAsync(
            """
            CREATE SEQUENCE tries;
            CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                PERFORM nextval('tries');
                RAISE EXCEPTION 'paused' USING ERRCODE = 'cannot_connect_now';
            END $$;
            CREATE TRIGGER refuse BEFORE UPDATE ON jobs FOR EACH ROW WHEN (NEW.status = 'Succeeded') EXECUTE FUNCTION refuse();
            """
        );
        var batch = await api.PostAsync("/v1/batches", Client.Request(await QuestionTests.UploadAsync(api), Markers));
        await Eventually.HoldsAsync(async () => await cluster.CountAsync("tries WHERE last_value > 1") == 1);
        Assert.Equal(3, await cluster.CountAsync("result_pages WHERE first_rank = 1"));
        Assert.Equal(
            HttpStatusCode.Conflict,
            (await api.SendAsync("GET", $"/v1/screenings/{batch["screenings"]![0]!["id"]}/results")).Status
        );

        if (cancels)
        {
            await api.PostAsync($"/v1/batches/{batch["id"]}/cancel");
        }

        await cluster.QueryAsync("CREATE OR REPLACE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RETURN NEW; END $$");
        Assert.Equal(cancels ? "canceled" : "succeeded", (await api.WaitAsync(batch.Text("id"), "batches")).Text("status"));
        Assert.Equal(cancels ? 0 : 3, await cluster.CountAsync("result_pages WHERE first_rank = 1"));

        // So short a ranking gets its order by feature when that is first asked for.
        Assert.Equal(0, await cluster.CountAsync("result_orders"));
        var feature = await api.SendAsync("GET", $"/v1/screenings/{batch["screenings"]![0]!["id"]}/features/0");
        Assert.Equal(cancels ? HttpStatusCode.Conflict : HttpStatusCode.OK, feature.Status);
        Assert.Equal(cancels ? 0 : 1, await cluster.CountAsync("result_orders"));
    }

    [Fact]
    public async Task It_counts_once_in_the_queue_and_its_members_end_with_it_or_alone()
    {
        await using var cluster = await NewClusterAsync();
        var api = await cluster.HostAsync(0, ("Limits__QueuedJobs", "1"));
        var request = Client.Request(await QuestionTests.UploadAsync(api, "name=study"), Markers);
        async Task<IEnumerable<string>> StatusesAsync(JsonNode batch) =>
            await Task.WhenAll(
                batch.List("screenings").Select(async member => (await api.GetAsync($"/v1/screenings/{member["id"]}")).Text("status"))
            );

        var canceled = (await api.SendAsync("POST", "/v1/batches", request, ("Idempotency-Key", "a"))).Checked.Json;
        Assert.Equal(canceled.Text("id"), (await api.SendAsync("POST", "/v1/batches", request, ("Idempotency-Key", "a"))).Json.Text("id"));
        (await api.SendAsync("POST", "/v1/batches", request)).AssertProblem(429, "queue-quota");
        await api.PostAsync($"/v1/batches/{canceled["id"]}/cancel");
        Assert.Equal(["canceled", "canceled", "canceled"], await StatusesAsync(canceled));

        var schedule = await api.PostAsync(
            "/v1/schedules",
            $$"""{"cron": "0 3 29 2 *", "datasetName": "study", "keep": 1, "batch": {{Markers}}}"""
        );
        var first = await api.PostAsync($"/v1/schedules/{schedule["id"]}/run");
        await api.PostAsync($"/v1/screenings/{first["screenings"]![1]!["id"]}/cancel");
        await cluster.HostAsync(workers: 1);
        await api.WaitAsync(first.Text("id"), "batches");
        Assert.Equal(["succeeded", "canceled", "succeeded"], await StatusesAsync(first));

        // The schedule keeps one run.
        var second = await api.PostAsync($"/v1/schedules/{schedule["id"]}/run");
        await Eventually.HoldsAsync(async () =>
            (await api.SendAsync("GET", $"/v1/batches/{first["id"]}")).Status == HttpStatusCode.NotFound
        );
        Assert.Equal("succeeded", (await api.WaitAsync(second.Text("id"), "batches")).Text("status"));
        Assert.Equal(6, (await api.ListAsync("/v1/screenings?inBatch=true")).Count);
        Assert.Empty(await api.ListAsync("/v1/screenings?inBatch=false"));
    }
}
