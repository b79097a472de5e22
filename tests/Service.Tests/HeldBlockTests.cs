using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.PrivateDatabase;

namespace RobustScreening.Service.Tests;

/// <summary>Worker processes that keep a dataset on their disks, since it is too large for their memory.</summary>
public class HeldBlockTests : IClassFixture<TestBed>
{
    private const string Request = """{"response": "y", "method": "rank-trend"}""";
    private static readonly (string, string) NoMemory = ("Limits__CacheBytes", "0");

    [Fact]
    public async Task Blocks_are_read_once_checked_when_used_and_dropped_with_their_dataset()
    {
        await using var cluster = await NewClusterAsync();
        var starting = Task.WhenAll(cluster.StartWorkerAsync(1, NoMemory), cluster.StartWorkerAsync(1, NoMemory));
        var api = await cluster.HostAsync(workers: 0, NoMemory);
        var dataset = await api.UploadAsync(new SimulatedTable(210, 12_000).Bytes);
        var workers = await starting;
        async Task<string> ScreenAsync() => await api.CsvAsync((await api.ScreenAsync(dataset, Request)).Text("id"));
        var expected = await ScreenAsync();

        // Each process learns of the others within two seconds, and the shards have their holders from then on.
        await cluster.QueryAsync("CREATE TABLE whole AS SELECT first, cells FROM feature_blocks");
        await Eventually.HoldsAsync(async () =>
        {
            await cluster.QueryAsync("UPDATE feature_blocks SET cells = whole.cells FROM whole WHERE whole.first = feature_blocks.first");
            await ScreenAsync();
            await cluster.QueryAsync("UPDATE feature_blocks SET cells = '\\xff'");
            var twice = new[] { await api.SubmitAsync(dataset, Request), await api.SubmitAsync(dataset, Request) };
            var ended = await Task.WhenAll(twice.Select(id => api.WaitAsync(id)));
            return workers.All(worker => Scratch(worker).Count > 0) && ended.All(job => job.Text("status") == "succeeded");
        });
        Assert.Equal(expected, await ScreenAsync());

        await cluster.QueryAsync("UPDATE feature_blocks SET cells = whole.cells FROM whole WHERE whole.first = feature_blocks.first");
        await Shell.RunAsync([
            "sh",
            "-c",
            "for file; do dd if=/dev/zero of=$file bs=1M count=20 conv=notrunc; done",
            "sh",
            .. workers.SelectMany(Scratch),
        ]);
        Assert.Equal(expected, await ScreenAsync());
        Assert.Contains("a block is not as it was written", string.Concat(workers.Select(worker => worker.Output)));

        workers[0].Send(Signal.Kill);
        await workers[0].ExitAsync();
        Assert.Equal(expected, await ScreenAsync());

        _ = (await api.SendAsync("DELETE", $"/v1/datasets/{dataset}?cascade=true")).Checked;
        await Eventually.HoldsAsync(() => Task.FromResult(Scratch(workers[1]).Count == 0));
    }

    [Fact]
    public void A_holder_gets_its_own_stretch_and_helps_only_one_who_is_far_behind()
    {
        Holder[] holders = [new("a", 1), new("b", 3)];
        List<Holder.Waiting> Shards(int count) =>
            [.. Enumerable.Range(0, count).Select(id => new Holder.Waiting(id, (id + 0.5) / count, false, null))];

        Assert.Equal([(0, "a"), (1, "b"), (2, "b"), (3, "b")], Holder.Deal(holders, Shards(4)));
        Assert.Equal([(0, "a"), (1, "a")], Holder.Deal(holders, Shards(16)[..4]));
        Assert.Equal([(0, "a"), (1, "a"), (9, "b"), (8, "b"), (7, "b")], Holder.Deal(holders, Shards(40)[..10]));
    }

    /// <summary>The files that a process has open and that have no name, as Linux shows them.</summary>
    private static List<string> Scratch(ProgramProcess process) =>
        [
            .. Directory
                .GetFiles($"/proc/{process.Id}/fd")
                .Where(file => new FileInfo(file).LinkTarget?.EndsWith(".tmp (deleted)", StringComparison.Ordinal) == true),
        ];
}
