using System.Globalization;
using RobustScreening.Infrastructure.PrivateDatabase;
using RobustScreening.Support;

namespace RobustScreening.Benchmarks;

/// <summary>Runs the scripts in <c>peers/</c>. Each prints a name and its seconds on a line, or the name of what is not installed.</summary>
internal static class Peers
{
    private static readonly HashSet<string> Reported = [];

    public static Task<Dictionary<string, double>> RAsync(string script, params string[] arguments) =>
        RunAsync("Rscript", script, arguments);

    // Debian's python3-sklearn is for Debian's interpreter, which need not be the first on the path.
    public static Task<Dictionary<string, double>> PythonAsync(string script, params string[] arguments) =>
        RunAsync(File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3", script, arguments);

    /// <summary>scanpy is not in Debian. <c>SCANPY_PYTHON</c> names the interpreter that has it.</summary>
    public static string ScanpyPython => Environment.GetEnvironmentVariable("SCANPY_PYTHON") ?? "python3";

    public static Task<Dictionary<string, double>> ScanpyAsync(string script, params string[] arguments) =>
        RunAsync(ScanpyPython, script, arguments);

    /// <summary>The median time of a whole command; NaN where it fails.</summary>
    public static async Task<double> CommandSecondsAsync(params string[] command)
    {
        var succeeded = true;
        var seconds = await Stage.MedianSecondsAsync(async () => succeeded &= (await Shell.RunAsync(command)).Succeeded);
        return succeeded ? seconds : double.NaN;
    }

    public static string Script(string name) => Path.Combine(Repository.Root, "benchmarks", "peers", name);

    public static double Of(this Dictionary<string, double> times, string peer) => times.GetValueOrDefault(peer, double.NaN);

    private static async Task<Dictionary<string, double>> RunAsync(string program, string script, string[] arguments)
    {
        var (succeeded, output) = await Shell.RunAsync([program, Script(script), .. arguments]);
        var times = new Dictionary<string, double>();
        foreach (var line in succeeded ? output.Split('\n') : [$"skipped {script}: {output}"])
        {
            if (
                line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var name, var text]
                && double.TryParse(text, CultureInfo.InvariantCulture, out var seconds)
            )
            {
                times[name] = seconds;
            }
            else if (Reported.Add(line))
            {
                await Console.Error.WriteLineAsync(line);
            }
        }

        return times;
    }
}
