using RobustScreening.Support;
using static RobustScreening.Benchmarks.Report;
using static RobustScreening.Benchmarks.Stage;

namespace RobustScreening.Benchmarks;

/// <summary>Time and the service's peak memory as tables grow. Each size gets a new process.</summary>
internal static class GrowthBenchmarks
{
    public static async Task RunAsync()
    {
        await using var stage = await OpenAsync();
        List<string[]> rows = [];
        foreach (var isTurned in new[] { false, true })
        {
            var first = double.NaN;
            foreach (var features in new[] { 50_000, 500_000 })
            {
                var (upload, screening, megabytes) = await MeasureAsync(stage, features, isTurned);
                first = double.IsNaN(first) ? upload + screening : first;
                rows.Add([
                    isTurned ? "columns" : "rows",
                    $"{features:N0}",
                    Time(upload),
                    Time(screening),
                    Times((upload + screening) / first),
                    Figure(megabytes, " MB"),
                ]);
            }
        }

        Print("500 samples", ["samples in", "features", "upload", "screen and download", "growth", "peak memory"], rows);
        await MillionResultsAsync(stage);
    }

    private static async Task<(double Upload, double Screening, double Megabytes)> MeasureAsync(Stage stage, int features, bool isTurned)
    {
        await using var cluster = await stage.ClusterAsync();
        var client = await cluster.ServeAsync(Environment.ProcessorCount);
        var dataset = "";

        // Compiling on first use would otherwise flatter the growth, by slowing the small table.
        var warmUp = new SimulatedTable(500, 4_000).Bytes;
        await MedianSecondsAsync(async () => await ScreenAndDownloadAsync(client, await client.UploadAsync(warmUp), NoPValues));
        var path = stage.Write(new SimulatedTable(500, features), isTurned);
        var upload = await SecondsAsync(async () => dataset = await UploadAsync(client, path, isTurned ? "layout=samples-in-columns" : ""));
        return (
            upload,
            await SecondsAsync(() => ScreenAndDownloadAsync(client, dataset, NoPValues)),
            cluster.LastStarted.Now.PeakWorkingSet64 / 1e6
        );
    }

    private static async Task MillionResultsAsync(Stage stage)
    {
        await using var cluster = await stage.ClusterAsync();
        var client = await cluster.ServeAsync(Environment.ProcessorCount);
        var dataset = await UploadAsync(
            client,
            stage.Write(new SimulatedTable(20, 1_000_000), isTurned: true),
            "layout=samples-in-columns"
        );
        var screening = $"/v1/screenings/{await ScreenAndDownloadAsync(client, dataset, NoPValues)}";
        async Task<string[]> RowAsync(string what, string path) =>
            [what, Time(await MedianSecondsAsync(async () => _ = (await client.SendAsync("GET", screening + path)).Checked))];
        var firstByte = await MedianSecondsAsync(async () => (await client.OpenAsync("GET", $"{screening}/results.csv")).Dispose());
        Print(
            "A million results",
            ["request", "time"],
            [
                await RowAsync("the first page", "/results"),
                await RowAsync("the last page", "/results?cursor=999900"),
                await RowAsync("a search that finds nothing", "/results?search=none"),
                ["the CSV's first bytes", Time(firstByte)],
                await RowAsync("the whole CSV", "/results.csv"),
                await RowAsync("the whole Parquet file", "/results.parquet"),
                await RowAsync("the plot of directions", "/plots/direction.svg"),
                ["its size", Figure((await client.SendAsync("GET", $"{screening}/plots/direction.svg")).Bytes.Length / 1e3, " kB")],
                ["peak memory of the service", Figure(cluster.LastStarted.Now.PeakWorkingSet64 / 1e6, " MB")],
            ]
        );
    }
}
