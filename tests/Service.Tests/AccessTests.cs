using Microsoft.AspNetCore.Routing;

namespace RobustScreening.Service.Tests;

public class AccessTests : IClassFixture<TestBed>
{
    private const string Schedule = """{"cron": "0 3 * * *", "datasetName": "mine", "request": {"response": "y"}}""";

    private static readonly byte[] Table = new SimulatedTable(40, 5).Bytes;

    [Theory]
    [InlineData("Host", "attacker.example")]
    [InlineData("Origin", "https://attacker.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("X-Forwarded-For", "192.0.2.1")]
    public async Task The_open_service_refuses_other_sites_pages_and_proxies(string header, string value) =>
        (await OpenService.SendAsync("POST", "/v1/datasets", Table, (header, value))).AssertProblem(403, "local-only", "keys create");

    [Fact]
    public async Task The_open_service_refuses_another_address_and_says_how_to_make_a_key()
    {
        var (exitCode, output, errors) = await OpenCluster.RunAsync("serve", "--workers", "0", "--urls", "http://0.0.0.0:0");

        Assert.Equal(3, exitCode);
        Assert.Contains("keys create", errors);
        Assert.DoesNotContain("Now listening", output);
    }

    [Fact]
    public async Task Keys_close_the_service_for_good_and_reach_no_log_or_table()
    {
        await using var cluster = await NewClusterAsync();
        var open = await cluster.ServeAsync(0, ("Cors__Origins", "https://portal.example"));
        var early = await open.UploadAsync(Table);

        var api = open with { Key = await cluster.CreateKeyAsync("default") };

        (await open.SendAsync("GET", "/v1/datasets")).AssertProblem(401, "key-required");
        Assert.Equal(early, Assert.Single(await api.ListAsync("/v1/datasets?")).Text("id"));
        Assert.Equal(HttpStatusCode.OK, (await open.SendAsync("GET", "/health/ready")).Status);
        foreach (var (origin, isAllowed) in new[] { ("https://portal.example", true), ("https://other.example", false) })
        {
            var preflight = await open.SendAsync(
                "OPTIONS",
                "/v1/datasets",
                null,
                ("Origin", origin),
                ("Access-Control-Request-Method", "POST"),
                ("Access-Control-Request-Headers", "authorization")
            );
            Assert.Equal(isAllowed, preflight.Message.Headers.Contains("Access-Control-Allow-Origin"));
        }

        var (id, listed) = ($"{await cluster.QueryAsync("SELECT id FROM api_keys")}", (await cluster.RunAsync("keys", "list")).Output);
        Assert.Contains(id, listed);
        Assert.Equal(0, (await cluster.RunAsync("keys", "revoke", id)).ExitCode);
        (await api.SendAsync("GET", "/v1/datasets")).AssertProblem(401, "key-required");
        Assert.DoesNotContain(
            api.Key,
            $"{cluster.LastStarted.Output} {listed} {await cluster.QueryAsync("SELECT api_keys::text FROM api_keys")}"
        );

        (await (await cluster.HostAsync(0)).SendAsync("GET", "/v1/datasets")).AssertProblem(401, "key-required");
    }

    [SkippableFact]
    public async Task On_every_route_another_workspaces_ids_are_not_found()
    {
        using var provider = await Provider.StartAsync();
        await using var cluster = await NewClusterAsync();
        var open = await cluster.HostAsync(1, provider.Settings);
        var owner = open with { Key = await cluster.AddKeyAsync("one") };
        var other = open with { Key = await cluster.AddKeyAsync("two") };
        Client[] others = [other, open with { Key = await provider.TokenAsync("two") }];
        (string, string)[] tus = [("Tus-Resumable", "1.0.0"), ("Upload-Length", "0")];
        var (dataset, theirs) = (
            await owner.UploadAsync(Table, "name=mine"),
            await other.ScreenAsync(await other.UploadAsync(Table), """{"response": "y"}""")
        );
        var screening = (await owner.ScreenAsync(dataset, """{"response": "y", "method": "rank-trend", "select": {"top": 3}}""")).Text(
            "id"
        );
        var second = (await owner.ScreenAsync(dataset, """{"response": "z", "method": "rank-trend"}""")).Text("id");
        var sets = (await owner.PostAsync("/v1/sets", SimulatedTable.FirstFeatures)).Text("id");
        var enrichment = $$"""{"setsId": "{{sets}}", "minSize": 3}""";
        var combination = $$"""{"screenings": ["{{screening}}", "{{second}}"]}""";
        var ids = new Dictionary<string, string>
        {
            ["datasets"] = dataset,
            ["screenings"] = screening,
            ["sets"] = sets,
            ["enrichments"] = (await owner.RunAsync($"screenings/{screening}/enrichments", enrichment)).Text("id"),
            ["combinations"] = (await owner.RunAsync("combinations", combination)).Text("id"),
            ["refinements"] = (await owner.PostAsync($"/v1/screenings/{screening}/refinements", """{"model": "linear"}""")).Text("id"),
            ["batches"] = (
                await owner.WaitAsync(
                    (await owner.PostAsync("/v1/batches", Client.Request(dataset, """{"responses": ["y"]}"""))).Text("id"),
                    "batches"
                )
            ).Text("id"),
            ["uploads"] = $"{(await owner.SendAsync("POST", "/v1/uploads", null, tus)).Checked.Message.Headers.Location}".Split('/')[^1],
            ["schedules"] = (await owner.PostAsync("/v1/schedules", Schedule)).Text("id"),
        };

        await using var app = Api.Hosting.Service.Build(new(cluster.ConnectionString, Workers: 0, IsQuiet: true));
        var routes = ((IEndpointRouteBuilder)app)
            .DataSources.SelectMany(source => source.Endpoints)
            .OfType<RouteEndpoint>()
            .Select(route =>
                (
                    Method: route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods[0] ?? "GET",
                    Pattern: route.RoutePattern.RawText!.TrimEnd('/')
                )
            )
            .ToLookup(route => route.Pattern.StartsWith("/v1/", StringComparison.Ordinal));
        Assert.Equal(
            ["/health/live", "/health/ready", "/sign-in.json", "/openapi/{documentName}.json", "/hangfire/{**path}"],
            routes[false].Select(route => route.Pattern)
        );
        foreach (
            var (method, pattern) in routes[true]
                .OrderBy(route => route.Method == "DELETE")
                .ThenBy(route => route.Pattern.Contains("datasets"))
                .ThenBy(route => route.Pattern.Contains("screenings"))
                .ThenBy(route => route.Pattern.Contains("/sets"))
                .ThenBy(route => route.Method != "GET")
        )
        {
            var hasId = pattern.Contains("{id:guid}");
            var path = !hasId
                ? pattern
                : pattern
                    .Replace("{id:guid}", ids[pattern.Split('/')[2]])
                    .Replace("{index:int}", "2")
                    .Replace(
                        "{kind}",
                        pattern.Split('/')[2] switch
                        {
                            "datasets" => "totals",
                            "enrichments" => "sets",
                            "combinations" => "forest",
                            _ => "ranking",
                        }
                    )
                    .Replace("/changes", $"/changes?since={screening}");
            var body =
                pattern.Contains("schedules") ? Schedule
                : pattern.EndsWith("refinements", StringComparison.Ordinal) ? """{"model": "linear"}"""
                : null;
            body = pattern.StartsWith("/v1/batches", StringComparison.Ordinal)
                ? $"{Client.Request(dataset, """{"responses": ["y"]}""")}"
                : body;
            body = pattern is "/v1/screenings" or "/v1/screenings/preview" ? $"{Client.Request(dataset, """{"response": "y"}""")}" : body;
            body =
                pattern.EndsWith("enrichments", StringComparison.Ordinal) ? enrichment
                : pattern == "/v1/combinations" ? combination
                : body;
            Task<Reply> SendAsync(Client client) => client.SendAsync(method, path, method == "GET" ? null : body, tus);

            Assert.Equal((pattern, HttpStatusCode.Unauthorized), (pattern, (await SendAsync(open)).Status));
            foreach (var reply in await Task.WhenAll(others.Select(SendAsync)))
            {
                var namesOurs = hasId || (method != "GET" && ids.Values.Any((body ?? "").Contains));
                Assert.True(
                    namesOurs ? reply.Status == HttpStatusCode.NotFound : !ids.Values.Any(reply.Text.Contains),
                    $"{method} {pattern}: {reply.Text}"
                );
            }

            Assert.True(
                !hasId || (await SendAsync(owner)).Status != HttpStatusCode.NotFound,
                $"{method} {pattern} is not found by its owner."
            );
            if (pattern == "/v1/screenings")
            {
                (await other.SendAsync("GET", $"{path}/{theirs["id"]}/changes?since={screening}")).AssertProblem(404, "not-found");
                (await other.SendAsync("POST", $"/v1/datasets?upload={ids["uploads"]}")).AssertProblem(404, "not-found");
            }
        }

        Assert.NotEqual(
            (await owner.GetAsync("/v1/workspace")).Text("webhookSecret"),
            (await others[1].GetAsync("/v1/workspace")).Text("webhookSecret")
        );
        (await other.SendAsync("POST", $"/v1/schedules/{(await other.PostAsync("/v1/schedules", Schedule))["id"]}/run")).AssertProblem(
            409,
            "no-dataset"
        );
    }

    [Fact]
    public async Task The_dashboard_needs_an_operators_key_and_workspaces_have_their_own_limits()
    {
        await using var cluster = await NewClusterAsync();
        var open = await cluster.HostAsync(
            0,
            ("Limits__RequestsPerSecond", "5"),
            ("Limits__QueuedJobs", "1"),
            ("Limits__WorkHours", "0.001")
        );
        (await open.SendAsync("GET", "/hangfire")).AssertProblem(401, "operator-key-required");
        Client user = open with { Key = await cluster.AddKeyAsync("lab") },
            admin = open with { Key = await cluster.CreateKeyAsync("ops", "--operator") };

        (await user.SendAsync("GET", "/hangfire/jobs/enqueued")).AssertProblem(403, "operator-key-required");
        Assert.Contains(
            "Hangfire",
            (
                await open.SendAsync(
                    "GET",
                    "/hangfire",
                    null,
                    ("Authorization", $"Basic {Convert.ToBase64String($"any:{admin.Key}".Utf8())}")
                )
            )
                .Checked
                .Text
        );

        var dataset = await user.UploadAsync(new SimulatedTable(500, 50).Bytes);
        (
            await user.SendAsync(
                "POST",
                "/v1/screenings",
                Client.Request(dataset, """{"response": "y", "inference": {"replicates": 999999}}""")
            )
        ).AssertProblem(422, "too-much-work", "replicates");
        await user.SubmitAsync(dataset, """{"response": "y"}""");
        (await user.SendAsync("POST", "/v1/screenings", Client.Request(dataset, """{"response": "y"}"""))).AssertProblem(
            429,
            "queue-quota"
        );

        Reply reply = null!;
        await Eventually.HoldsAsync(async () =>
            (
                reply = (await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => user.SendAsync("GET", "/v1/methods")))).MaxBy(one =>
                    one.Status
                )!
            ).Status != HttpStatusCode.OK
        );
        reply.AssertProblem(429, "rate-limit");
        Assert.NotNull(reply.Message.Headers.RetryAfter);
        await admin.SubmitAsync(await admin.UploadAsync(Table), """{"response": "y"}""");
    }
}
