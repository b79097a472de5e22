namespace RobustScreening.Service.Tests;

/// <summary>Files, requests and their right answers, which were computed in R from the definitions.</summary>
public class ReferenceCaseTests : IClassFixture<TestBed>
{
    private static readonly string Simulated = Path.Combine(Fixtures.Folder, "reference");

    public static TheoryData<string> SimulatedCases => [.. Cases(Simulated).Select(@case => @case.Text("name"))];

    [Theory]
    [MemberData(nameof(SimulatedCases))]
    public Task A_simulated_case_gives_its_answer(string name) =>
        CheckAsync(Simulated, Cases(Simulated).Single(@case => @case.Text("name") == name));

    [SkippableFact]
    public async Task Every_case_on_real_data_gives_its_answer()
    {
        Skip.If(Repository.RealData is null, Repository.NoRealData);

        await Assert.AllAsync(Cases(Repository.RealData), @case => CheckAsync(Repository.RealData, @case));
    }

    private static IEnumerable<JsonNode> Cases(string folder) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "cases.json")))!.AsArray().Select(@case => @case!);

    private static async Task CheckAsync(string folder, JsonNode @case)
    {
        byte[] Read(string field) => File.ReadAllBytes(Path.Combine(folder, @case.Text(field)));
        var options = string.Join(
            '&',
            @case["upload"]?.AsObject().Select(option => $"{option.Key}={Uri.EscapeDataString($"{option.Value}")}") ?? []
        );
        var upload = await OpenService.SendAsync(
            "POST",
            $"/v1/datasets?{options}",
            @case["samples"] is null ? Read("file") : Client.Form(Read("file"), Read("samples"))
        );
        var last = upload;
        if (upload.Message.IsSuccessStatusCode && @case["request"]?.DeepClone() is { } request)
        {
            (request["datasetId"], request["inference"]) = (upload.Json.Text("id"), JsonNode.Parse("""{"method": "none"}"""));
            last = await OpenService.SendAsync("POST", "/v1/screenings", request);
        }

        if (@case["refused"] is not null)
        {
            Assert.InRange((int)last.Status, 400, 499);
            Assert.All(@case.List("refused"), word => Assert.Contains($"{word}", last.Json.Text("detail")));
            return;
        }

        Assert.All(@case["dataset"]?.AsObject() ?? [], field => Assert.Equal($"{field.Value}", $"{upload.Checked.Json[field.Key]}"));
        if (@case["expect"] is { } expected)
        {
            var screening = await OpenService.WaitAsync(last.Checked.Json.Text("id"));
            CheckResults(expected, @case["request"]!["select"], screening, await OpenService.ResultsAsync(screening));
            Assert.Contains(
                $"{@case["warning"]}",
                string.Concat(upload.Json.List("warnings").Concat(screening.List("warnings")).Select(warning => warning.Text("message")))
            );
        }
    }

    internal static void CheckResults(JsonNode expected, JsonNode? rule, JsonNode screening, List<JsonNode> rows)
    {
        var n = expected.Number("samples");
        Assert.Equal(
            (n, expected.Number("features"), expected.Number("features")),
            (screening.Number("samples"), screening.Number("features"), rows.Count)
        );
        Assert.Equal(rows.OrderByDescending(row => (double?)row["utility"] ?? -1).ThenBy(row => row.Number("index")), rows);
        Assert.True(expected["sum"] is null || AreClose(expected["sum"], rows.Sum(row => (double?)row["utility"] ?? 0)));

        var byName = rows.ToLookup(row => row.Text("feature"));
        string[] fields = ["utility", "observed", "spearman"];
        Assert.All(expected.List("utilities"), wanted =>
            Assert.Contains(byName[$"{wanted[0]}"], row =>
                wanted.AsArray().Skip(1).Zip(fields).All(pair => AreClose(pair.First, (double?)row[pair.Second]))
            )
        );

        var (top, threshold) = ((int?)rule?["top"] ?? (int)(n / Math.Log(n)), (double?)rule?["threshold"]);
        Assert.All(rows, row =>
            Assert.Equal(
                (double?)row["utility"] is { } utility && (threshold is null ? row.Number("rank") <= top : utility > threshold),
                (bool)row["selected"]!
            )
        );
        Assert.Equal(rows.Count(row => (bool)row["selected"]!), screening.Number("selected"));
    }

    private static bool AreClose(JsonNode? wanted, double? got) =>
        wanted is null || got is null
            ? wanted is null && got is null
            : Math.Abs((double)wanted - got.Value) <= Math.Max(1e-11, 1e-8 * Math.Abs((double)wanted));
}
