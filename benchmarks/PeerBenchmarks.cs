using System.Text.Json;
using MathNet.Numerics.Statistics;
using RobustScreening.Support;
using static RobustScreening.Benchmarks.Report;
using static RobustScreening.Benchmarks.Stage;

namespace RobustScreening.Benchmarks;

/// <summary>From submission to success, with p-values and effects, against the tools that labs run today.</summary>
internal static class PeerBenchmarks
{
    private const int Samples = 440;
    private const int Features = 22_283;
    private const string TwoGroups = """{"response": "group", "compare": {"case": ["case"]}, "exposures": ["age", "sex", "dose"]}""";

    public static string Trait(string response) =>
        JsonSerializer.Serialize(
            new
            {
                response,
                method = "rank-trend",
                exposures = SimulatedStudy.Covariates,
                linear = SimulatedStudy.Covariates,
            }
        );

    public static async Task RunAsync()
    {
        await using var stage = await OpenAsync();
        await using var cluster = await stage.ClusterAsync();
        var client = await cluster.ServeAsync(Environment.ProcessorCount);
        string[][] rows =
        [
            .. await ExpressionAsync(stage, client),
            .. await AirwayAsync(stage, client),
            .. await CellsAsync(stage, client),
            .. await GenotypesAsync(stage, client),
            .. await BatchAsync(stage, client),
        ];
        Print($"Against the peers, on {Environment.ProcessorCount} cores", ["work", "time", "against", "its time", "times as fast"], rows);
    }

    private static string[] Row(string work, double ours, string against, double theirs) =>
        [work, Time(ours), against, Time(theirs), Times(theirs / ours)];

    private static string[] Alone(string work, double seconds) => [work, Time(seconds), "", "", ""];

    private static async Task<string[][]> ExpressionAsync(Stage stage, Client client)
    {
        var table = stage.Write(new SimulatedTable(Samples, Features - 2, Decimals: 4), isTurned: true);
        var sheet = stage.Scratch["sheet.csv"];
        SimulatedStudy.WriteSheet(sheet, Samples);
        var dataset = await stage.SettledAsync(UploadAsync(client, [("file", table), ("samples", sheet)]));

        // Each of ours is timed next to its peer, since the machine's speed drifts.
        var fresh = await NewProcessAsync(stage, table, sheet, uploadsItself: false);
        var peers = await Peers.RAsync("limma.R", table, sheet);
        var groups = await MedianSecondsAsync(() => client.ScreenAsync(dataset, TwoGroups));
        var uploader = await NewProcessAsync(stage, table, sheet, uploadsItself: true);
        var survival = await MedianSecondsAsync(() =>
            client.ScreenAsync(dataset, """{"response": "months", "event": "died", "exposures": ["age", "sex"]}""")
        );
        var permuted = await MedianSecondsAsync(() => client.ScreenAsync(dataset, """{"response": "dose", "method": "rc"}"""));
        var script = await Peers.CommandSecondsAsync("Rscript", Peers.Script("limma.R"), table, sheet, stage.Scratch["limma.csv"]);
        var whole = await MedianSecondsAsync(async () =>
            await ScreenAndDownloadAsync(client, await UploadAsync(client, [("file", table), ("samples", sheet)]), TwoGroups)
        );
        return
        [
            Row("two groups, 3 exposures, 440 × 22,283", groups, "limma's lmFit and eBayes", peers.Of("limma")),
            Row("the same, the first five jobs of a new process", fresh[..5].Median(), "limma's lmFit and eBayes", peers.Of("limma")),
            Row("the same, its first job", fresh[0], "its tenth", fresh[9]),
            Row("the same, where the process took the upload", uploader[0], "its tenth", uploader[9]),
            Row("the same, from CSV to downloaded results", whole, "fread and limma, as a script", script),
            Alone("PostgreSQL alone, writing that matrix", await stage.SecondsToStoreAsync(3 * Samples * Features)),
            Row("survival, 2 exposures, 440 × 22,283", survival, "coxph.fit under mclapply", peers.Of("coxph.fit")),
            Alone("rc with its default permutations, 440 × 22,283", permuted),
        ];
    }

    /// <summary>It comes last: PostgreSQL is busy with its gigabyte of results for a while after it.</summary>
    private static async Task<string[][]> BatchAsync(Stage stage, Client client)
    {
        var dataset = await stage.SettledAsync(
            UploadAsync(client, [("file", stage.Scratch["table.csv"]), ("samples", stage.Scratch["sheet.csv"])])
        );
        string[] responses = [.. Enumerable.Range(0, SimulatedStudy.Responses).Select(k => $"r{k}")];
        Task AloneAsync(string response) => client.ScreenAsync(dataset, JsonSerializer.Serialize(new { response, method = "rank-trend" }));
        var together = await MedianSecondsAsync(() => client.BatchAsync(dataset, JsonSerializer.Serialize(new { responses })));
        var apart = await MedianSecondsAsync(() => Task.WhenAll(responses.Select(AloneAsync)));

        // The correlation, p, the effect, its error and the response's effect cannot be worked out from each other.
        var least = await stage.SecondsToStoreAsync(5 * sizeof(double) * Features * responses.Length);
        return
        [
            Row("a batch of 100 responses, 440 × 22,283", together, "100 screenings, submitted at once", apart),
            Alone("PostgreSQL alone, writing five numbers for each of its results", least),
        ];
    }

    /// <summary>The first ten jobs of a process: for each, the median of five processes.</summary>
    /// <param name="uploadsItself">Otherwise it has not seen the dataset, and must read it from PostgreSQL.</param>
    private static async Task<double[]> NewProcessAsync(Stage stage, string table, string sheet, bool uploadsItself)
    {
        Task<string> UploadToAsync(Client client) => stage.SettledAsync(UploadAsync(client, [("file", table), ("samples", sheet)]));
        await using var cluster = await stage.ClusterAsync();
        var dataset = await UploadToAsync(await cluster.ServeAsync(0));
        var times = new List<double[]>();
        while (times.Count < 5)
        {
            await cluster.LastStarted.DisposeAsync();
            var client = await cluster.ServeAsync(Environment.ProcessorCount);
            dataset = uploadsItself ? await UploadToAsync(client) : dataset;
            times.Add(await EachSecondsAsync(10, () => client.ScreenAsync(dataset, TwoGroups)));
        }

        return [.. Enumerable.Range(0, 10).Select(job => times.Select(process => process[job]).Median())];
    }

    private static async Task<string[][]> AirwayAsync(Stage stage, Client client)
    {
        const string Request =
            """{"response": "dex", "subject": "celltype", "method": "auto", "normalize": "median-ratio", "log2": true, "minMean": 10}""";
        if (Repository.RealData is not { } data)
        {
            await Console.Error.WriteLineAsync($"skipped airway. {Repository.NoRealData}");
            return [];
        }

        var (counts, sheet) = (Path.Combine(data, "airway_rawcounts.csv.gz"), Path.Combine(data, "airway_metadata.csv"));
        var (symbols, gmt) = (Path.Combine(data, "airway_symbols.csv.gz"), Path.Combine(data, "GO_Biological_Process_2021.gmt.gz"));
        File.WriteAllText(stage.Scratch["pairs.csv"], File.ReadAllText(sheet).Replace("dex,celltype", "y,pair", StringComparison.Ordinal));
        var peers = await Peers.RAsync("small.R", "time", counts, stage.Scratch["pairs.csv"], gmt, symbols);
        var script = await Peers.CommandSecondsAsync("Rscript", Peers.Script("voom.R"), counts, sheet, stage.Scratch["voom.csv"]);

        var dataset = await stage.SettledAsync(UploadAsync(client, [("file", counts), ("samples", sheet), ("features", symbols)]));
        var screening = "";
        var genes = await MedianSecondsAsync(async () => screening = (await client.ScreenAsync(dataset, Request)).Text("id"));
        var sets = (await client.PostAsync("/v1/sets", File.ReadAllBytes(gmt))).Text("id");
        var pathways = await MedianSecondsAsync(() =>
            client.RunAsync($"screenings/{screening}/enrichments", $$"""{"setsId": "{{sets}}", "by": "symbol"}""")
        );
        string[] screen =
        [
            .. ProgramProcess.Command,
            "screen",
            counts,
            "--samples",
            sheet,
            "--request",
            Request,
            "--output",
            stage.Scratch["ours.csv"],
            "--data",
            stage.Scratch["own"],
        ];
        var command = await Peers.CommandSecondsAsync(screen);
        var followed = await Peers.CommandSecondsAsync([.. screen, "--features", symbols, "--sets", gmt, "--by", "symbol"]);
        return
        [
            Row("moderated on airway, 8 × 64,102", genes, "calcNormFactors, voom, lmFit and eBayes", peers.Of("voom")),
            Row("the same by screen, with no server running", command, "an Rscript of those", script),
            Row("GO's 6,036 sets on it", pathways, "camera", peers.Of("camera")),
            Alone("both by screen, which then starts a service", followed),
        ];
    }

    private static async Task<string[][]> CellsAsync(Stage stage, Client client)
    {
        var file = stage.Scratch["cells.h5ad"];
        var peer = await Peers.ScanpyAsync("cells.py", file, "20000", "2000", "0.08", "10", "time");
        if (!File.Exists(file))
        {
            return [];
        }

        var dataset = await stage.SettledAsync(UploadAsync(client, file));
        var plain = await MedianSecondsAsync(() => client.BatchAsync(dataset, """{"eachClassOf": "cluster"}"""));
        var byDepth = await MedianSecondsAsync(() =>
            client.BatchAsync(dataset, """{"eachClassOf": "cluster", "request": {"exposures": ["@total"]}}""")
        );
        return
        [
            Row("markers of 10 clusters, 20,000 × 2,000", plain, "scanpy's Wilcoxon", peer.Of("scanpy")),
            Row("the same, allowing for @total", byDepth, "ours without it", plain),
        ];
    }

    private static async Task<string[][]> GenotypesAsync(Stage stage, Client client)
    {
        var stem = stage.Scratch["genotypes"];
        var dataset = await stage.SettledAsync(UploadAsync(client, SimulatedStudy.WriteGenotypes(stem, 5_000, 20_000)));

        // OpenBLAS's threads on top of plink2's own make it several times as slow.
        Task<double> PlinkAsync(string response, params string[] modifiers) =>
            Peers.CommandSecondsAsync([
                "env",
                "OPENBLAS_NUM_THREADS=1",
                "plink2",
                "--bfile",
                stem,
                "--out",
                stem,
                "--threads",
                $"{Environment.ProcessorCount}",
                "--pheno",
                $"{stem}.txt",
                "--pheno-name",
                response,
                "--covar",
                $"{stem}.txt",
                "--covar-name",
                "PC1-PC10",
                "--glm",
                "hide-covar",
                .. modifiers,
            ]);
        var cases = await MedianSecondsAsync(() => client.ScreenAsync(dataset, Trait("status")));
        var trait = await MedianSecondsAsync(() => client.ScreenAsync(dataset, Trait("trait")));
        return
        [
            Row(
                "cases and controls, 10 covariates, 5,000 × 20,000",
                cases,
                "plink2 --glm, logistic",
                await PlinkAsync("status", "no-firth")
            ),
            Row("the same", cases, "with cc-residualize", await PlinkAsync("status", "cc-residualize", "no-firth")),
            Row("the same for a number", trait, "plink2 --glm, linear", await PlinkAsync("trait")),
        ];
    }
}
