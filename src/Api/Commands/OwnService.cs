using RobustScreening.Api.Hosting;
using RobustScreening.Domain.Access;

namespace RobustScreening.Api.Commands;

internal static class OwnService
{
    /// <summary>Runs the whole service for one command, on a free loopback port, under a key that is never stored.</summary>
    public static async Task RunAsync(string? dataDirectory, bool onlyScreens, Func<ApiClient, Task> use, CancellationToken cancellation)
    {
        var (key, secret) = ApiKey.Create(ApiKey.DefaultWorkspace, isOperator: false, TimeProvider.System);
        // Compiling the services' factories pays only in a process that runs for long.
        AppContext.SetSwitch("Microsoft.Extensions.DependencyInjection.DisableDynamicEngine", true);
        WarmUp.BuildModel();
        await using var database = await DatabaseChoice.OpenAsync(dataDirectory, cancellation);
        var options = new ServiceOptions(database.ConnectionString, Environment.ProcessorCount, "http://127.0.0.1:0", key, IsQuiet: true)
        {
            OnlyScreens = onlyScreens,
        };
        await using var app = await Service.StartAsync(options, cancellation);
        // The second core would idle while the file is read. It compiles what the job will need.
        var rehearsal = Task.Run(() => Rehearsal.RunAsync(app, screenings: 1, cancellation), cancellation);
        try
        {
            using var client = new ApiClient(new Uri(app.Urls.First()), secret);
            await use(client);
        }
        finally
        {
            await rehearsal.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await app.StopAsync(CancellationToken.None);
        }
    }
}
