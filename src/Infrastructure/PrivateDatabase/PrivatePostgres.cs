using System.Net.Sockets;
using Npgsql;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.PrivateDatabase;

/// <summary>
/// A PostgreSQL server in a folder of its own, behind a generated password. Processes on one folder share it: the first
/// starts it, or adopts the one that a crash left running, and the last stops it. While it has users its address never
/// changes, since only they may start it again.
/// </summary>
internal sealed class PrivatePostgres(DataFolder folder, string binaries, ServerAccount account) : IAsyncDisposable
{
    private const string Tuning =
        "-c max_connections=400 -c shared_buffers=256MB -c wal_buffers=64MB -c wal_writer_delay=10ms -c max_wal_size=4GB -c wal_init_zero=off";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(2);
    private static readonly string? Flock = OperatingSystem.IsLinux() ? Shell.Find("flock") : null;

    // The C library would hand every block's megabytes back to the system, and take them again page by page for the next.
    private static readonly Dictionary<string, string> KeepsMemory = new()
    {
        ["MALLOC_MMAP_THRESHOLD_"] = "4194304",
        ["MALLOC_TRIM_THRESHOLD_"] = "8388608",
    };

    private ServerAddress? address;
    private FileStream? membership;
    private string complaint = "";

    public string ConnectionString => ConnectionStringOf(address!);

    private static string PidNamespace => OperatingSystem.IsLinux() ? new FileInfo("/proc/self/ns/pid").LinkTarget ?? "" : "";

    public static async Task<PrivatePostgres> StartAsync(string? directory, CancellationToken cancellation)
    {
        var folder = new DataFolder(directory ?? DataFolder.Default);
        Directory.CreateDirectory(folder.Root);
        var binaries = await Binaries.FindAsync(folder.Version, cancellation);
        var server = new PrivatePostgres(folder, binaries, await ServerAccount.ForAsync(folder.Root, binaries));
        await server.ResumeAsync(cancellation);
        return server;
    }

    /// <summary>Joins the server, and starts it unless it runs.</summary>
    public async Task ResumeAsync(CancellationToken cancellation)
    {
        var deadline = DateTime.UtcNow + Patience;
        while (!await TryJoinAsync(cancellation))
        {
            if (DateTime.UtcNow > deadline)
            {
                throw new StartupException(complaint);
            }

            await Task.Delay(200, cancellation);
        }
    }

    /// <summary>Starts the server again whenever it has died.</summary>
    public async Task SuperviseAsync(CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(LookEvery);
        while (await timer.WaitForNextTickAsync(stopping))
        {
            try
            {
                if (!await IsAliveAsync(stopping))
                {
                    await TryJoinAsync(stopping);
                }
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                // A full disk may clear, and meanwhile the service answers 503.
            }
        }
    }

    /// <param name="mode">As for <c>pg_ctl stop</c>.</param>
    public async Task StopAsync(string mode = "fast")
    {
        // pg_ctl signals the lock file's process ID, which in another container is some other process's.
        var startedIn = File.Exists(folder.NamespaceFile) ? File.ReadAllText(folder.NamespaceFile) : PidNamespace;
        if (startedIn == PidNamespace && await ServesThisFolderAsync(address!))
        {
            await account.RunAsync(Control("stop", "-m", mode));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await using var turn = await FileLock.TakeAsync(folder.StartLock, CancellationToken.None);
        membership?.Dispose();
        if (!FileLock.IsHeld(folder.UsersLock))
        {
            await StopAsync();
        }
    }

    // Looking at a lock takes it for a moment, which others must not mistake for a server.
    private async Task<bool> IsAliveAsync(CancellationToken cancellation)
    {
        await using var turn = await FileLock.TakeAsync(folder.StartLock, cancellation);
        return FileLock.IsHeld(folder.ServerLock);
    }

    private async Task<bool> TryJoinAsync(CancellationToken cancellation)
    {
        await using var turn = await FileLock.TakeAsync(folder.StartLock, cancellation);
        if (address is null && !Directory.Exists(folder.Data))
        {
            await folder.InitialiseAsync(binaries, account);
        }

        var running = address ?? ServerAddress.Read(folder.PidFile);
        if (running is null || !await ServesThisFolderAsync(running))
        {
            running = await TryStartAsync();
        }

        if (running is null)
        {
            return false;
        }

        address = running;
        membership ??= FileLock.Share(folder.UsersLock);
        return true;
    }

    private async Task<ServerAddress?> TryStartAsync()
    {
        var isOthersToStart = membership is null && FileLock.IsHeld(folder.UsersLock);
        if (isOthersToStart || FileLock.IsHeld(folder.ServerLock))
        {
            complaint =
                $"The folder {folder.Root} is in use by a PostgreSQL that cannot be reached from here, as from another container. "
                + "Stop that one, choose another folder with --data, or share one server through ConnectionStrings__Postgres.";
            return null;
        }

        // With flock, no server is left, and the process ID in the lock file may be anyone's. Without it, PostgreSQL decides.
        if (Flock is not null)
        {
            File.Delete(folder.PidFile);
        }

        await account.OwnAsync(folder.Data);
        await File.WriteAllTextAsync(folder.NamespaceFile, PidNamespace);

        var next = address ?? ServerAddress.Create();
        string[] holdingTheLock = Flock is null ? [] : [Flock, "-s", folder.ServerLock];
        var start = account.Command(Control("start", "-l", folder.Log, "-t", "3600", "-o", $"{next.Settings} {Tuning}"));
        var (succeeded, output) = await Shell.RunAsync([.. holdingTheLock, .. start], environment: KeepsMemory);
        if (succeeded)
        {
            return next;
        }

        var cause = File.Exists(folder.Log) ? string.Join('\n', File.ReadLines(folder.Log).TakeLast(5)) : output;
        complaint = $"The private PostgreSQL in {folder.Data} did not start.\n{cause}";
        return null;
    }

    /// <summary>A copy of a folder has its original's address and password, so the server must read back a file written just now.</summary>
    private async Task<bool> ServesThisFolderAsync(ServerAddress candidate)
    {
        const string Probe = "probe";
        var token = Guid.NewGuid().ToString();
        var path = Path.Combine(folder.Data, Probe);
        File.Delete(path);
        await File.WriteAllTextAsync(path, token);
        await account.OwnAsync(path);
        try
        {
            await using var connection = new NpgsqlConnection($"{ConnectionStringOf(candidate)};Pooling=false;GSS Encryption Mode=Disable");
            await connection.OpenAsync();
            await using var read = new NpgsqlCommand($"SELECT pg_read_file('{Probe}')", connection);
            return token.Equals(await read.ExecuteScalarAsync());
        }
        catch (Exception fault) when (fault is NpgsqlException or SocketException)
        {
            return false;
        }
        finally
        {
            File.Delete(path);
        }
    }

    private string ConnectionStringOf(ServerAddress server) =>
        new NpgsqlConnectionStringBuilder
        {
            Host = server.Host,
            Port = server.Port,
            Username = DataFolder.User,
            Password = folder.Password,
            Database = "postgres",
        }.ToString();

    private string[] Control(params string[] arguments) => [Shell.Executable(binaries, "pg_ctl"), "-D", folder.Data, "-w", .. arguments];
}
