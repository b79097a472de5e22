using RobustScreening.Infrastructure.PrivateDatabase;
using RobustScreening.Support;

namespace RobustScreening.Benchmarks;

/// <summary>What we find beside what the peers find, on real studies.</summary>
internal static class Agreement
{
    public static async Task RunAsync(string script)
    {
        if (Repository.RealData is not { } data)
        {
            Console.WriteLine(Repository.NoRealData);
            return;
        }

        await using var stage = await Stage.OpenAsync();
        await using var cluster = await stage.ClusterAsync();
        var client = await cluster.ServeAsync(Environment.ProcessorCount);
        var (succeeded, output) = await Shell.RunAsync([
            Peers.ScanpyPython,
            "-B",
            "-W",
            "ignore",
            Peers.Script(script),
            $"{client.Address}",
            data,
        ]);
        Console.WriteLine(output);
        Environment.ExitCode = succeeded ? Environment.ExitCode : 1;
    }
}
