using System.Diagnostics;
using System.Net.Sockets;
using RobustScreening.Infrastructure.PrivateDatabase;

namespace RobustScreening.Service.Tests.Harness;

/// <summary>Another program that a test runs beside the service: nginx, or one of the scripts in tests/Clients.</summary>
internal sealed class Companion : IDisposable
{
    private const string Mark = "result ";

    private static readonly string Scripts = Path.Combine(Repository.Root, "tests", "Clients");
    private static readonly Lazy<Task> Installed = new(InstallAsync);

    private readonly Process process;
    private readonly Task<string> errors;

    public Companion(string program, params string[] arguments)
    {
        process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        errors = process.StandardError.ReadToEndAsync();
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public static async Task<Companion> StartScriptAsync(string script, params string[] arguments)
    {
        Skip.If(Shell.Find("npm") is null, "Install Node.js with npm, to test against the standards' own clients.");
        await Installed.Value;
        return new Companion("node", [Path.Combine(Scripts, script), .. arguments]);
    }

    public static async Task<string> RunScriptAsync(string script, params string[] arguments)
    {
        using var running = await StartScriptAsync(script, arguments);
        return await running.ResultAsync();
    }

    /// <summary>What the script prints after the word 'result'.</summary>
    public async Task<string> ResultAsync()
    {
        while (await process.StandardOutput.ReadLineAsync().WaitAsync(Eventually.Patience) is { } line)
        {
            if (line.StartsWith(Mark, StringComparison.Ordinal))
            {
                return line[Mark.Length..];
            }
        }

        throw new InvalidOperationException(await errors);
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private static async Task InstallAsync()
    {
        if (!Directory.Exists(Path.Combine(Scripts, "node_modules")))
        {
            var (succeeded, output) = await Shell.RunAsync(["npm", "install"], Scripts);
            Assert.True(succeeded, output);
        }
    }
}
