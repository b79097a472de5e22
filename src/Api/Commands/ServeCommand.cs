using System.CommandLine;
using RobustScreening.Api.Hosting;
using RobustScreening.Infrastructure;

namespace RobustScreening.Api.Commands;

internal static class ServeCommand
{
    public static Command Create()
    {
        var urls = new Option<string?>("--urls")
        {
            Description = $"Where to listen; by default {Service.DefaultUrl}. Only loopback until a key exists.",
            HelpName = "URL",
        };
        var (data, workers) = (
            CommandLine.Data(),
            CommandLine.Count("--workers", "Workers in this process; 0 for none.", 0, Environment.ProcessorCount)
        );
        var attached = new Option<bool>("--attached")
        {
            Description = "For the R and Python packages: prints a URL and a key as JSON, and serves until standard input closes.",
        };
        var command = new Command("serve", "Runs the API, the web page and workers.") { urls, data, workers, attached };
        command.SetAction(
            async (arguments, stopping) =>
            {
                if (arguments.GetValue(attached))
                {
                    CommandLine.Require(
                        arguments.GetResult(urls) is null && arguments.GetResult(workers) is { Implicit: true },
                        "--attached chooses its own address and workers."
                    );
                    await OwnService.RunAsync(
                        arguments.GetValue(data),
                        onlyScreens: false,
                        client => ServeAttachedAsync(client, stopping),
                        stopping
                    );
                    return ExitCodes.Success;
                }

                WarmUp.BuildModel();

                await using var database = await DatabaseChoice.OpenAsync(arguments.GetValue(data), stopping);
                var options = new ServiceOptions(database.ConnectionString, arguments.GetValue(workers), arguments.GetValue(urls))
                {
                    Rehearses = arguments.GetValue(workers) > 0,
                };
                await using var app = await Service.StartAsync(options, stopping);
                await app.WaitForShutdownAsync(stopping);
                return ExitCodes.Success;
            }
        );
        return command;
    }

    private static Task ServeAttachedAsync(ApiClient client, CancellationToken stopping)
    {
        Console.WriteLine(Json.Write(new { url = client.Server, key = client.Key }));
        return Task.Run(() => Console.OpenStandardInput().CopyTo(Stream.Null), stopping).WaitAsync(stopping);
    }
}
