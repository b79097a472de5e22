namespace RobustScreening.Service.Tests;

public class ScreeningTests : IClassFixture<TestBed>
{
    private static Task<string> CohortAsync() => OpenService.UploadAsync(Fixtures.Table("cohort.csv"));

    [Fact]
    public async Task A_screening_is_accepted_with_every_default_filled_in()
    {
        var dataset = await CohortAsync();

        var reply = await OpenService.SendAsync(
            "POST",
            "/v1/screenings",
            Client.Request(dataset, """{"response": "status", "exposures": ["age", "site"]}""")
        );

        Assert.Equal((HttpStatusCode.Accepted, $"/v1/screenings/{reply.Json["id"]}"), (reply.Status, $"{reply.Message.Headers.Location}"));
        var expected = Client.Request(
            dataset,
            """
            {"response": "status", "method": "rpc-l1", "exposures": ["age", "site"], "categorical": ["site"], "levels": ["case", "control"], "exclude": [],
             "topVariance": null, "basisSize": 6, "symmetric": false, "tau": null, "iota": null, "select": {"top": 25, "threshold": null, "fdr": null},
             "inference": {"method": "permutation", "replicates": null, "alpha": 0.05}, "seed": 1, "label": null,
             "compare": null, "event": null, "eventValues": null, "subject": null, "where": [], "omitSamples": [], "linear": [],
             "normalize": null, "log2": false, "minPresent": null, "gaps": "skip", "callbackUrl": null,
             "pool": null, "minPooled": null, "minMean": null, "robust": null, "interaction": null, "components": null}
            """
        );
        Assert.True(JsonNode.DeepEquals(expected, reply.Json["request"]), reply.Text);

        var (first, again) = (
            await OpenService.WaitAsync(reply.Json.Text("id")),
            await OpenService.ScreenAsync(dataset, expected.ToJsonString())
        );
        Assert.Equal(("succeeded", 1.0), (first.Text("status"), first.Number("progress")));
        Assert.Equal(await OpenService.CsvAsync(first.Text("id")), await OpenService.CsvAsync(again.Text("id")));
        await Eventually.HoldsAsync(() =>
            Task.FromResult(
                OpenCluster
                    .LastStarted.Output.Split('\n')
                    .Any(line => line.Contains("Succeeded") && (string?)JsonNode.Parse(line)!["ScreeningId"] == first.Text("id"))
            )
        );
    }

    [Theory]
    [InlineData("""{}""", 400, "missing-field", "'response'")]
    [InlineData("""{"response": null}""", 400, "invalid-field", "'response'")]
    [InlineData("""{"response": "y", "select": {"tpo": 3}}""", 400, "unknown-field", "'select.tpo'. The nearest name is 'top'")]
    [InlineData("""{"response": "y", "exposures": "age"}""", 400, "invalid-field", "a list")]
    [InlineData("""{"response": "y", "exclude": ["age", null]}""", 400, "invalid-field", "'exclude[1]'")]
    [InlineData("""{"response": "y", "seed": 1.5}""", 400, "invalid-field", "whole number")]
    [InlineData("""{"response": "y", "inference": {"method": "bootstrap"}}""", 400, "invalid-field", "wild-bootstrap")]
    [InlineData("""{"response": "y", "method": "rpc_l1"}""", 422, "invalid-request", "'rpc-l1'")]
    [InlineData("""{"response": "y", "exclude": ["g1"]}""", 422, "unknown-column", "'exclude'")]
    [InlineData("""{"response": "sample"}""", 422, "unknown-column", "IDs")]
    [InlineData("""{"response": "y", "exposures": ["y"]}""", 422, "invalid-request", "both")]
    [InlineData("""{"response": "y", "categorical": ["batch"]}""", 422, "invalid-request", "'batch'")]
    [InlineData("""{"response": "grade", "levels": ["low", "high"]}""", 422, "invalid-levels", "'mid'")]
    [InlineData("""{"response": "y", "select": {"fdr": 5}}""", 422, "invalid-request", "'select.fdr'")]
    public async Task A_bad_request_is_refused_at_once_and_stores_nothing(string fields, int status, string code, string mention)
    {
        var dataset = await CohortAsync();

        (await OpenService.SendAsync("POST", "/v1/screenings", Client.Request(dataset, fields))).AssertProblem(status, code, mention);

        Assert.Empty(await OpenService.ListAsync($"/v1/screenings?datasetId={dataset}"));
    }

    [Theory]
    [InlineData("POST", "/v1/screenings", 400, "invalid-json")]
    [InlineData("GET", "/v1/screenings?limit=10001", 400, "invalid-option")]
    [InlineData("GET", "/v1/screenings?limit=many", 400, "bad-request")]
    [InlineData("GET", "/v1/screenings?cursor=x", 400, "invalid-option")]
    [InlineData("GET", "/v1/screenings?status=done", 400, "invalid-option")]
    [InlineData("GET", "/v1/datasets?name=%00", 400, "bad-request")]
    [InlineData("GET", "/v1/screenings/0199c0de-0000-7000-8000-000000000001?wait=61", 400, "invalid-option")]
    [InlineData("GET", "/v1/screenings/17", 404, "not-found")]
    [InlineData("PUT", "/v1/screenings", 405, "wrong-method")]
    public async Task Every_error_is_a_problem(string method, string path, int status, string code) =>
        (await OpenService.SendAsync(method, path)).AssertProblem(status, code);

    [Fact]
    public async Task Rounds_of_shards_give_what_the_library_gives_in_one_piece()
    {
        var random = new Random(1);
        double[] y = [.. Enumerable.Range(0, 60).Select(_ => random.NextDouble())];

        // Among the true features are some that share their null, some with ties, and one with a gap.
        double[][] features =
        [
            .. Enumerable
                .Range(0, 900)
                .Select(j =>
                    y.Select(
                            (value, i) =>
                                j % 150 != 0 ? random.NextDouble()
                                : j == 300 && i == 0 ? double.NaN
                                : Math.Round(value + random.NextDouble(), j < 400 ? 12 : 1)
                        )
                        .ToArray()
                ),
        ];
        var rows = y.Select((value, i) => string.Join(',', features.Select(feature => feature[i]).Append(value)));
        var dataset = await OpenService.UploadAsync(
            $"{string.Join(',', features.Select((_, j) => $"g{j}"))},y\n{string.Join('\n', rows)}".Utf8()
        );

        var results = await OpenService.ResultsAsync(
            await OpenService.ScreenAsync(dataset, """{"response": "y", "topVariance": 800, "select": {"fdr": 0.01}}""")
        );

        Assert.Equal(
            Engine
                .Screener.Screen(features, y, new() { TopVariance = 800, Fdr = 0.01 })
                .Select(result => (result.Index, result.Utility, result.QValue, result.Replicates, result.Selected)),
            results.Select(row =>
                ((int)row["index"]!, (double?)row["utility"], (double?)row["qValue"], (int?)row["replicates"], (bool)row["selected"]!)
            )
        );
        Assert.Equal(99_999, results[0].Number("replicates"));
    }

    [Fact]
    public async Task The_order_of_the_samples_changes_no_byte()
    {
        var lines = Encoding.UTF8.GetString(Fixtures.Table("cohort.csv")).TrimEnd().Split('\n');
        var (plain, reversed) = (
            await CohortAsync(),
            await OpenService.UploadAsync(string.Join('\n', [lines[0], .. lines.Skip(1).Reverse()]).Utf8())
        );
        async Task<string> CsvAsync(string dataset, string request) =>
            await OpenService.CsvAsync((await OpenService.ScreenAsync(dataset, request)).Text("id"));

        foreach (
            var request in new[]
            {
                """{"response": "status"}""",
                """{"response": "count", "exposures": ["site"], "inference": {"method": "wild-bootstrap"}}""",
            }
        )
        {
            Assert.Equal(await CsvAsync(plain, request), await CsvAsync(reversed, request));
        }
    }

    [Fact]
    public async Task A_screening_warns_of_what_it_dropped_and_what_it_cannot_permute()
    {
        async Task<IEnumerable<string>> CodesAsync(string table, string request) =>
            (await OpenService.ScreenAsync(await OpenService.UploadAsync(Fixtures.Table(table)), request))
                .List("warnings")
                .Select(warning => warning.Text("code"));

        Assert.Equal(
            ["samples-dropped", "infinite-values", "effect-against-direction", "selection-not-significant"],
            await CodesAsync("extreme.csv", """{"response": "y", "exposures": ["age"]}""")
        );
        Assert.Equal(
            ["bootstrap-with-exposures", "effect-against-direction", "selection-not-significant"],
            await CodesAsync("cohort.csv", """{"response": "y", "exposures": ["age"], "inference": {"method": "wild-bootstrap"}}""")
        );
        Assert.Equal(
            ["runs-too-small", "exposure-absorbs-response", "selection-not-significant"],
            await CodesAsync("cohort.csv", """{"response": "y", "exposures": ["site", "batch", "grade"], "categorical": ["batch"]}""")
        );
    }

    [Fact]
    public async Task A_sheets_numbers_with_stray_text_do_not_quietly_become_levels()
    {
        var sheet = Encoding.UTF8.GetString(Fixtures.Table("sheet.csv")).Replace("25.996", ">90").Utf8();
        var dataset = await OpenService.UploadAsync(Client.Form(Fixtures.Table("genes-in-rows.tsv"), sheet));

        (
            await OpenService.SendAsync("POST", "/v1/screenings", Client.Request(dataset, """{"response": "y", "exposures": ["age"]}"""))
        ).AssertProblem(422, "text-in-numbers", "'>90'", "'missing'");
    }

    [Fact]
    public async Task Concurrent_retries_under_one_key_get_one_screening()
    {
        var (dataset, key) = (await CohortAsync(), ("Idempotency-Key", $"{Guid.NewGuid()}"));

        var replies = await Task.WhenAll(
            Enumerable
                .Range(0, 12)
                .Select(_ => OpenService.SendAsync("POST", "/v1/screenings", Client.Request(dataset, """{"response": "y"}"""), key))
        );

        Assert.Equal(
            Assert.Single(await OpenService.ListAsync($"/v1/screenings?datasetId={dataset}")).Text("id"),
            Assert.Single(replies.Select(reply => reply.Checked.Json.Text("id")).Distinct())
        );
        (await OpenService.SendAsync("POST", "/v1/screenings", Client.Request(dataset, """{"response": "age"}"""), key)).AssertProblem(
            409,
            "idempotency-key-reused"
        );
    }

    [Fact]
    public async Task Among_so_many_features_that_no_draws_could_show_one_the_submission_warns()
    {
        const int Features = 500_100;
        var bim = string.Concat(Enumerable.Range(0, Features).Select(k => $"1 v{k} 0 {k + 1} A G\n"));
        var fam = string.Concat(Enumerable.Range(0, 8).Select(k => $"f p{k} 0 0 1 {k + 0.5}\n"));
        var dataset = await OpenService.UploadAsync(
            Files.Read.Zip(("a.bed", [0x6C, 0x1B, 1, .. new byte[2 * Features]]), ("a.bim", bim.Utf8()), ("a.fam", fam.Utf8()))
        );
        async Task<IEnumerable<string>> CodesAsync(string request) =>
            (await OpenService.PostAsync("/v1/screenings/preview", Client.Request(dataset, request)))
                .List("warnings")
                .Select(warning => warning.Text("code"));

        Assert.Contains("p-value-floor", await CodesAsync("""{"response": "PHENOTYPE", "exclude": ["v499999"]}"""));
        Assert.DoesNotContain("p-value-floor", await CodesAsync("""{"response": "PHENOTYPE", "inference": {"method": "analytic"}}"""));
    }
}
