namespace RobustScreening.Service.Tests;

/// <summary>What every kind of job has, whatever it computes.</summary>
public class EveryJobTests : IClassFixture<TestBed>
{
    public static TheoryData<string, string, string> Kinds =>
        new()
        {
            { "screenings", "/v1/screenings", """{"datasetId": "DATASET", "response": "y"}""" },
            { "batches", "/v1/batches", """{"datasetId": "DATASET", "responses": ["y", "z"]}""" },
            { "refinements", "/v1/screenings/SCREENING/refinements", """{"model": "linear"}""" },
            { "enrichments", "/v1/screenings/SCREENING/enrichments", """{"setsId": "SETS", "minSize": 3}""" },
            { "combinations", "/v1/combinations", """{"screenings": ["SCREENING", "OTHER"]}""" },
        };

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task It_has_a_key_a_label_a_callback_and_can_be_listed_waited_for_and_deleted(string route, string path, string fields)
    {
        await using var receiver = await Receiver.StartAsync();
        await using var cluster = await NewClusterAsync();
        var api = await cluster.HostAsync(1, ("Callbacks__Origins", receiver.Origin));
        var dataset = await api.UploadAsync(new SimulatedTable(60, 30).Bytes);
        var screening = (await api.ScreenAsync(dataset, """{"response": "y", "method": "rank-trend", "select": {"top": 3}}""")).Text("id");
        var other = (await api.ScreenAsync(dataset, """{"response": "z", "method": "rank-trend"}""")).Text("id");
        var sets = (await api.PostAsync("/v1/sets", SimulatedTable.FirstFeatures)).Text("id");
        string Fill(string text) =>
            text.Replace("DATASET", dataset).Replace("SCREENING", screening).Replace("OTHER", other).Replace("SETS", sets);
        var request = JsonNode.Parse(Fill(fields))!;
        request["label"] = "mine";
        request["callbackUrl"] = $"{receiver.Origin}/ended";
        Task<Reply> SubmitAsync() => api.SendAsync("POST", Fill(path), request, ("Idempotency-Key", route));

        var id = (await SubmitAsync()).Checked.Json.Text("id");
        Assert.Equal(id, (await SubmitAsync()).Checked.Json.Text("id"));
        var job = await api.WaitAsync(id, route);
        Assert.Equal(("succeeded", "mine"), (job.Text("status"), job["request"]!.Text("label")));
        Assert.Equal(id, (await receiver.NextAsync())["data"]!.Text("id"));
        Assert.Contains(await api.ListAsync($"/v1/{route}?status=succeeded"), listed => listed.Text("id") == id);
        (await api.SendAsync("POST", $"/v1/{route}/{id}/cancel")).AssertProblem(409, "already-ended");

        request["label"] = "another";
        (await SubmitAsync()).AssertProblem(409, "idempotency-key-reused", id);
        Assert.Equal(HttpStatusCode.NoContent, (await api.SendAsync("DELETE", $"/v1/{route}/{id}")).Status);
        (await api.SendAsync("GET", $"/v1/{route}/{id}")).AssertProblem(404, "not-found");
    }
}
