using RobustScreening.Support;
using static RobustScreening.Benchmarks.Report;
using static RobustScreening.Benchmarks.Stage;

namespace RobustScreening.Benchmarks;

/// <summary>Single cells and genotypes at their real size, and at a tenth of it. Each gets a new process.</summary>
internal static class SizeBenchmarks
{
    private sealed record Measured(double Upload, double Screening, double Megabytes, double StoredBytes);

    public static async Task RunAsync()
    {
        await using var stage = await OpenAsync();
        List<string[]> rows = [];
        Measured? tenth = null;
        foreach (var cells in new[] { 100_000, 1_000_000 })
        {
            var file = stage.Scratch["cells.h5ad"];
            var nonZeros = (await Peers.ScanpyAsync("cells.py", file, $"{cells}", "2000", "0.05", "20")).Of("non-zeros");
            var measured = File.Exists(file)
                ? await MeasureAsync(stage, [("file", file)], (client, dataset) =>
                    client.BatchAsync(dataset, """{"eachClassOf": "cluster"}""")
                )
                : null;
            tenth ??= measured;
            rows.AddRange(
                measured is null
                    ? []
                    :
                    [
                        Row(
                            $"{cells:N0} cells × 2,000 genes, 20 clusters",
                            measured,
                            tenth!,
                            Figure(measured.StoredBytes / nonZeros, " bytes a non-zero")
                        ),
                    ]
            );
        }

        if (File.Exists(stage.Scratch["cells.h5ad"]))
        {
            const string Pooling =
                """{"within": "cluster", "request": {"response": "state", "subject": "donor", "pool": "sum", "normalize": "total", "log2": true}}""";
            var pooled = await MeasureAsync(stage, [("file", stage.Scratch["cells.h5ad"])], (client, dataset) =>
                client.BatchAsync(dataset, Pooling)
            );
            rows.Add(Row("the same, summed by 12 donors within each cluster", pooled, null, ""));
        }

        tenth = null;
        foreach (var variants in new[] { 50_000, 500_000 })
        {
            var files = SimulatedStudy.WriteGenotypes(stage.Scratch["genotypes"], 5_000, variants);
            var measured = await MeasureAsync(stage, files, (client, dataset) =>
                client.ScreenAsync(dataset, PeerBenchmarks.Trait("trait"))
            );
            tenth ??= measured;
            rows.Add(
                Row(
                    $"5,000 people × {variants:N0} variants, 10 covariates",
                    measured,
                    tenth,
                    $"{Times(measured.StoredBytes / new FileInfo(files[0].Path).Length)} the .bed"
                )
            );
        }

        var withComponents = PeerBenchmarks.Trait("trait")[..^1] + """, "components": 10}""";
        string[] parts = ["bed", "bim", "fam"];
        (string, string)[] largest =
        [
            .. parts.Select(part => ("file", stage.Scratch[$"genotypes.{part}"])),
            ("samples", stage.Scratch["genotypes.txt"]),
        ];
        rows.Add(
            Row(
                "the same, with 10 components",
                await MeasureAsync(stage, largest, (client, dataset) => client.ScreenAsync(dataset, withComponents)),
                null,
                ""
            )
        );

        tenth = null;
        foreach (var count in new[] { 200, 2_000 })
        {
            var archive = SimulatedStudy.WriteCountFiles(stage.Scratch[$"{count}.zip"], count, 60_000);
            var measured = await MeasureAsync(stage, [("file", archive)], (_, _) => Task.CompletedTask);
            tenth ??= measured;
            rows.Add(Row($"{count:N0} files of 60,000 counts, zipped", measured with { Screening = 0 }, tenth, ""));
        }

        var many = await MeasureAsync(
            stage,
            SimulatedStudy.WriteGenotypes(stage.Scratch["genotypes"], 40, 5_000_000),
            (client, dataset) => client.ScreenAsync(dataset, """{"response": "trait", "method": "rank-trend"}"""),
            inAWorker: true,
            afterwards: DrawManhattanAsync
        );
        rows.Add(Row("40 people × 5,000,000 variants, in a worker of its own", many, null, ""));
        Print("At full size", ["data", "upload", "screening", "growth", "peak memory", "stored"], rows);
    }

    private static async Task DrawManhattanAsync(Client client)
    {
        var screening = (await client.GetAsync("/v1/screenings?limit=1")).List("items")[0];
        var bytes = 0;
        var seconds = await SecondsAsync(async () =>
            bytes = (await client.SendAsync("GET", $"/v1/screenings/{screening["id"]}/plots/manhattan.svg")).Checked.Bytes.Length
        );
        Console.WriteLine(
            $"The Manhattan plot of {screening.Number("features"):N0} variants takes {Time(seconds)} and {Figure(bytes / 1e3, " kB")} as SVG."
        );
    }

    private static string[] Row(string data, Measured measured, Measured? tenth, string stored) =>
        [
            data,
            Time(measured.Upload),
            Time(measured.Screening),
            tenth is null ? "" : Times((measured.Upload + measured.Screening) / (tenth.Upload + tenth.Screening)),
            Figure(measured.Megabytes, " MB"),
            stored,
        ];

    /// <param name="inAWorker">Whether the memory is that of a worker process, which has not read the upload.</param>
    private static async Task<Measured> MeasureAsync(
        Stage stage,
        (string, string)[] files,
        Func<Client, string, Task> screen,
        bool inAWorker = false,
        Func<Client, Task>? afterwards = null
    )
    {
        await using var cluster = await stage.ClusterAsync();
        var client = await cluster.ServeAsync(inAWorker ? 0 : Environment.ProcessorCount);
        if (inAWorker)
        {
            await cluster.StartWorkerAsync(Environment.ProcessorCount);
        }

        // Compiling on first use would otherwise flatter the growth, by slowing the smaller size.
        var warmUp = new SimulatedTable(500, 4_000).Bytes;
        await MedianSecondsAsync(async () =>
            await client.ScreenAsync(await client.UploadAsync(warmUp), """{"response": "y", "method": "rank-trend", "exposures": ["z"]}""")
        );

        var dataset = "";
        var upload = await SecondsAsync(async () => dataset = await UploadAsync(client, files));
        var screening = await SecondsAsync(() => screen(client, dataset));
        await (afterwards?.Invoke(client) ?? Task.CompletedTask);
        return new Measured(
            upload,
            screening,
            cluster.LastStarted.Now.PeakWorkingSet64 / 1e6,
            (await client.GetAsync($"/v1/datasets/{dataset}")).Number("storedBytes")
        );
    }
}
