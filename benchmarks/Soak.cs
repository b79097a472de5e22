using System.Collections.Concurrent;
using System.Diagnostics;
using RobustScreening.Support;

namespace RobustScreening.Benchmarks;

/// <summary>Many clients, who each send every request twice, while workers are killed. Every result must equal that of an undisturbed run.</summary>
internal static class Soak
{
    private const int Screenings = 200;
    private const int Clients = 16;

    private static readonly string[] Requests =
    [
        """{"response": "y", "inference": {"method": "none"}}""",
        """{"response": "y", "select": {"fdr": 0.05}}""",
        """{"response": "y", "exposures": ["z"], "inference": {"replicates": 99}}""",
        """{"response": "y", "exposures": ["z"], "method": "rpc-l2", "topVariance": 200}""",
        """{"response": "y", "inference": {"method": "wild-bootstrap"}}""",
    ];

    public static async Task RunAsync()
    {
        await using var stage = await Stage.OpenAsync();
        await using var cluster = await stage.ClusterAsync();
        var client = await cluster.ServeAsync(workers: 0);
        ProgramProcess[] workers = [await cluster.StartWorkerAsync(), await cluster.StartWorkerAsync(), await cluster.StartWorkerAsync()];
        List<(string Dataset, string Request, string Csv)> kinds = [];
        foreach (var table in new SimulatedTable[] { new(60, 50), new(200, 3_000) })
        {
            var dataset = await client.UploadAsync(table.Bytes);
            foreach (var request in Requests)
            {
                kinds.Add((dataset, request, await client.CsvAsync((await client.ScreenAsync(dataset, request)).Text("id"))));
            }
        }

        var (outcomes, clock) = (new ConcurrentBag<string>(), Stopwatch.StartNew());
        var load = Parallel.ForAsync(0, Screenings, new ParallelOptions { MaxDegreeOfParallelism = Clients }, async (k, _) =>
            outcomes.Add(await ScreenAsync(client, kinds[k % kinds.Count], $"soak-{k}"))
        );
        var (random, kills) = (new Random(1), 0);
        for (; await Task.WhenAny(load, Task.Delay(random.Next(2_000, 6_000))) != load; kills++)
        {
            var victim = random.Next(workers.Length);
            workers[victim].Send(kills % 4 == 3 ? Signal.Terminate : Signal.Kill);
            workers[victim] = await cluster.StartWorkerAsync();
        }

        await load;
        var extra = await cluster.CountAsync("jobs") - kinds.Count - Screenings;
        int Count(string outcome) => outcomes.Count(other => other == outcome);
        Report.Print(
            $"{Screenings} screenings from {Clients} clients in {clock.Elapsed.TotalSeconds:0} s, "
                + $"while {kills} workers were ended, three in four by kill -9",
            ["same", "lost", "stuck", "doubled", "different"],
            [
                [
                    $"{Count("same")}",
                    $"{Count("lost")}",
                    $"{Count("stuck")}",
                    $"{Math.Max(Count("doubled"), extra)}",
                    $"{Count("different")}",
                ],
            ]
        );
        Environment.ExitCode = Count("same") == Screenings && extra == 0 ? 0 : 1;
    }

    private static async Task<string> ScreenAsync(Client client, (string Dataset, string Request, string Csv) kind, string key)
    {
        Task<Reply> SubmitAsync() =>
            client.SendAsync("POST", "/v1/screenings", Client.Request(kind.Dataset, kind.Request), ("Idempotency-Key", key));
        try
        {
            string[] ids =
            [
                .. (await Task.WhenAll(SubmitAsync(), SubmitAsync())).Select(reply => reply.Checked.Json.Text("id")).Distinct(),
            ];
            return ids.Length > 1 ? "doubled"
                : (await client.WaitAsync(ids[0])).Text("status") != "succeeded" ? "lost"
                : await client.CsvAsync(ids[0]) == kind.Csv ? "same"
                : "different";
        }
        catch (HttpRequestException fault) when (fault.StatusCode == HttpStatusCode.NotFound)
        {
            return "lost";
        }
        catch (TimeoutException)
        {
            return "stuck";
        }
    }
}
