using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Npgsql;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.PrivateDatabase;

/// <summary>
/// A PostgreSQL server in a directory of its own, on loopback, behind a generated password. Processes on one directory
/// share it: the first starts it, or adopts the one that a crash left running, and the last stops it.
/// </summary>
internal sealed class PrivatePostgres : IAsyncDisposable
{
    private const string User = "screening";
    private const string Tuning =
        "-c listen_addresses=127.0.0.1 -c max_connections=400 -c shared_buffers=256MB -c max_wal_size=4GB -c wal_init_zero=off";

    private readonly string directory,
        binaries,
        password;
    private readonly ServerAccount account;
    private FileStream? membership;

    private PrivatePostgres(string directory, string binaries, ServerAccount account)
    {
        (this.directory, this.binaries, this.account) = (directory, binaries, account);
        var file = In("password");
        if (!File.Exists(file) || !Directory.Exists(Data))
        {
            WriteSecret(file, RandomNumberGenerator.GetHexString(48));
        }

        password = File.ReadAllText(file).Trim();
    }

    public static string DefaultDirectory =>
        Path.Combine(
            ServerAccount.IsRoot
                ? "/var/lib"
                : Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "robust-screening"
        );

    public string ConnectionString =>
        new NpgsqlConnectionStringBuilder
        {
            Host = Socket ?? "127.0.0.1",
            Port = Port,
            Username = User,
            Password = password,
            Database = "postgres",
        }.ToString();

    // Blocks move faster through a socket than through TCP. Linux has sockets that need no file, and so no short path.
    private static string? Socket => OperatingSystem.IsLinux() ? "@robust-screening" : null;

    private int Port { get; set; }

    private string Data => In("postgres");

    private string PidFile => Path.Combine(Data, "postmaster.pid");

    public static async Task<PrivatePostgres> StartAsync(string? directory, CancellationToken cancellation)
    {
        directory = Path.TrimEndingDirectorySeparator(Directory.CreateDirectory(directory ?? DefaultDirectory).FullName);
        await using var turn = await FileLock.TakeAsync(Path.Combine(directory, "start.lock"), cancellation);
        var versionFile = Path.Combine(directory, "postgres", "PG_VERSION");
        var binaries = await Binaries.FindAsync(
            File.Exists(versionFile) && int.TryParse(File.ReadAllText(versionFile), out var version) ? version : null,
            cancellation
        );
        var server = new PrivatePostgres(directory, binaries, await ServerAccount.ForAsync(directory, binaries));
        if (!Directory.Exists(server.Data))
        {
            await server.InitialiseAsync();
        }

        await server.ResumeAsync(cancellation);
        server.membership = FileLock.Share(server.In("users.lock"));
        return server;
    }

    /// <summary>Starts the server unless it runs, on its last port where that is free.</summary>
    public async Task ResumeAsync(CancellationToken cancellation)
    {
        var complaint = "";
        for (var deadline = DateTime.UtcNow.AddSeconds(30); DateTime.UtcNow < deadline; await Task.Delay(200, cancellation))
        {
            if (ReadRunningServer() is var (port, isReady))
            {
                Port = port;
                if (isReady)
                {
                    return;
                }

                continue;
            }

            File.Delete(PidFile);
            await account.OwnAsync(Data);
            Port = FreePort(Port);
            var log = Path.Combine(Data, "server.log");
            if (
                (await ControlAsync("start", "-l", log, "-t", "3600", "-o", $"-p {Port} -c unix_socket_directories={Socket} {Tuning}")) is
                (false, var output)
            )
            {
                complaint = string.Join('\n', File.Exists(log) ? File.ReadLines(log).TakeLast(5) : [output]);
                continue;
            }

            return;
        }

        throw new StartupException($"The private PostgreSQL in {Data} did not start.\n{complaint}");
    }

    /// <param name="mode">As for <c>pg_ctl stop</c>.</param>
    public Task StopAsync(string mode = "fast") => ControlAsync("stop", "-m", mode);

    public async ValueTask DisposeAsync()
    {
        await using var turn = await FileLock.TakeAsync(In("start.lock"), CancellationToken.None);
        membership?.Dispose();
        await using var last = FileLock.TryTake(In("users.lock"));
        if (last is not null)
        {
            await StopAsync();
        }
    }

    private string In(string name) => Path.Combine(directory, name);

    private Task<(bool, string)> ControlAsync(params string[] arguments) =>
        account.RunAsync([Shell.Executable(binaries, "pg_ctl"), "-D", Data, "-w", .. arguments]);

    // Made beside its place and then moved, so that a crash leaves no half-made database.
    private async Task InitialiseAsync()
    {
        var (staging, secret) = (In("postgres.new"), In("password.new"));
        if (Directory.Exists(staging))
        {
            Directory.Delete(staging, recursive: true);
        }

        WriteSecret(secret, password);
        await account.OwnAsync(secret);
        await account.OwnAsync(Directory.CreateDirectory(staging).FullName);
        var (succeeded, output) = await account.RunAsync(
            Shell.Executable(binaries, "initdb"),
            "-D",
            staging,
            "-U",
            User,
            $"--pwfile={secret}",
            "--auth=scram-sha-256",
            "--locale=C",
            "-E",
            "UTF8"
        );
        File.Delete(secret);
        Directory.Move(
            succeeded ? staging : throw new StartupException($"The private PostgreSQL could not be set up in {directory}: {output}"),
            Data
        );
    }

    /// <summary>Null where the lock file is absent, or left over: after a crash its process ID may be anyone's.</summary>
    private (int Port, bool IsReady)? ReadRunningServer()
    {
        try
        {
            var lines = File.ReadAllLines(PidFile);
            if (
                lines.Length < 4
                || !int.TryParse(lines[0], out var id)
                || !int.TryParse(lines[3], out var port)
                || !long.TryParse(lines[2], out var started)
            )
            {
                return null;
            }

            using var process = Process.GetProcessById(id);
            var isOurs =
                process.ProcessName == "postgres"
                && process.WorkingSet64 > 0
                && (
                    OperatingSystem.IsLinux()
                        ? File.ReadAllText($"/proc/{id}/cmdline").Contains(lines[1], StringComparison.Ordinal)
                            || Math.Abs(new DateTimeOffset(process.StartTime).ToUnixTimeSeconds() - started) < 5
                        : Math.Abs(new DateTimeOffset(process.StartTime).ToUnixTimeSeconds() - started) < 60
                );
            return isOurs ? (port, lines.ElementAtOrDefault(7)?.Trim() == "ready") : null;
        }
        catch (Exception fault) when (fault is IOException or ArgumentException or InvalidOperationException)
        {
            return null;
        }
    }

    private static int FreePort(int wanted)
    {
        using var listener = new TcpListener(IPAddress.Loopback, wanted);
        try
        {
            listener.Start();
            return ((IPEndPoint)listener.LocalEndpoint).Port;
        }
        catch (SocketException) when (wanted != 0)
        {
            return FreePort(0);
        }
    }

    private static void WriteSecret(string path, string secret)
    {
        File.Delete(path);
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var file = new FileStream(path, options);
        file.Write(Encoding.ASCII.GetBytes(secret));
        file.Flush(flushToDisk: true);
    }
}
