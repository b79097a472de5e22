using System.ComponentModel;
using System.Diagnostics;

namespace RobustScreening.Infrastructure.PrivateDatabase;

internal static class Shell
{
    /// <summary>Runs a program to its end. One that is not installed counts as failed.</summary>
    public static async Task<(bool Succeeded, string Output)> RunAsync(
        IReadOnlyList<string> command,
        string? directory = null,
        Dictionary<string, string>? environment = null
    )
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            RedirectStandardInput = true,
            WorkingDirectory = directory ?? Path.GetPathRoot(Environment.CurrentDirectory),
        };
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        try
        {
            using var process = Process.Start(start)!;
            process.StandardInput.Close();
            var output = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync();

            // A server that the program leaves behind may hold the pipes open.
            var isRead = await Task.WhenAny(output, Task.Delay(1000)) == output;
            return (process.ExitCode == 0, isRead ? string.Concat(await output).Trim() : "");
        }
        catch (Win32Exception fault)
        {
            return (false, $"{command[0]} could not be run: {fault.Message}");
        }
    }

    public static string Executable(string directory, string name) =>
        Path.Combine(directory, OperatingSystem.IsWindows() ? $"{name}.exe" : name);

    /// <summary>The program's path; null where it is not on the search path.</summary>
    public static string? Find(string name) => SearchPath.Select(folder => Executable(folder, name)).FirstOrDefault(File.Exists);

    public static IEnumerable<string> SearchPath =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
}
