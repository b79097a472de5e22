using System.IO.Compression;
using RobustScreening.Support;
using static RobustScreening.Benchmarks.Report;
using static RobustScreening.Benchmarks.Stage;

namespace RobustScreening.Benchmarks;

/// <summary>Whole jobs, through HTTP, Hangfire and PostgreSQL.</summary>
internal static class ServiceBenchmarks
{
    public static async Task RunAsync()
    {
        await using var stage = await OpenAsync();
        List<string[]> rows = [];
        await using (var cluster = await stage.ClusterAsync())
        {
            var client = await cluster.ServeAsync(Environment.ProcessorCount);
            rows.AddRange(await LungSizedAsync(stage, client, decimals: 4));
            rows.AddRange(await LungSizedAsync(stage, client, decimals: 14));

            rows.AddRange(await RealDataAsync(stage, client));
        }

        foreach (var (unit, asProcesses) in new[] { ("threads", false), ("worker processes", true) })
        {
            rows.Add(
                Row(
                    $"a long bootstrap on 2 {unit}",
                    await BootstrapAsync(stage, 2, asProcesses),
                    "1",
                    await BootstrapAsync(stage, 1, asProcesses)
                )
            );
        }

        Print(
            $"Through the service, on {Environment.ProcessorCount} cores",
            ["work", "time", "against", "its time", "times as fast"],
            rows
        );
    }

    private static string[] Row(string work, double ours, string against, double theirs) =>
        [work, Time(ours), against, Time(theirs), Times(theirs / ours)];

    private static async Task<string[][]> LungSizedAsync(Stage stage, Client client, int decimals)
    {
        var path = stage.Write(new SimulatedTable(440, 22_283, decimals));
        var dataset = "";
        var peer = await Peers.RAsync("pipeline.R", path, "y");
        var whole = await MedianSecondsAsync(async () =>
            await ScreenAndDownloadAsync(client, dataset = await UploadAsync(client, path), NoPValues)
        );
        var again = await MedianSecondsAsync(() => ScreenAndDownloadAsync(client, dataset, NoPValues));

        await using var cluster = await stage.ClusterAsync();
        var uncached = await cluster.ServeAsync(Environment.ProcessorCount, ("Limits__CacheBytes", "0"));
        dataset = await UploadAsync(uncached, path);
        var fromDatabase = await MedianSecondsAsync(() => ScreenAndDownloadAsync(uncached, dataset, NoPValues));
        return
        [
            Row(
                $"440 × 22,283, {decimals} decimals: CSV to downloaded ranking",
                whole,
                "fread and cor.fk",
                peer.Of("fread") + peer.Of("cor.fk")
            ),
            Row("another screening of it, downloaded", again, "cor.fk", peer.Of("cor.fk")),
            Row("the same, with no blocks cached", fromDatabase, "cor.fk", peer.Of("cor.fk")),
        ];
    }

    private static async Task<string[][]> RealDataAsync(Stage stage, Client client)
    {
        if (Repository.RealData is not { } folder)
        {
            await Console.Error.WriteLineAsync($"skipped the rat eye and prostate data. {Repository.NoRealData}");
            return [];
        }

        var packed = Path.Combine(folder, "rat_eye_18975.csv.gz");
        var plain = stage.Scratch["rat.csv"];
        await using (
            Stream from = new GZipStream(File.OpenRead(packed), CompressionMode.Decompress),
                to = File.Create(plain)
        )
        {
            await from.CopyToAsync(to);
        }

        var peer = await Peers.RAsync("pipeline.R", plain, "TRIM32");
        var rat = await MedianSecondsAsync(async () =>
            await ScreenAndDownloadAsync(client, await UploadAsync(client, packed), """{"response": "TRIM32"}""")
        );
        var prostate = await UploadAsync(client, Path.Combine(folder, "prostate.data"));
        var small = await MedianSecondsAsync(async () =>
            await client.ResultsAsync(await client.ScreenAsync(prostate, """{"response": "lpsa", "exposures": ["age"]}"""))
        );
        return
        [
            Row("rat eye: upload to CSV with p-values", rat, "cor.fk, no p-values", peer.Of("cor.fk")),
            ["prostate, rpc-l1 with p-values: submission to results", Time(small), "", "", ""],
        ];
    }

    private static async Task<double> BootstrapAsync(Stage stage, int workers, bool asProcesses)
    {
        await using var cluster = await stage.ClusterAsync();
        var client = await cluster.ServeAsync(asProcesses ? 0 : workers);
        await Task.WhenAll(Enumerable.Range(0, asProcesses ? workers : 0).Select(_ => cluster.StartWorkerAsync()));
        var dataset = await client.UploadAsync(new SimulatedTable(440, 2_000).Bytes);

        // A new process compiles during its first jobs, which a spare core hides and two busy ones do not.
        return await MedianSecondsAsync(() =>
            client.ScreenAsync(dataset, """{"response": "y", "inference": {"method": "wild-bootstrap", "replicates": 4999}}""")
        );
    }
}
