using System.Text.Json;

namespace RobustScreening.Service.Tests;

/// <summary>Files, requests and their right answers, which were computed in R from the definitions.</summary>
public class ReferenceCaseTests : IClassFixture<TestBed>
{
    private static readonly string Simulated = Path.Combine(Fixtures.Folder, "reference");

    private static readonly string[] Lists = ["cases", "studies", "field", "field2", "formats", "small", "folders"];

    /// <summary>The codes that each case must warn of, and no others. A case that is not listed must warn of nothing.</summary>
    private static readonly JsonNode Warnings = JsonNode.Parse(File.ReadAllText(Path.Combine(Fixtures.Folder, "warnings.json")))!;

    public static TheoryData<string> SimulatedCases => [.. Cases(Simulated).Select(@case => @case.Text("name"))];

    [Theory]
    [MemberData(nameof(SimulatedCases))]
    public Task A_simulated_case_gives_its_answer(string name) =>
        CheckAsync(Simulated, Cases(Simulated).Single(@case => @case.Text("name") == name));

    [SkippableFact]
    [Trait("Needs", "RealData")]
    public async Task Every_case_on_real_data_gives_its_answer()
    {
        Skip.If(Repository.RealData is null, Repository.NoRealData);

        await Assert.AllAsync(Cases(Repository.RealData), @case => CheckAsync(Repository.RealData, @case));
    }

    private static IEnumerable<JsonNode> Cases(string folder) =>
        Lists
            .Select(list => Path.Combine(folder, $"{list}.json"))
            .Where(File.Exists)
            .SelectMany(path => JsonNode.Parse(File.ReadAllText(path))!.AsArray())
            .Select(@case => @case!);

    private static async Task CheckAsync(string folder, JsonNode @case)
    {
        var (upload, last) = await SendAsync(folder, @case, @case["upload"]);
        if (@case["twin"] is not null)
        {
            await CheckTwinAsync(folder, @case, upload, last);
            return;
        }

        if (@case["refused"] is not null)
        {
            Assert.InRange((int)last.Status, 400, 499);
            Assert.All(@case.List("refused"), word => Assert.Contains($"{word}", last.Json.Text("detail")));
            return;
        }

        Assert.All(@case["dataset"]?.AsObject() ?? [], field => Assert.Equal($"{field.Value}", $"{upload.Checked.Json[field.Key]}"));
        var screening = @case["request"] is null ? null : await OpenService.WaitAsync(last.Checked.Json.Text("id"));
        if (@case["expect"] is { } expected)
        {
            CheckResults(expected, @case["request"]!["select"], screening!, await OpenService.ResultsAsync(screening!));
        }

        if (@case["rows"] is { } rows)
        {
            CheckFields(rows, screening!, await OpenService.ResultsAsync(screening!));
        }

        if (@case["sets"] is { } sets)
        {
            var collection = await OpenService.PostAsync("/v1/sets", File.ReadAllBytes(Path.Combine(folder, sets.Text("file"))));
            var request = new JsonObject { ["setsId"] = collection.Text("id"), ["by"] = (string?)sets["by"] };
            CheckAll(sets, await OpenService.RowsAsync($"screenings/{screening!["id"]}/enrichments", request), "set", 1e-3);
        }

        if (@case["combined"] is { } combined)
        {
            var batch = await OpenService.BatchAsync(
                upload.Json.Text("id"),
                $$"""{"within": "{{combined["within"]}}", "request": {{@case["request"]}}}"""
            );
            CheckAll(combined, await OpenService.RowsAsync("combinations", $$"""{"batchId": "{{batch["id"]}}"}"""), "feature", 1e-4);
            return;
        }

        List<JsonNode> warnings = [.. upload.Checked.Json.List("warnings"), .. screening?.List("warnings") ?? []];
        if (@case["warning"] is { } mention)
        {
            Assert.Contains(warnings, warning => warning.Text("message").Contains($"{mention}"));
        }

        Assert.Equal($"{Warnings[@case.Text("name")]}", string.Join(' ', warnings.Select(warning => warning.Text("code"))));
    }

    private static async Task<(Reply Upload, Reply Last)> SendAsync(string folder, JsonNode @case, JsonNode? options)
    {
        JsonNode?[] tables = @case["file"] is JsonArray several ? [.. several] : [@case["file"]];
        var files = tables
            .Select(name => ("file", name))
            .Append(("samples", @case["samples"]))
            .Append(("features", @case["features"]))
            .Where(file => file.Item2 is not null);
        using var form = Client.Form(files.Select(file => (file.Item1, Path.Combine(folder, $"{file.Item2}"))));
        var upload = await OpenService.SendAsync("POST", $"/v1/datasets?{Client.Query(options)}", form);
        if (!upload.Message.IsSuccessStatusCode || @case["request"]?.DeepClone() is not { } request)
        {
            return (upload, upload);
        }

        request["datasetId"] = upload.Json.Text("id");
        request["inference"] ??= JsonNode.Parse("""{"method": "none"}""");
        return (upload, await OpenService.SendAsync("POST", "/v1/screenings", request));
    }

    /// <summary>The file gives what its clean twin gives; where it is ambiguous, it may do so through a remedy that was offered.</summary>
    private static async Task CheckTwinAsync(string folder, JsonNode @case, Reply upload, Reply last)
    {
        static async Task<string> ScoresAsync(Reply submitted)
        {
            if (!submitted.Message.IsSuccessStatusCode)
            {
                return submitted.Text;
            }

            var screening = await OpenService.WaitAsync(submitted.Json.Text("id"));
            var rows = (await OpenService.ResultsAsync(screening)).Select(row =>
                $"{row["feature"]} {row["observed"]} {(double?)row["utility"]:F9}"
            );
            return $"{screening["samples"]}: {string.Join(", ", rows.Order())}";
        }

        var twin = new JsonObject { ["file"] = @case.Text("twin"), ["request"] = @case["request"]!.DeepClone() };
        var expected = await ScoresAsync((await SendAsync(folder, twin, null)).Last.Checked);
        List<string> found = [await ScoresAsync(last)];
        JsonNode?[] offers = [last.Json, .. upload.Json["warnings"]?.AsArray() ?? []];
        foreach (
            var remedy in offers
                .SelectMany(offer => offer!["remedies"]?.AsArray() ?? [])
                .TakeWhile(_ => (bool?)@case["ambiguous"] == true && !found.Contains(expected))
        )
        {
            found.Add(await ScoresAsync((await SendAsync(folder, @case, Merged(@case["upload"], remedy!["options"]!))).Last));
        }

        Assert.Contains(expected, found);
    }

    private static JsonObject Merged(JsonNode? options, JsonNode more) =>
        new(
            (options?.AsObject() ?? [])
                .Concat(more.AsObject())
                .Reverse()
                .DistinctBy(option => option.Key)
                .Select(option => KeyValuePair.Create(option.Key, option.Value?.DeepClone()))
        );

    /// <summary>To six digits, since these pass through iterated fits and special functions.</summary>
    private static void CheckFields(JsonNode expected, JsonNode screening, List<JsonNode> rows)
    {
        Assert.Equal(
            (expected.Number("samples"), expected.Number("features")),
            (screening.Number("samples"), screening.Number("features"))
        );
        CheckNamed(expected, rows, "feature", (double?)expected["tolerance"] ?? 1e-6);
    }

    private static void CheckAll(JsonNode expected, List<JsonNode> rows, string key, double tolerance)
    {
        Assert.Equal(expected.Number("count"), rows.Count);
        CheckNamed(expected, rows, key, tolerance);
    }

    private static void CheckNamed(JsonNode expected, List<JsonNode> rows, string key, double tolerance)
    {
        bool IsSame(string field, JsonNode? wanted, JsonNode? got) =>
            wanted?.GetValueKind() == JsonValueKind.Number && got is not null
                ? Math.Abs((double)wanted - (double)got)
                    <= Math.Max(
                        field.EndsWith("Value", StringComparison.Ordinal) ? 0 : tolerance / 10,
                        tolerance * Math.Abs((double)wanted)
                    )
                : JsonNode.DeepEquals(wanted, got);

        var byName = rows.ToLookup(row => row.Text(key));
        Assert.All(expected.List("fields"), wanted =>
            Assert.Contains(byName[wanted.Text(key)], row => wanted.AsObject().All(field => IsSame(field.Key, field.Value, row[field.Key])))
        );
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
