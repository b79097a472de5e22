namespace RobustScreening.Service.Tests;

public class SampleCheckTests : IClassFixture<TestBed>
{
    [Fact]
    public async Task A_failed_library_is_flagged_and_kept_until_the_user_leaves_it_out()
    {
        const string Request = """{"response": "drug", "method": "auto", "normalize": "total", "log2": true}""";
        var random = new Random(1);
        int Count(int gene, int i) => (int)(20 * Math.Exp((gene / 60.0) + ((i == 4 ? 3 : 0.2) * random.NextDouble())));
        var dataset = await OpenService.UploadAsync(
            Tables.Of(8, [("drug", i => i % 2 == 0 ? "no" : "yes"), .. Tables.Features(300, (gene, i) => Count(gene, i))])
        );

        var samples = await OpenService.ListAsync($"/v1/datasets/{dataset}/samples?");
        var first = await OpenService.ScreenAsync(dataset, Request);
        var second = await OpenService.ScreenAsync(dataset, first.Warning("odd-samples").Following(Request));

        Assert.Equal(["s4"], samples.Where(sample => (bool)sample["odd"]!).Select(sample => sample.Text("id")));
        Assert.All(samples, sample => Assert.Equal(300, sample.Number("detected")));
        Assert.Equal((8, 7), (first.Number("samples"), second.Number("samples")));
        foreach (var kind in new[] { "samples", "similarity", "totals" })
        {
            Assert.Contains("s4", (await OpenService.SendAsync("GET", $"/v1/datasets/{dataset}/plots/{kind}.svg?color=drug")).Checked.Text);
        }

        (await OpenService.SendAsync("GET", $"/v1/datasets/{dataset}/plots/samples.svg?color=drugs")).AssertProblem(
            422,
            "unknown-column",
            "'drug'"
        );
    }

    [Fact]
    public async Task Ancestry_inflates_genotypes_and_components_take_it_out_alike_on_any_workers()
    {
        const string Request = """{"response": "trait", "method": "rank-trend"}""";
        var random = new Random(1);
        int Copies(int variant, int i) => Enumerable.Range(0, 2).Count(_ => random.NextDouble() < (i % 2 == variant % 2 ? 0.25 : 0.5));
        var table = Tables.Of(
            200,
            [("trait", i => (i % 2) + random.NextDouble()), .. Tables.Features(1_500, (variant, i) => Copies(variant, i))]
        );
        var dataset = await OpenService.UploadAsync(table);
        await using var cluster = await NewClusterAsync();
        var alone = await cluster.HostAsync(1);

        var plain = await OpenService.ScreenAsync(dataset, Request);
        var advised = plain.Warning("inflated").Following(Request);
        var adjusted = await OpenService.ScreenAsync(dataset, advised);
        var again = await alone.ScreenAsync(await alone.UploadAsync(table), advised);

        Assert.InRange(plain.Number("inflation"), 5, 100);
        Assert.InRange(adjusted.Number("inflation"), 0.7, 1.3);
        Assert.Equal(0, adjusted.Number("selected"));
        Assert.Equal(await OpenService.CsvAsync(adjusted.Text("id")), await alone.CsvAsync(again.Text("id")));
    }
}
