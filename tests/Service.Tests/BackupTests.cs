using Microsoft.Extensions.DependencyInjection;
using RobustScreening.Infrastructure;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Service.Tests;

public class BackupTests : IClassFixture<TestBed>
{
    [Fact]
    public async Task A_restored_database_gives_every_reply_as_before_and_finishes_the_work_under_way()
    {
        using var scratch = new Scratch();
        await using var original = await EmptyClusterAsync();
        await using var restored = await EmptyClusterAsync();
        var key = await FillAsync(original);
        var before = await original.HostAsync(workers: 0) with { Key = key };
        var dataset = (await before.ListAsync("/v1/datasets?"))[0].Text("id");
        var queued = await before.SubmitAsync(dataset, """{"response": "y"}""");

        Assert.Equal(0, (await original.RunAsync("backup", scratch["backup"])).ExitCode);
        var whole = File.ReadAllBytes(scratch["backup"]);
        File.WriteAllBytes(
            scratch["damaged"],
            [.. whole[..(whole.Length / 2)], (byte)~whole[whole.Length / 2], .. whole[(whole.Length / 2 + 1)..]]
        );
        var damaged = await restored.RunAsync("restore", scratch["damaged"]);
        var first = await restored.RunAsync("restore", scratch["backup"]);
        var second = await restored.RunAsync("restore", scratch["backup"]);

        Assert.Equal((2, 0, 2), (damaged.ExitCode, first.ExitCode, second.ExitCode));
        Assert.Contains("damaged", damaged.Errors);
        Assert.Contains("already holds data", second.Errors);
        var after = await restored.HostAsync(workers: 0) with { Key = key };
        var replies = await EveryReplyAsync(before);
        Assert.InRange(replies.Count, 15, 100);
        Assert.Equal(replies, await EveryReplyAsync(after));

        await restored.HostAsync(workers: 1);
        Assert.Equal("succeeded", (await after.WaitAsync(queued)).Text("status"));
        await after.ScreenAsync(dataset, """{"response": "y"}""");
    }

    [Fact]
    public async Task A_backup_of_an_earlier_format_leaves_it_as_it_is_and_is_migrated_by_the_restore()
    {
        await using var original = await EmptyClusterAsync();
        await using var restored = await EmptyClusterAsync();
        var key = await FillAsync(original);
        var api = await restored.HostAsync(workers: 0) with { Key = key };
        using var file = new MemoryStream();

        await WithBackupAsync(original, backup => backup.WriteAsync(file, default));
        await WithBackupAsync(restored, backup => backup.RestoreAsync(file, default));

        Assert.Equal(2, await original.CountAsync("public.\"__EFMigrationsHistory\""));
        Assert.Equal(await EveryReplyAsync(await original.HostAsync(workers: 0) with { Key = key }), await EveryReplyAsync(api));
    }

    private static async Task WithBackupAsync(Cluster cluster, Func<Backup, Task> use)
    {
        var services = new ServiceCollection();
        services.AddStorage(cluster.ConnectionString, workers: 0);
        await using var provider = services.BuildServiceProvider();
        await use(ActivatorUtilities.CreateInstance<Backup>(provider));
    }

    private static async Task<string> FillAsync(Cluster cluster)
    {
        var folder = Path.Combine(Fixtures.Folder, "stored", "1");
        await cluster.QueryAsync(File.ReadAllText(Path.Combine(folder, "dump.sql")));
        return JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "replies.json")))!.Text("key");
    }

    private static async Task<List<string>> EveryReplyAsync(Client api)
    {
        List<string> paths = ["/v1/datasets", "/v1/screenings", "/v1/schedules"];
        paths.AddRange((await api.ListAsync("/v1/datasets?")).Select(dataset => $"/v1/datasets/{dataset["id"]}/columns"));
        foreach (var screening in await api.ListAsync("/v1/screenings?status=succeeded"))
        {
            var path = $"/v1/screenings/{screening["id"]}";
            var best = (await api.ResultsAsync(screening))[0]["index"];
            paths.AddRange(path, $"{path}/results", $"{path}/results.csv", $"{path}/refinements", $"{path}/features/{best}");
        }

        return [.. await Task.WhenAll(paths.Select(async path => (await api.SendAsync("GET", path)).Checked.Text))];
    }
}
