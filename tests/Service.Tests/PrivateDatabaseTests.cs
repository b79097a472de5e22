using System.Diagnostics;
using System.Globalization;

namespace RobustScreening.Service.Tests;

public class PrivateDatabaseTests
{
    [Fact]
    public async Task Results_outlive_a_restart_and_a_crash_that_leaves_the_server_or_its_lock_file()
    {
        using var data = new Scratch();
        var lockFile = data["postgres/postmaster.pid"];
        Task<(ProgramProcess Process, Client Client)> ServeAsync() => ProgramProcess.ServeAsync(null, ["--data", data.Folder]);
        var (process, api) = await ServeAsync();
        var id = (await api.ScreenAsync(await api.UploadAsync(new SimulatedTable(40, 9).Bytes), """{"response": "y"}""")).Text("id");
        var (csv, lines) = (await api.CsvAsync(id), File.ReadAllLines(lockFile));

        process.Send(Signal.Kill);
        await process.ExitAsync();
        (process, api) = await ServeAsync();
        Assert.Equal(csv, await api.CsvAsync(id));
        Assert.Equal(lines[0], File.ReadLines(lockFile).First());

        // Another command shares the server, and leaves it running.
        Assert.Equal(0, (await ProgramProcess.RunAsync(null, ["keys", "list", "--data", data.Folder])).ExitCode);
        Assert.Equal(csv, await api.CsvAsync(id));

        // As after a power cut: both are gone, and the lock file's process ID now belongs to someone else.
        process.Send(Signal.Kill);
        using (var server = Process.GetProcessById(int.Parse(lines[0], CultureInfo.InvariantCulture)))
        {
            server.Kill(entireProcessTree: true);
        }

        File.WriteAllLines(lockFile, [$"{Environment.ProcessId}", .. lines[1..]]);
        (process, api) = await ServeAsync();
        Assert.Equal(csv, await api.CsvAsync(id));

        await process.DisposeAsync();
        Assert.Equal(OperatingSystem.IsWindows(), File.Exists(lockFile));
    }

    [Fact]
    public async Task The_demo_finds_its_drivers_and_stops_its_database()
    {
        using var data = new Scratch();

        var (exitCode, output, errors) = await ProgramProcess.RunAsync(null, ["demo", "--data", data.Folder]);

        Assert.True(exitCode == 0, errors);
        Assert.Equal(4, output.Split('\n').Count(line => line.Contains("driver:") && line.Contains("| 0.00")));
        Assert.False(File.Exists(data["postgres/postmaster.pid"]));
    }

    [Fact]
    public async Task A_connection_string_that_is_wrong_is_not_echoed()
    {
        var (exitCode, _, errors) = await ProgramProcess.RunAsync("postgres://user:hunter2@localhost/db", ["worker"]);

        Assert.Equal(3, exitCode);
        Assert.Contains("Host=localhost", errors);
        Assert.DoesNotContain("hunter2", errors);
    }
}
