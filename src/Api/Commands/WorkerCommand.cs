using System.CommandLine;
using RobustScreening.Api.Hosting;

namespace RobustScreening.Api.Commands;

internal static class WorkerCommand
{
    public static Command Create()
    {
        var data = CommandLine.Data();
        var workers = CommandLine.Count("--workers", "Workers in this process.", 1, Environment.ProcessorCount);
        var command = new Command("worker", "Runs workers only. They need nothing but the database.") { workers, data };
        command.SetAction(
            async (arguments, stopping) =>
            {
                WarmUp.BuildModel();
                WarmUp.CompileKernels();
                await using var database = await DatabaseChoice.OpenAsync(arguments.GetValue(data), stopping);
                var builder = Host.CreateApplicationBuilder(
                    new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory }
                );
                builder.AddCore(database.ConnectionString, arguments.GetValue(workers), isQuiet: false);
                var host = builder.Build();
                host.Services.CheckSettings();
                await host.Services.MigrateAsync(stopping);
                await host.RunAsync(stopping);
                return ExitCodes.Success;
            }
        );
        return command;
    }
}
