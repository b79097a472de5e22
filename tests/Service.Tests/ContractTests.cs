using System.Collections.Concurrent;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Service.Tests;

/// <summary>What other programs, and users' stored data, rely on.</summary>
public class ContractTests : IClassFixture<TestBed>
{
    public static TheoryData<string> StoredVersions =>
        [.. Directory.GetDirectories(Path.Combine(Fixtures.Folder, "stored")).Select(folder => Path.GetFileName(folder))];

    [Fact]
    public async Task The_committed_openapi_document_is_the_one_served()
    {
        var served = await OpenService.GetAsync("/openapi/v1.json");

        Assert.True(
            JsonNode.DeepEquals(JsonNode.Parse(File.ReadAllText(Path.Combine(Repository.Root, "docs", "openapi.json"))), served),
            "The API has changed. If that is meant, and breaks no client, save /openapi/v1.json as docs/openapi.json."
        );
        Assert.All(served["paths"]!.AsObject().SelectMany(path => path.Value!.AsObject()), operation =>
            Assert.NotNull(operation.Value!["summary"])
        );
        Assert.Contains("swagger-ui", (await OpenService.SendAsync("GET", "/swagger")).Checked.Text);
    }

    [Fact]
    public void The_migrations_match_the_model()
    {
        using var db = new DesignTimeContext().CreateDbContext([]);

        Assert.False(db.Database.HasPendingModelChanges());
    }

    /// <summary>A folder holds a dump, and the replies that its release gave. Later releases may add fields, and change none.</summary>
    [Theory]
    [MemberData(nameof(StoredVersions))]
    public async Task A_dump_from_an_earlier_release_opens_whole(string version)
    {
        var folder = Path.Combine(Fixtures.Folder, "stored", version);
        var recorded = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "replies.json")))!;
        await using var cluster = await EmptyClusterAsync();
        await using var receiver = await Receiver.StartAsync();
        var dump = File.ReadAllText(Path.Combine(folder, "dump.sql"));
        await cluster.QueryAsync(recorded["underWay"] is { } called ? dump.Replace(called.Text("receiver"), receiver.Origin) : dump);
        var api = await cluster.HostAsync(1, ("Callbacks__Origins", receiver.Origin)) with { Key = recorded.Text("key") };

        foreach (var (path, reply) in recorded["replies"]!.AsObject())
        {
            AssertHolds(reply, await api.GetAsync(path), path);
        }

        // The stored blocks still give the reference answers, and work that was under way is finished.
        var cases = JsonNode.Parse(File.ReadAllText(Path.Combine(Fixtures.Folder, "reference", "cases.json")))!.AsArray();
        if (recorded["halfDone"] is { } halfDone)
        {
            await api.WaitAsync(halfDone.Text("id"));
            Assert.Equal(FirstColumns(halfDone.Text("csv")), FirstColumns(await api.CsvAsync(halfDone.Text("id"))));
        }

        foreach (var (name, id) in recorded["unfinished"]!.AsObject())
        {
            var screening = await api.WaitAsync($"{id}");
            ReferenceCaseTests.CheckResults(
                cases.Single(@case => @case!.Text("name") == name)!["expect"]!,
                null,
                screening,
                await api.ResultsAsync(screening)
            );
        }

        if (recorded["underWay"] is { } underWay)
        {
            await AssertFinishedAsync(api, underWay, receiver);
        }

        // A retry under a key from before the upgrade gets its job, and a tick on unchanged data is still skipped.
        foreach (var retry in recorded["retries"]?.AsArray() ?? [])
        {
            var reply = await api.SendAsync("POST", retry!.Text("path"), retry!["request"], ("Idempotency-Key", retry.Text("key")));
            Assert.Equal(retry.Text("id"), reply.Checked.Json.Text("id"));
        }

        await cluster.QueryAsync(
            "UPDATE schedules SET settings = settings || '{\"paused\": false}', next_run_at = now() - interval '1 hour'"
        );
        await Eventually.HoldsAsync(async () =>
            (await api.GetAsync($"/v1/schedules/{recorded["schedule"]}"))["lastRun"]!.Text("outcome") == "skipped"
        );

        var rerun = await api.WaitAsync((await api.PostAsync($"/v1/schedules/{recorded["schedule"]}/run")).Text("id"));
        static IEnumerable<string> FirstColumns(string csv) =>
            csv.Split('\n').Select(line => string.Join(',', line.TrimEnd().Split(',').Take(13)));
        Assert.Equal(FirstColumns(await api.CsvAsync(recorded.Text("scheduled"))), FirstColumns(await api.CsvAsync(rerun.Text("id"))));
    }

    [Fact]
    public async Task Metrics_and_traces_reach_a_collector()
    {
        var received = new ConcurrentQueue<string>();
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        await using var collector = builder.Build();
        collector.Urls.Add("http://127.0.0.1:0");
        collector.MapPost("/v1/{signal}", async (string signal, HttpRequest request) =>
            received.Enqueue(signal + await new StreamReader(request.Body, Encoding.Latin1).ReadToEndAsync())
        );
        await collector.StartAsync();
        await using var cluster = await NewClusterAsync();
        var api = await cluster.ServeAsync(
            1,
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Urls.Single()),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_METRIC_EXPORT_INTERVAL", "200"),
            ("OTEL_BSP_SCHEDULE_DELAY", "200")
        );

        // The process has rehearsed a screening, of which nothing is left or logged.
        Assert.Equal(0, await cluster.CountAsync("datasets") + await cluster.CountAsync("jobs"));
        Assert.NotEqual(0, await cluster.CountAsync("hangfire.job"));
        Assert.DoesNotContain("ScreeningId", cluster.LastStarted.Output);
        var id = (await api.ScreenAsync(await api.UploadAsync(new SimulatedTable(30, 5).Bytes), """{"response": "y"}""")).Text("id");

        (string Signal, string Text)[] expected =
        [
            ("metrics", "screening.queue.depth"),
            ("metrics", "screening.queue.wait"),
            ("metrics", "screening.features"),
            ("traces", id),
        ];
        await Assert.AllAsync(expected, wanted =>
            Eventually.HoldsAsync(() =>
                Task.FromResult(
                    received.Any(body => body.StartsWith(wanted.Signal, StringComparison.Ordinal) && body.Contains(wanted.Text))
                )
            )
        );
    }

    private static async Task AssertFinishedAsync(Client api, JsonNode underWay, Receiver receiver)
    {
        Assert.Equal("succeeded", (await api.WaitAsync(underWay.Text("batch"), "batches")).Text("status"));
        var csv = (await api.SendAsync("GET", $"/v1/batches/{underWay["batch"]}/results.csv")).Checked.Text;
        static IEnumerable<string> Known(string text) => text.Split('\n').Select(line => string.Join(',', line.Split(',').Take(19)));
        Assert.Equal(Known(underWay.Text("csv")), Known(csv));

        Assert.EndsWith((await receiver.NextAsync())["data"]!.Text("id"), underWay.Text("called"));

        var table = Fixtures.Table("cohort.csv");
        var rest = new ByteArrayContent(table[1000..]) { Headers = { ContentType = new("application/offset+octet-stream") } };
        _ = (await api.SendAsync("PATCH", underWay.Text("upload"), rest, ("Tus-Resumable", "1.0.0"), ("Upload-Offset", "1000"))).Checked;
        var dataset = await api.PostAsync($"/v1/datasets?name=genotypes&upload={underWay.Text("upload").Split('/')[^1]}");
        Assert.Equal((Convert.ToHexStringLower(SHA256.HashData(table)), 2), (dataset.Text("sha256"), dataset.Number("version")));
        _ = (await api.SendAsync("DELETE", $"/v1/datasets/{dataset["id"]}")).Checked;
    }

    private static void AssertHolds(JsonNode? recorded, JsonNode? now, string place)
    {
        if (recorded is JsonObject fields)
        {
            Assert.All(fields, field => AssertHolds(field.Value, now?[field.Key], $"{place}.{field.Key}"));
        }
        else if (recorded is JsonArray items)
        {
            Assert.Equal(items.Count, now!.AsArray().Count);
            Assert.All(items, (item, k) => AssertHolds(item, now[k], $"{place}[{k}]"));
        }
        else
        {
            Assert.True(JsonNode.DeepEquals(recorded, now), $"{place} was {recorded}, and is now {now}.");
        }
    }
}
