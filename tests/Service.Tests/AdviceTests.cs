using System.Globalization;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using RobustScreening.Infrastructure.PrivateDatabase;

namespace RobustScreening.Service.Tests;

/// <summary>Answers that would mislead without a word more.</summary>
public class AdviceTests : IClassFixture<TestBed>
{
    private readonly Random random = new(1);

    [Fact]
    public async Task Batches_numbered_one_to_five_are_warned_of_and_the_suggestion_gives_the_true_effect()
    {
        int[] shifts = [0, 9, -4, 7, 1];
        static int Group(int i) => i % 5 == 1 ? (i % 20 == 1 ? 0 : 1) : (i % 3 == 0 ? 1 : 0);
        var dataset = await OpenService.UploadAsync(
            Tables.Of(60, ("y", i => Group(i)), ("batch", i => 1 + (i % 5)), ("g", i => (2 * Group(i)) + shifts[i % 5]))
        );
        const string Request = """{"response": "y", "exposures": ["batch"], "method": "rank-trend"}""";

        var warning = (await OpenService.ScreenAsync(dataset, Request)).Warning("numbers-as-labels");
        var settled = await OpenService.ScreenAsync(dataset, warning.Following(Request));

        Assert.DoesNotContain("numbers-as-labels", settled.Codes());
        Assert.Equal(2, (await OpenService.ResultsAsync(settled))[0].Number("effect"), 9);
    }

    [Fact]
    public async Task Depth_that_is_the_response_is_not_advised_as_an_exposure_and_is_warned_of_as_one()
    {
        var dataset = await OpenService.UploadAsync(
            Tables.Of(20, [("y", i => i % 2), .. Tables.Features(60, (_, i) => random.Next(2) * random.Next(i % 2 == 0 ? 10 : 100))])
        );

        var plain = await OpenService.ScreenAsync(dataset, """{"response": "y", "method": "rank-trend", "normalize": "total"}""");
        var adjusted = await OpenService.ScreenAsync(
            dataset,
            """{"response": "y", "method": "rank-trend", "normalize": "total", "exposures": ["@total"]}"""
        );

        Assert.Null(plain.Warning("depth-follows-response")["suggestion"]);
        Assert.DoesNotContain("@total", plain.Warning("depth-follows-response").Text("message"));
        Assert.Equal("""{"exposures":[]}""", adjusted.Warning("exposure-absorbs-response")["suggestion"]!.ToJsonString());
    }

    [Fact]
    public async Task Proportions_get_no_advice_on_depth_and_few_size_factor_features_do()
    {
        var shares = await OpenService.UploadAsync(
            Tables.Of(40, [("y", i => i % 2), .. Tables.Features(40, (j, i) => (i + j) % 4 == 0 ? 0.09 + (0.005 * (i % 2)) : 0)])
        );
        var sparse = await OpenService.UploadAsync(
            Tables.Of(40, [("y", i => i % 2), .. Tables.Features(100, (j, _) => j < 4 ? random.Next(1, 50) : random.Next(3))])
        );

        Assert.DoesNotContain(
            "depth-follows-response",
            (await OpenService.ScreenAsync(shares, """{"response": "y", "method": "rank-trend", "normalize": "total"}""")).Codes()
        );
        var scaled = await OpenService.ScreenAsync(sparse, """{"response": "y", "method": "rank-trend", "normalize": "median-ratio"}""");
        Assert.StartsWith("Only 4 of 100 features", scaled.Warning("few-size-factor-features").Text("message"));
    }

    [Fact]
    public async Task Dropping_empty_samples_leaves_a_stored_request_that_gives_the_same_again()
    {
        var columns = Tables.Features(30, (_, i) => i < 12 ? 0 : random.Next(1, 99));
        var dataset = await OpenService.UploadAsync(
            Tables.Of(40, [("y", _ => random.Next(999)), ("z", _ => random.Next(999)), .. columns])
        );

        var first = await OpenService.ScreenAsync(
            dataset,
            """{"response": "y", "exposures": ["z"], "normalize": "total", "inference": {"method": "none"}}"""
        );

        Assert.StartsWith("12 samples of 40", first.Warning("empty-samples").Text("message"));
        Assert.Equal((8, 8), (first["request"]!["select"]!.Number("top"), first.Number("selected")));
        var again = await OpenService.ScreenAsync(dataset, first["request"]!.ToJsonString());
        Assert.Equal(await OpenService.CsvAsync(first.Text("id")), await OpenService.CsvAsync(again.Text("id")));
    }

    [Fact]
    public async Task A_batchs_further_draws_share_one_limit_and_lists_have_theirs()
    {
        await using var cluster = await NewClusterAsync();
        var api = await cluster.HostAsync(1, ("Limits__WorkHours", "0.00025"));
        var responses = Enumerable.Range(0, 20).Select(k => ($"y{k}", (Func<int, object?>)(i => i))).ToList();
        var dataset = await api.UploadAsync(
            Tables.Of(40, [.. responses, ("true", i => i / 3), .. Tables.Features(200, (_, _) => random.Next(99))])
        );
        var names = string.Join(',', responses.Select(response => $"\"{response.Item1}\""));

        var alone = await api.ScreenAsync(dataset, $$"""{"response": "y0", "exclude": [{{names}}]}""");
        var batch = await api.BatchAsync(
            dataset,
            $$$"""{"responses": [{{{names}}}], "request": {"method": "rc", "exclude": [{{{names}}}]}}"""
        );

        Assert.DoesNotContain("draws-limited", alone.Codes());
        Assert.Contains("draws-limited", batch.Codes());
        Assert.InRange((double)(await cluster.QueryAsync("SELECT work_seconds FROM jobs WHERE kind = 'batch'"))!, 0.1, 0.00025 * 3600);
        var rules = string.Join(',', Enumerable.Repeat("""{"variable": "y0", "min": 0}""", 1_001));
        (
            await api.SendAsync("POST", "/v1/screenings", Client.Request(dataset, $$"""{"response": "y1", "where": [{{rules}}]}"""))
        ).AssertProblem(422, "invalid-request", "'where'", "1,000");
    }

    [Fact]
    public async Task Results_say_what_was_observed_and_which_way_a_feature_turned()
    {
        (string, Func<int, object?>)[] Columns(int sign) =>
            [("y", i => i), ("up", i => i == 0 ? 1e6 : sign * i), ("\"5\"\" rare\"", i => i < 10 ? i : null)];
        var dataset = await OpenService.UploadAsync(Tables.Of(40, Columns(1)));
        var screening = await OpenService.ScreenAsync(dataset, """{"response": "y", "method": "rank-trend"}""");
        var filled = await OpenService.ScreenAsync(dataset, """{"response": "y", "method": "rank-trend", "gaps": "lowest"}""");
        var turned = await OpenService.ScreenAsync(
            await OpenService.UploadAsync(Tables.Of(40, Columns(-1))),
            """{"response": "y", "method": "rank-trend"}"""
        );

        Assert.Contains("'up'", screening.Warning("effect-against-direction").Text("message"));
        var rare = (await OpenService.ResultsAsync(filled)).Single(row => row.Number("index") == 2);
        Assert.Equal((40, 10), (rare.Number("observed"), rare.Number("observedAsUploaded")));
        var lines = (await OpenService.SendAsync("GET", $"/v1/screenings/{screening["id"]}/results.rnk")).Text.Split('\n', '\t');
        Assert.Equal(["up", "\"5\"\" rare\""], [lines[0], lines[2]]);
        Assert.Equal(0.5, double.Parse(lines[3], CultureInfo.InvariantCulture), 12);
        var move = Assert.Single(
            (await OpenService.GetAsync($"/v1/screenings/{turned["id"]}/changes?since={screening["id"]}")).List("turned")
        );
        Assert.Equal(("up", "up", "down"), (move.Text("feature"), move.Text("previousDirection"), move.Text("direction")));
    }

    [Fact]
    public async Task The_report_names_every_file_and_rule_and_its_command_gives_the_same_results()
    {
        using var scratch = new Scratch();
        string[] grades = ["low", "mid", "high"];
        var sheet = Tables.Of(30, ("grade", i => grades[i % 3]), ("site's", i => i < 24 ? "a" : "c"));
        File.WriteAllBytes(scratch["sheet one.csv"], sheet);
        File.WriteAllBytes(scratch["table.csv"], Tables.Of(30, Tables.Features(5, (j, i) => j + i == 3 ? -9 : random.Next(99))));
        Task<string> UploadAsync(string query) =>
            OpenService.UploadAsync(Client.Form([("file", scratch["table.csv"]), ("samples", scratch["sheet one.csv"])]), query);
        var screening = await OpenService.ScreenAsync(
            await UploadAsync("name=reported&missing=-9"),
            """{"response": "grade", "levels": ["low", "mid", "high"], "method": "rank-trend", "select": {"top": 2}, "where": [{"variable": "site's", "notIn": ["c"]}]}"""
        );
        await UploadAsync("name=reported");

        var report = WebUtility.HtmlDecode(
            (await OpenService.SendAsync("GET", $"/v1/screenings/{screening["id"]}/report.html")).Checked.Text
        );

        Assert.Contains("where site's is not c.", screening.Text("summary"));
        Assert.All(
            [
                "where site's is not c.",
                "ordered as low < mid < high",
                $"sheet one.csv, SHA-256 {Convert.ToHexStringLower(SHA256.HashData(sheet))}",
                "missing=-9",
                "reported@1",
            ],
            text => Assert.Contains(text, report)
        );
        var command = Regex.Match(report, "<pre>robust-screening (.*?)</pre>").Groups[1].Value;
        var (succeeded, output) = await Shell.RunAsync(
            ["sh", "-c", $"'{ProgramProcess.Dotnet}' '{AppContext.BaseDirectory}robust-screening.dll' {command}"],
            scratch.Folder
        );
        Assert.True(succeeded, output);
        Assert.Equal(await OpenService.CsvAsync(screening.Text("id")), File.ReadAllText(scratch["reported@1.results.csv"]));
    }

    [Theory]
    [InlineData("CNSR")]
    [InlineData("os_censorship")]
    [InlineData("OSCens")]
    [InlineData("is_alive")]
    public async Task A_flag_whose_name_says_censored_needs_its_event_value(string name)
    {
        var dataset = await OpenService.UploadAsync(Tables.Of(20, ("time", i => i), (name, i => i % 2), ("g", i => i % 7)));
        (
            await OpenService.SendAsync(
                "POST",
                "/v1/screenings",
                Client.Request(dataset, $$"""{"response": "time", "event": "{{name}}"}""")
            )
        ).AssertProblem(422, "unclear-event", name, "eventValues");
    }
}
