namespace RobustScreening.Service.Tests;

public class SetTests : IClassFixture<TestBed>
{
    private const string Request = """{"response": "drug", "method": "rank-trend"}""";

    /// <summary>The first 20 of 200 genes rise with the drug.</summary>
    private static byte[] Study(int seed)
    {
        var random = new Random(seed);
        return Tables.Of(
            40,
            [("drug", i => i % 2 == 0 ? "no" : "yes"), .. Tables.Features(200, (gene, i) => random.NextDouble() + (gene < 20 ? i % 2 : 0))]
        );
    }

    private static string Gmt(string prefix = "g")
    {
        string Line(string name, int first, int count) =>
            $"{name}\t\t{string.Join('\t', Enumerable.Range(first, count).Select(gene => prefix + gene))}\n";
        return Line("risen", 0, 20) + Line("most risen", 0, 14) + Line("still", 100, 30);
    }

    private static async Task<string> SetsAsync(string text) => (await OpenService.PostAsync("/v1/sets", text.Utf8())).Text("id");

    [Theory]
    [InlineData("A\t\tx\ty\t\t\r\nB\tabout b\tz\r\n")]
    [InlineData("A\tna\tx,1.0\ty,0.5\tx,0.2\nB\tna\tz,1\n")]
    [InlineData("set,gene\nA,x\nB,z\nA,y\n")]
    [InlineData("\uFEFF\"A\",\"\",\"x\",\"y\"\n\"B\",\"\",\"z\",\"\"\n")]
    public async Task Sets_are_read_as_their_writers_meant(string text)
    {
        var sets = await OpenService.ListAsync($"/v1/sets/{await SetsAsync(text)}/sets?");

        Assert.Equal(["A: x y", "B: z"], sets.Select(set => $"{set["name"]}: {string.Join(' ', set.List("members"))}"));
    }

    [Fact]
    public async Task Names_in_another_case_are_refused_with_a_remedy_that_finds_the_set()
    {
        var screening = (await OpenService.ScreenAsync(await OpenService.UploadAsync(Study(1)), Request)).Text("id");
        var sets = await SetsAsync(Gmt("G"));
        var route = $"screenings/{screening}/enrichments";

        var refusal = await OpenService.SendAsync("POST", $"/v1/{route}", $$"""{"setsId": "{{sets}}"}""");
        refusal.AssertProblem(422, "few-matching-names", "'G0'", "'g0'", "letter case");
        var remedy = refusal.Json.List("remedies")[0]["options"]!.DeepClone();
        remedy["setsId"] = sets;
        var enrichment = await OpenService.RunAsync(route, remedy);

        var rows = await OpenService.ListAsync($"/v1/enrichments/{enrichment["id"]}/results?");
        Assert.Equal(
            ["risen up true ", "most risen up true risen"],
            rows.Take(2).Select(row => $"{row["set"]} {row["direction"]} {row["selected"]} {row["sameAs"]}")
        );
        Assert.False((bool)rows[2]["selected"]!);
        Assert.Equal(
            14,
            (await OpenService.ListAsync($"/v1/screenings/{screening}/results?enrichment={enrichment["id"]}&set=most risen")).Count
        );
        Assert.Contains(
            "+1 alike",
            (await OpenService.SendAsync("GET", $"/v1/enrichments/{enrichment["id"]}/plots/sets.svg")).Checked.Text
        );
        Assert.Equal(HttpStatusCode.Conflict, (await OpenService.SendAsync("DELETE", $"/v1/sets/{sets}")).Status);
        Assert.Equal(HttpStatusCode.Conflict, (await OpenService.SendAsync("DELETE", $"/v1/screenings/{screening}")).Status);
        Assert.Equal(HttpStatusCode.NoContent, (await OpenService.SendAsync("DELETE", $"/v1/sets/{sets}?cascade=true")).Status);
        (await OpenService.SendAsync("GET", $"/v1/enrichments/{enrichment["id"]}")).AssertProblem(404, "not-found");
    }

    [Fact]
    public async Task A_schedule_tests_its_sets_after_each_screening()
    {
        await OpenService.UploadAsync(Study(1), "name=with-sets");
        var schedule = await OpenService.PostAsync(
            "/v1/schedules",
            $$$"""{"cron": "0 3 1 1 *", "datasetName": "with-sets", "request": {{{Request}}}, "enrichment": {"setsId": "{{{await SetsAsync(Gmt())}}}"}}"""
        );

        await OpenService.PostAsync($"/v1/schedules/{schedule["id"]}/run");
        string? id = null;
        await Eventually.HoldsAsync(async () =>
            (id = (string?)(await OpenService.GetAsync($"/v1/schedules/{schedule["id"]}"))["lastRun"]!["enrichmentId"]) is not null
        );

        Assert.Equal(2, (await OpenService.WaitAsync(id!, "enrichments")).Number("selected"));
    }

    [Fact]
    public async Task A_combination_refuses_a_study_twice_and_warns_of_shared_samples_and_reversed_groups()
    {
        var first = (await OpenService.ScreenAsync(await OpenService.UploadAsync(Study(1)), Request)).Text("id");
        var reversed = (
            await OpenService.ScreenAsync(await OpenService.UploadAsync(Study(2)), """{"response": "drug", "compare": {"case": ["no"]}}""")
        ).Text("id");

        var twice = await OpenService.SendAsync("POST", "/v1/combinations", $$"""{"screenings": ["{{first}}", "{{first}}"]}""");
        var combination = await OpenService.RunAsync("combinations", $$"""{"screenings": ["{{first}}", "{{reversed}}"]}""");

        Assert.Contains("twice", twice.Json.Text("detail"));
        Assert.Equal(["shared-samples", "groups-reversed"], combination.Codes());
    }

    [Fact]
    public async Task A_variant_that_counts_the_other_allele_is_turned_and_one_with_other_alleles_is_left_out()
    {
        async Task<string> CohortAsync(string prefix, bool isTurned, string third)
        {
            string Calls(bool isSwapped) =>
                string.Join('\t', Enumerable.Range(0, 30).Select(i => (i % 2 == 0) != (i < 3) != isSwapped ? "0/0" : "1/1"));
            string Variant(string name, string alleles, bool isSwapped) => $"1\t1\t{name}\t{alleles}\t.\t.\t.\tGT\t{Calls(isSwapped)}\n";
            var people = Enumerable.Range(0, 30).Select(i => prefix + i).ToList();
            var vcf =
                $"##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t{string.Join('\t', people)}\n"
                + Variant("rs1", isTurned ? "G\tA" : "A\tG", isTurned)
                + Variant("rs2", "A\tC", false)
                + Variant("rs3", third, false);
            using var form = Client.Form(vcf.Utf8(), $"id,drug\n{string.Concat(people.Select((id, i) => $"{id},{i % 2}\n"))}".Utf8());
            return (await OpenService.ScreenAsync(await OpenService.UploadAsync(form), Request)).Text("id");
        }

        var rows = await OpenService.RowsAsync(
            "combinations",
            $$"""{"screenings": ["{{await CohortAsync("p", false, "A\tG")}}", "{{await CohortAsync("q", true, "A\tT")}}"]}"""
        );

        Assert.Equal(["rs1", "rs2"], rows.Select(row => row.Text("feature")).Order());
        Assert.Equal(rows[0].Number("z"), rows[1].Number("z"), 1e-9);
        Assert.InRange(rows[0].Number("z"), 4, 20);
    }
}
