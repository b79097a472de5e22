using System.Diagnostics;
using MathNet.Numerics.Statistics;
using Npgsql;
using RobustScreening.Api.Hosting;
using RobustScreening.Support;

namespace RobustScreening.Benchmarks;

/// <summary>A database server and scratch space for the benchmarks that go through HTTP.</summary>
internal sealed class Stage(Scratch scratch, DatabaseChoice database) : IAsyncDisposable
{
    public const string NoPValues = """{"response": "y", "inference": {"method": "none"}}""";

    public Scratch Scratch { get; } = scratch;

    public static async Task<Stage> OpenAsync()
    {
        var scratch = new Scratch();
        return new Stage(scratch, await DatabaseChoice.OpenAsync(scratch["database"], CancellationToken.None));
    }

    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        var start = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>The median of five runs after one to warm up, as for the peers.</summary>
    public static async Task<double> MedianSecondsAsync(Func<Task> work) => (await EachSecondsAsync(6, work))[1..].Median();

    public static async Task<double[]> EachSecondsAsync(int runs, Func<Task> work)
    {
        var times = new double[runs];
        for (var run = 0; run < runs; run++)
        {
            times[run] = await SecondsAsync(work);
        }

        return times;
    }

    public static async Task<string> UploadAsync(Client client, string path, string query = "")
    {
        await using var file = File.OpenRead(path);
        return await client.UploadAsync(file, query);
    }

    public static async Task<string> UploadAsync(Client client, (string Part, string Path)[] files)
    {
        using var form = Client.Form(files);
        return await client.UploadAsync(form);
    }

    /// <returns>The screening's ID.</returns>
    public static async Task<string> ScreenAndDownloadAsync(Client client, string datasetId, string request)
    {
        var id = (await client.ScreenAsync(datasetId, request)).Text("id");
        using var download = (await client.OpenAsync("GET", $"/v1/screenings/{id}/results.csv")).EnsureSuccessStatusCode();
        await download.Content.CopyToAsync(Stream.Null);
        return id;
    }

    /// <summary>
    /// Waits until an upload, and all before it, is on the disk, so that its writing is not timed as part of what
    /// follows.
    /// </summary>
    public async Task<string> SettledAsync(Task<string> upload)
    {
        var id = await upload;
        await using var source = NpgsqlDataSource.Create(database.ConnectionString);
        await using var checkpoint = source.CreateCommand("CHECKPOINT");
        await checkpoint.ExecuteNonQueryAsync();
        return id;
    }

    /// <summary>What it takes to commit so many bytes through one connection, with no other work done.</summary>
    public async Task<double> SecondsToStoreAsync(int bytes)
    {
        var piece = new byte[1_000_000];
        new Random(1).NextBytes(piece);
        await using var cluster = await ClusterAsync();
        await cluster.QueryAsync("CREATE TABLE pieces (cells bytea); ALTER TABLE pieces ALTER cells SET STORAGE EXTERNAL");
        await using var source = NpgsqlDataSource.Create(cluster.ConnectionString);
        await using var batch = source.CreateBatch();
        while (batch.BatchCommands.Count < bytes / piece.Length)
        {
            batch.BatchCommands.Add(new("INSERT INTO pieces VALUES ($1)") { Parameters = { new() { Value = piece } } });
        }

        return await MedianSecondsAsync(() => batch.ExecuteNonQueryAsync());
    }

    public Task<Cluster> ClusterAsync() => Cluster.CreateAsync(database.ConnectionString);

    public string Write(SimulatedTable table, bool isTurned = false)
    {
        using var file = File.Create(Scratch["table.csv"]);
        table.Write(file, isTurned);
        file.Flush(flushToDisk: true);
        return file.Name;
    }

    public async ValueTask DisposeAsync()
    {
        await database.DisposeAsync();
        Scratch.Dispose();
    }
}
