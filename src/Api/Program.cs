using System.CommandLine;
using RobustScreening.Api.Commands;
using RobustScreening.Api.Hosting;

if (args is ["serve" or "worker" or "screen" or "demo", ..])
{
    WarmUp.RememberCompiling(args[0]);
}

var root = new RootCommand("Finds the few features that matter among thousands to millions, despite outliers, heavy tails and confounders.")
{
    ServeCommand.Create(),
    WorkerCommand.Create(),
    DemoCommand.Create(),
    ExampleCommand.Create(),
    ScreenCommand.Create(),
    KeysCommand.Create(),
    BackupCommands.Backup(),
    BackupCommands.Restore(),
    StudyCommand.Create(),
};

return await CommandLine.RunAsync(root, args);
