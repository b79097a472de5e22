using static RobustScreening.Benchmarks.Report;
using static RobustScreening.Benchmarks.Stage;

namespace RobustScreening.Benchmarks;

/// <summary>Separate worker processes, on a dataset that is larger than their memory for blocks.</summary>
internal static class WorkerBenchmarks
{
    private const int Processes = 2;

    public static async Task RunAsync()
    {
        await using var stage = await OpenAsync();
        await using var cluster = await stage.ClusterAsync();
        var client = await cluster.ServeAsync(0);
        await Task.WhenAll(Enumerable.Range(0, Processes).Select(_ => cluster.StartWorkerAsync()));
        var dataset = await UploadAsync(client, SimulatedStudy.WriteGenotypes(stage.Scratch["genotypes"], 5_000, 500_000));

        var rows = new List<string[]>();
        (string Name, string Request)[] screenings =
        [
            ("the first", PeerBenchmarks.Trait("trait")),
            ("another response", PeerBenchmarks.Trait("status")),
            ("no covariates, so other cuts", """{"response": "trait", "method": "rank-trend"}"""),
        ];
        foreach (var (name, request) in screenings)
        {
            var before = await cluster.BlockBytesReadAsync();
            var seconds = await SecondsAsync(() => client.ScreenAsync(dataset, request));
            rows.Add([name, Time(seconds), Figure((await cluster.BlockBytesReadAsync() - before) / 1e6, " MB")]);
        }

        Print(
            $"5,000 × 500,000 genotypes on {Processes} worker processes",
            ["screening", "time", "of blocks and names read from PostgreSQL"],
            rows
        );
    }
}
