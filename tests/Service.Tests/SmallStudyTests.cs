using RobustScreening.Engine;

namespace RobustScreening.Service.Tests;

public class SmallStudyTests : IClassFixture<TestBed>
{
    private const string Pooled = """ "response": "state", "subject": "donor", "pool": "sum", "normalize": "total", "log2": true """;

    /// <summary>Counts of four pairs. The first ten genes rise fourfold, and g20 has a wild count in s2.</summary>
    private static byte[] Counts(int genes = 200)
    {
        var random = new Random(1);
        int Count(int gene, int i) =>
            (int)(
                (30 + (gene % 200))
                * (gene % 4 == i / 2 ? 1.6 : 1)
                * (gene < 10 && i % 2 == 1 ? 4 : 1)
                * (gene == 20 && i == 2 ? 60 : 1)
                * (0.9 + (0.2 * random.NextDouble()))
            );
        return Tables.Of(
            8,
            [("drug", i => i % 2 == 0 ? "no" : "yes"), ("line", i => $"L{i / 2}"), .. Tables.Features(genes, (gene, i) => Count(gene, i))]
        );
    }

    private static Task<string> UploadAsync(string table) => OpenService.UploadAsync(Fixtures.Table(table));

    [Theory]
    [InlineData("""{"response": "drug"}""")]
    [InlineData("""{"response": "drug", "method": "rank-trend"}""")]
    public async Task A_small_study_is_led_to_its_hits_in_one_step(string request)
    {
        var dataset = await OpenService.UploadAsync(Counts());
        var first = await OpenService.ScreenAsync(dataset, request);

        foreach (var before in new[] { request, $"{first["request"]}" })
        {
            var second = await OpenService.ScreenAsync(dataset, first.Warning("small-study").Following(before));

            var hits = (await OpenService.ResultsAsync(second)).Take(10).Select(row => (int)row.Number("index"));
            Assert.Equal(Enumerable.Range(0, 10), hits.Order());
            Assert.Empty(second.Codes());
        }
    }

    [Fact]
    public async Task Raw_counts_are_warned_of_and_a_wild_one_is_marked()
    {
        const string Request = """{"response": "drug", "method": "auto"}""";
        var dataset = await OpenService.UploadAsync(Counts());
        var raw = await OpenService.ScreenAsync(dataset, Request);

        var scaled = await OpenService.ScreenAsync(dataset, raw.Warning("not-on-logs").Following(Request));

        Assert.Equal(["possible-pairs"], scaled.Codes());
        Assert.Contains("The method is moderated, as the smaller group has 4 samples", scaled.Text("summary"));
        var points = (await OpenService.GetAsync($"/v1/screenings/{scaled["id"]}/features/20")).List("points");
        Assert.Equal(["s2"], points.Where(point => (bool)point["wild"]!).Select(point => point.Text("sample")));
        Assert.StartsWith("g", (await OpenService.SendAsync("GET", $"/v1/screenings/{scaled["id"]}/results.rnk")).Checked.Text);
    }

    [Fact]
    public async Task A_bad_sample_is_named_with_its_weight()
    {
        var screening = await OpenService.ScreenAsync(
            await UploadAsync("bad-sample.csv"),
            """{"response": "group", "method": "moderated"}"""
        );

        var samples = await OpenService.ListAsync($"/v1/screenings/{screening["id"]}/samples?limit=4");
        var bad = Assert.Single(samples, sample => sample.Number("weight") < 1);
        Assert.Equal(10, samples.Count);
        Assert.Contains($"'{bad["id"]}' (0.1", screening.Text("summary"));
    }

    [Fact]
    public async Task Queued_rounds_give_the_bytes_of_the_library_and_of_a_job_that_is_worked_whole()
    {
        // Too long to be finished by whoever ends its first round.
        var random = new Random(1);
        double[][] values =
        [
            .. Enumerable.Range(0, 3000).Select(_ => Enumerable.Range(0, 300).Select(_ => random.Next(1000) / 100.0).ToArray()),
        ];
        var table = Tables.Of(300, [("y", i => i % 2), .. Tables.Features(3000, (gene, i) => values[gene][i])]);
        var expected = Screener.Screen(values, [.. Enumerable.Range(0, 300).Select(i => i % 2.0)], new() { Method = "moderated" });

        const string Request = """{"response": "y", "method": "moderated"}""";
        const string Batch = """{"responses": ["y", "g1"], "request": {"normalize": "median-ratio", "select": {"top": 500}}}""";
        await using var cluster = await NewClusterAsync();
        var queued = await cluster.HostAsync(workers: 1);
        var (here, there) = (await OpenService.UploadAsync(table), await queued.UploadAsync(table));

        var (whole, screening) = (await OpenService.ScreenAsync(here, Request), await queued.ScreenAsync(there, Request));
        var (wholeBatch, batch) = (await OpenService.BatchAsync(here, Batch), await queued.BatchAsync(there, Batch));

        Assert.Equal(6, await cluster.QueryAsync($"SELECT round FROM jobs WHERE id = '{screening["id"]}'"));
        Assert.Equal(1, await cluster.CountAsync($"jobs WHERE id = '{batch["id"]}' AND shards > 1"));
        Assert.Equal(
            2,
            await OpenCluster.CountAsync($"jobs WHERE id IN ('{whole["id"]}', '{wholeBatch["id"]}') AND round = 1 AND shards = 1")
        );
        Assert.All((await queued.ResultsAsync(screening)).Zip(expected), pair =>
            Assert.Equal(pair.Second.PValue!.Value, pair.First.Number("pValue"), 1e-10)
        );
        Assert.Equal(await queued.CsvAsync(screening.Text("id")), await OpenService.CsvAsync(whole.Text("id")));
        Assert.Equal(
            await queued.CsvAsync(batch.List("screenings")[0].Text("id")),
            await OpenService.CsvAsync(wholeBatch.List("screenings")[0].Text("id"))
        );
    }

    [Theory]
    [InlineData("""{"response": "genotype", "method": "auto", "subject": "mouse"}""")]
    [InlineData("""{"response": "genotype", "method": "auto", "where": [{"variable": "genotype", "notIn": ["ko"]}]}""")]
    [InlineData("""{"response": "time", "subject": "mouse", "interaction": {"variable": "run"}, "select": {"minEffect": 0.5}}""")]
    [InlineData("""{"response": "time", "subject": "genotype", "pool": "sum", "minPooled": 1, "topVariance": 100}""")]
    public async Task The_stored_request_gives_the_same_and_has_its_plots_and_report(string request)
    {
        var dataset = await UploadAsync("mice.csv");
        var first = await OpenService.ScreenAsync(dataset, request);

        var again = await OpenService.ScreenAsync(dataset, $"{first["request"]}");

        Assert.Equal(await OpenService.CsvAsync(first.Text("id")), await OpenService.CsvAsync(again.Text("id")));
        var index = (await OpenService.ResultsAsync(first))[0]["index"];
        foreach (var route in new[] { "report.html", $"features/{index}", "plots/ma.svg", $"plots/groups.svg?feature={index}" })
        {
            Assert.NotEmpty((await OpenService.SendAsync("GET", $"/v1/screenings/{first["id"]}/{route}")).Checked.Bytes);
        }
    }

    [Theory]
    [InlineData("""{"response": "time", "pool": "sum"}""", "needs 'subject'")]
    [InlineData("""{"response": "time", "pool": "sum", "subject": "mouse"}""", "the largest has 1")]
    [InlineData(
        """{"response": "time", "pool": "sum", "subject": "genotype", "minPooled": 1, "exposures": ["run"]}""",
        "varies within a pool"
    )]
    [InlineData("""{"response": "genotype", "method": "moderated", "exposures": ["mouse"]}""", "wholly")]
    [InlineData("""{"response": "genotype", "interaction": {"variable": "mouse"}}""", "nothing to test")]
    [InlineData(
        """{"response": "time", "method": "moderated", "subject": "genotype", "where": [{"variable": "genotype", "in": ["wt"]}]}""",
        "no replicates"
    )]
    [InlineData("""{"response": "genotype", "method": "moderated", "select": {"minEffect": 1}}""", "needs one effect")]
    [InlineData("""{"response": "time", "method": "auto", "robust": false}""", "'auto' chose 'rank-trend'")]
    [InlineData("""{"response": "time", "method": "rank-trend", "interaction": {"variable": "run"}}""", "would ignore 'interaction'")]
    public async Task What_cannot_be_answered_is_refused_at_submission(string request, string cause) =>
        (await OpenService.SendAsync("POST", "/v1/screenings", Client.Request(await UploadAsync("mice.csv"), request))).AssertProblem(
            422,
            "invalid-request",
            cause
        );

    [Fact]
    public async Task Subjects_that_say_nothing_and_a_group_of_one_are_warned_of()
    {
        // Only d0 and d1 have both groups.
        var table = Tables.Of(
            12,
            [
                ("y", i => i is 0 or 2 or 4 or 5 ? "a" : "b"),
                ("donor", i => $"d{i / 2}"),
                .. Tables.Features(5, (gene, i) => (gene + 2) * i % 7),
            ]
        );

        var mixed = await OpenService.ScreenAsync(
            await OpenService.UploadAsync(table),
            """{"response": "y", "subject": "donor", "method": "moderated"}"""
        );
        var lone = await OpenService.ScreenAsync(await UploadAsync("two-one.csv"), """{"response": "group", "method": "auto"}""");

        Assert.Contains("rests on 2 of 6", mixed.Warning("lone-subjects").Text("message"));
        Assert.Contains("'s004'", lone.Warning("group-of-one").Text("message"));
    }

    [Fact]
    public async Task Each_pair_and_each_label_give_what_their_own_requests_give()
    {
        var (mice, cells) = (await UploadAsync("mice.csv"), await UploadAsync("cells.csv"));

        var pairs = await OpenService.BatchAsync(
            mice,
            """{"eachPairOf": "genotype", "request": {"method": "auto", "subject": "mouse", "levels": ["wt", "het", "ko"]}}"""
        );
        var types = await OpenService.BatchAsync(cells, $$$"""{"within": "type", "request": { {{{Pooled}}}, "minPooled": 2}}""");

        Assert.Equal(["het vs wt", "ko vs wt", "ko vs het"], pairs.List("screenings").Select(member => member.Text("label")));
        var pair = await OpenService.ScreenAsync(
            mice,
            """{"response": "genotype", "compare": {"case": ["ko"], "reference": ["wt"]}, "method": "moderated", "subject": "mouse"}"""
        );
        Assert.Equal(await OpenService.CsvAsync(pair.Text("id")), await OpenService.CsvAsync(pairs.List("screenings")[1].Text("id")));
        var type = await OpenService.ScreenAsync(
            cells,
            $$"""{ {{Pooled}}, "minPooled": 2, "where": [{"variable": "type", "in": ["T"]}]}"""
        );
        Assert.Equal(await OpenService.CsvAsync(type.Text("id")), await OpenService.CsvAsync(types.List("screenings")[1].Text("id")));
    }

    [Theory]
    [InlineData(""" "minPooled": 10""", "minPooled")]
    [InlineData(""" "minPooled": 2, "minMean": 50""", "minMean")]
    public async Task A_label_that_is_too_small_is_left_out_and_fails_no_other(string option, string cause)
    {
        var batch = await OpenService.BatchAsync(
            await UploadAsync("cells.csv"),
            $$$"""{"within": "type", "request": { {{{Pooled}}}, {{{option}}} }}"""
        );

        Assert.Matches($"^'B' was left out.*{cause}", batch.Warning("label-left-out").Text("message"));
        Assert.Equal(
            ["T"],
            (await OpenService.ListAsync($"/v1/batches/{batch["id"]}/results?limit=100")).Select(row => row.Text("label")).Distinct()
        );
    }
}
