namespace RobustScreening.Service.Tests;

public class ScheduleTests : IClassFixture<TestBed>
{
    private static JsonObject Settings(string cron = "* * * * * *", string? zone = null, bool paused = false) =>
        new()
        {
            ["cron"] = cron,
            ["timeZone"] = zone,
            ["datasetName"] = "weekly",
            ["paused"] = paused,
            ["request"] = JsonNode.Parse("""{"response": "y", "exposures": ["z"]}"""),
        };

    [Fact]
    public async Task A_schedule_screens_each_version_once_however_many_processes_run()
    {
        await using var cluster = await NewClusterAsync();
        var api = await cluster.HostAsync(workers: 1);
        await cluster.StartWorkerAsync(2);
        var id = (await api.PostAsync("/v1/schedules", Settings())).Text("id");
        Task LastRunAsync(string outcome, string reason) =>
            Eventually.HoldsAsync(async () =>
                (await api.GetAsync($"/v1/schedules/{id}"))["lastRun"] is { } run
                && run.Text("outcome") == outcome
                && run.Text("reason").Contains(reason)
            );
        async Task<string[]> ScreenedAsync() =>
            [
                .. (await api.ListAsync($"/v1/screenings?scheduleId={id}"))
                    .Select(screening => screening["request"]!.Text("datasetId"))
                    .Reverse(),
            ];

        await LastRunAsync("failed", "no dataset called 'weekly'");
        var first = await api.UploadAsync(new SimulatedTable(40, 5).Bytes, "name=weekly");
        await LastRunAsync("skipped", "has not changed");

        await api.UploadAsync("y,a\n1,2\n2,3\n".Utf8(), "name=weekly");
        await LastRunAsync("failed", "'exposures' names 'z'");
        var third = await api.UploadAsync(new SimulatedTable(40, 5, Seed: 2).Bytes, "name=weekly");
        await LastRunAsync("skipped", "has not changed");
        Assert.Equal([first, third], await ScreenedAsync());

        Assert.Null((await api.SendAsync("PUT", $"/v1/schedules/{id}", Settings(paused: true))).Checked.Json["nextRunAt"]);
        Assert.Equal(0, await cluster.CountAsync("hangfire.set WHERE key = 'recurring-jobs'"));
        Assert.Equal("succeeded", (await api.WaitAsync((await api.PostAsync($"/v1/schedules/{id}/run")).Text("id"))).Text("status"));

        Assert.Equal(HttpStatusCode.NoContent, (await api.SendAsync("DELETE", $"/v1/schedules/{id}")).Status);
        Assert.Equal([first, third, third], await ScreenedAsync());
    }

    [Fact]
    public async Task Keep_counts_only_the_runs_that_succeeded_and_the_last_run_says_how_it_ended()
    {
        var settings = JsonNode.Parse(
            """{"cron": "0 3 29 2 *", "datasetName": "kept", "keep": 1, "request": {"response": "y", "minPresent": 0.9}}"""
        );
        var path = $"/v1/schedules/{(await OpenService.PostAsync("/v1/schedules", settings))["id"]}";
        async Task<string> RunAsync() => (await OpenService.WaitAsync((await OpenService.PostAsync($"{path}/run")).Text("id"))).Text("id");
        async Task<string[]> ListedAsync() =>
            [.. (await OpenService.ListAsync($"/v1/screenings?scheduleId={path.Split('/')[^1]}")).Select(job => job.Text("id"))];
        await OpenService.UploadAsync(new SimulatedTable(30, 3).Bytes, "name=kept");
        var good = await RunAsync();
        Assert.Equal("succeeded", (await OpenService.GetAsync(path))["lastRun"]!.Text("status"));

        await OpenService.UploadAsync("y,a\n1,0\n2,0\n3,1\n4,0\n5,2\n".Utf8(), "name=kept");
        await RunAsync();
        await RunAsync();
        var failed = await RunAsync();

        await Eventually.HoldsAsync(async () => (await ListedAsync()).Length <= 2);
        Assert.Equal([failed, good], await ListedAsync());
        var last = (await OpenService.GetAsync(path))["lastRun"]!;
        Assert.Equal(("failed", "failed"), (last.Text("outcome"), last.Text("status")));
        Assert.Contains("minPresent", last.Text("reason"));

        await OpenService.UploadAsync(new SimulatedTable(30, 3, Seed: 2).Bytes, "name=kept");
        var better = await RunAsync();
        await Eventually.HoldsAsync(async () => await ListedAsync() is [var only] && only == better);
    }

    [Fact]
    public async Task A_deleted_versions_number_is_not_used_again_and_its_schedule_warns()
    {
        var settings = JsonNode.Parse("""{"cron": "0 3 29 2 *", "datasetName": "numbered", "request": {"response": "y"}}""");
        var path = $"/v1/schedules/{(await OpenService.PostAsync("/v1/schedules", settings))["id"]}";
        Task<JsonNode> UploadAsync() => OpenService.PostAsync("/v1/datasets?name=numbered", new SimulatedTable(30, 3).Bytes);
        async Task<string> WarningAsync() =>
            string.Concat((await OpenService.GetAsync(path)).List("warnings").Select(warning => warning.Text("message")));
        var first = await UploadAsync();

        await OpenService.SendAsync("DELETE", $"/v1/datasets/{(await UploadAsync())["id"]}");
        Assert.Contains("Version 2 of 'numbered' was deleted, and it runs on the older version 1", await WarningAsync());
        await OpenService.SendAsync("DELETE", $"/v1/datasets/{first["id"]}");
        Assert.Contains("none is left", await WarningAsync());

        Assert.Equal(3, (await UploadAsync()).Number("version"));
        Assert.Equal("", await WarningAsync());
    }

    [Fact]
    public async Task The_next_run_is_in_the_schedules_time_zone() =>
        Assert.EndsWith(
            "T21:30:00Z",
            (await OpenService.PostAsync("/v1/schedules", Settings("0 3 29 2 *", "Asia/Kolkata"))).Text("nextRunAt")
        );

    [Theory]
    [InlineData("every day", null, "invalid-cron", "five fields")]
    [InlineData("0 0 30 2 *", null, "invalid-cron", "never")]
    [InlineData("0 3 * * *", "Europe/Berlim", "invalid-time-zone", "'Europe/Berlin'")]
    public async Task Bad_settings_are_refused(string cron, string? zone, string code, string mention) =>
        (await OpenService.SendAsync("POST", "/v1/schedules", Settings(cron, zone))).AssertProblem(422, code, mention);

    [Theory]
    [InlineData("0 3 1 * 1", true)]
    [InlineData("0 0 3 1-7 * MON", true)]
    [InlineData("0 3 1 * *", false)]
    [InlineData("0 3 * * 1", false)]
    public async Task A_day_and_a_weekday_must_both_hold_and_the_reply_says_so(string cron, bool warns)
    {
        var schedule = await OpenService.PostAsync("/v1/schedules", Settings(cron));

        var next = (DateTime)schedule["nextRunAt"]!;
        Assert.Equal(warns ? ["day-and-weekday"] : [], schedule.List("warnings").Select(warning => warning.Text("code")));
        Assert.True(!warns || next is { Day: <= 7, DayOfWeek: DayOfWeek.Monday });
    }

    [Fact]
    public async Task A_tick_that_hangfire_does_not_know_of_still_fires()
    {
        await using var cluster = await NewClusterAsync();
        var api = await cluster.HostAsync(workers: 1);
        var id = (await api.PostAsync("/v1/schedules", Settings("0 3 29 2 *"))).Text("id");

        await cluster.QueryAsync(
            "DELETE FROM hangfire.set; DELETE FROM hangfire.hash; UPDATE schedules SET next_run_at = now() - interval '1 minute'"
        );

        await Eventually.HoldsAsync(async () => (await api.GetAsync($"/v1/schedules/{id}"))["lastRun"] is not null);
        Assert.Equal(1, await cluster.CountAsync("hangfire.set WHERE key = 'recurring-jobs'"));
    }
}
