using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace RobustScreening.Support;

internal enum Signal
{
    Interrupt = 2,
    Kill = 9,
    Terminate = 15,
    Continue = 18,
    Stop = 19,
}

/// <summary>The built program, run as a process of its own.</summary>
internal sealed partial class ProgramProcess : IAsyncDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new(),
        errors = new();

    /// <param name="connectionString">Null leaves the program to start a private database.</param>
    public ProgramProcess(string? connectionString, IEnumerable<string> arguments, params (string Name, string Value)[] settings)
    {
        var start = new ProcessStartInfo(Command[0], [.. Command[1..], .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["ConnectionStrings__Postgres"] = connectionString;
        Array.ForEach(settings, setting => start.Environment[setting.Name] = setting.Value);
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(errors, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public static string Dotnet =>
        Path.GetFullPath(
            Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet")
        );

    /// <summary>
    /// The program that was built beside this one, or the installed one that ROBUST_SCREENING_TOOL names.
    /// </summary>
    public static string[] Command =>
        Environment.GetEnvironmentVariable("ROBUST_SCREENING_TOOL") is { Length: > 0 } tool
            ? [tool]
            : [Dotnet, Path.Combine(AppContext.BaseDirectory, "robust-screening.dll")];

    public int Id => process.Id;

    public string Output => Read(output);

    public string Errors => Read(errors);

    public Process Now
    {
        get
        {
            process.Refresh();
            return process;
        }
    }

    public static async Task<(ProgramProcess Process, Client Client)> ServeAsync(
        string? connectionString,
        string[] arguments,
        params (string, string)[] settings
    )
    {
        var server = new ProgramProcess(connectionString, ["serve", "--urls", "http://127.0.0.1:0", .. arguments], settings);
        await server.StartedAsync();
        return (server, new Client(new Uri(Address().Match(server.Output).Value)));
    }

    public static async Task<(int ExitCode, string Output, string Errors)> RunAsync(
        string? connectionString,
        string[] arguments,
        params (string, string)[] settings
    )
    {
        await using var command = new ProgramProcess(connectionString, arguments, settings);
        return (await command.ExitAsync(), command.Output, command.Errors);
    }

    public async Task<ProgramProcess> StartedAsync()
    {
        await Eventually.HoldsAsync(() =>
            Task.FromResult(
                Output.Contains("Application started", StringComparison.Ordinal)
                    || (
                        process.HasExited
                            ? throw new InvalidOperationException($"The program ended with {process.ExitCode}: {Errors}{Output}")
                            : false
                    )
            )
        );
        return this;
    }

    public void Send(Signal signal)
    {
        if (signal == Signal.Kill || OperatingSystem.IsWindows())
        {
            process.Kill();
            return;
        }

        using var kill = Process.Start(
            "/bin/sh",
            [
                "-c",
                $"kill -{signal switch { Signal.Interrupt => "INT", Signal.Terminate => "TERM", Signal.Continue => "CONT", _ => "STOP" }} {process.Id}",
            ]
        );
        kill.WaitForExit();
    }

    public async Task<int> ExitAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Eventually.Patience);
        return process.ExitCode;
    }

    public async ValueTask DisposeAsync()
    {
        if (!process.HasExited)
        {
            Send(Signal.Continue);
            Send(Signal.Terminate);
            await ExitAsync();
        }
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : $"{line}\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    [GeneratedRegex("http://127.0.0.1:[1-9][0-9]*")]
    private static partial Regex Address();
}
