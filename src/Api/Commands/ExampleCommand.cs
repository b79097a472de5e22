using System.CommandLine;
using RobustScreening.Domain;

namespace RobustScreening.Api.Commands;

internal static class ExampleCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("FOLDER") { Description = "Where to write it.", DefaultValueFactory = _ => "." };
        var command = new Command(
            "example",
            "Writes two simulated studies: three against three in replicates/, with pathways.gmt; and a cohort in counts.csv and visits.csv."
        )
        {
            folder,
        };
        command.SetAction(arguments => Write(arguments.GetRequiredValue(folder)));
        return command;
    }

    private static void Write(string folder)
    {
        var files = ExampleStudy
            .Files()
            .Concat(ReplicatesStudy.Files())
            .ToDictionary(file => Path.Combine(folder, file.Key), file => file.Value);
        foreach (var (path, text) in files)
        {
            CommandLine.Require(
                !File.Exists(path) || File.ReadAllText(path) == text,
                $"{path} exists and holds something else. Give another FOLDER."
            );
        }

        foreach (var (path, text) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllText(path, text);
        }

        Console.WriteLine(
            $"Wrote {Wording.And([.. files.Keys.Select(path => Path.GetRelativePath(folder, path).Split(Path.DirectorySeparatorChar)[0]).Distinct().Select(name => Path.Combine(folder, name))])}."
        );
    }
}
