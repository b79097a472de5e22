using System.CommandLine;
using System.Text;
using RobustScreening.Api.Commands.Studies;

namespace RobustScreening.Api.Commands;

internal static class StudyCommand
{
    private const string All = "all";
    private const string Prostate = "prostate";

    private static readonly Dictionary<string, Entry> Studies = new(
        PaperDesigns.Examples.Keys.ToDictionary(
            example => example,
            example => new Entry(PaperTable.Replications, (study, _) => PaperTable.Run(example, study))
        )
    )
    {
        [Prostate] = new(ProstateStudy.Replications, (study, path) =>
            ProstateStudy.Run(path ?? throw new CommandException(ExitCodes.Refused, "'prostate' needs --file."), study)
        ),
        ["p-values"] = new(InferenceStudies.LevelReplications, (study, _) => InferenceStudies.LevelAndPower(study)),
        ["fdr"] = new(InferenceStudies.FdrReplications, (study, _) => InferenceStudies.FalseDiscoveries(study)),
        ["rank-methods"] = new(RankStudies.Replications, (study, _) => RankStudies.LevelAndFdr(study)),
        ["moderated"] = new(ModeratedStudies.Replications, (study, _) => ModeratedStudies.LevelAndFdr(study)),
        ["hidden-feature"] = new(RankStudies.HiddenReplications, (study, _) => RankStudies.HiddenFeature(study)),
    };

    public static Command Create()
    {
        var name = new Argument<string>("NAME") { Description = $"One of {string.Join(", ", Studies.Keys)}; or {All}." };
        var replications = CommandLine.Count("--replications", "By default the paper's number.", 1, null);
        var file = new Option<string?>("--file")
        {
            Description = "For 'prostate': the data of Stamey et al., prostate.data.",
            HelpName = "FILE",
        };
        var output = new Option<string?>("--output")
        {
            Description = "Also saves the tables: in a folder as a .tsv for each, or else in one file of Markdown.",
            HelpName = "PATH",
        };
        var command = new Command("study", "Runs a simulation on the engine, and prints our figures, beside the paper's where it has them.")
        {
            name,
            replications,
            file,
            output,
        };
        command.SetAction(
            async (arguments, stopping) =>
            {
                var path = arguments.GetValue(output);
                CommandLine.Require(
                    path is null || Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))),
                    $"There is no folder for --output {path}."
                );
                var page = new StringBuilder("# Simulation tables\n\nWritten by `robust-screening study`.\n");
                foreach (
                    var key in Find(arguments.GetRequiredValue(name).ToLowerInvariant(), hasFile: arguments.GetValue(file) is not null)
                )
                {
                    var count = arguments.GetValue(replications) is > 0 and var given ? given : Studies[key].Replications;
                    var table = await Terminal.WithProgressAsync(key, report =>
                        Task.Run(() => Studies[key].Run(new Study(count, report, stopping), arguments.GetValue(file)))
                    );
                    var legend = $"{count:N0} replications. {table.Legend}";
                    Terminal.PrintTable(table.Header, table.Rows);
                    Console.WriteLine($"\n{legend}");
                    if (Directory.Exists(path))
                    {
                        var lines = table.Rows.Prepend(table.Header).Select(cells => string.Join('\t', cells));
                        await File.WriteAllLinesAsync(Path.Combine(path, $"{key}.tsv"), lines.Prepend($"# {legend}"), stopping);
                    }

                    page.Append(null, $"\n## {key}\n\n{legend}\n\n").AppendJoin("", Markdown(table));
                }

                await (
                    path is null || Directory.Exists(path) ? Task.CompletedTask : File.WriteAllTextAsync(path, page.ToString(), stopping)
                );
                return ExitCodes.Success;
            }
        );
        return command;
    }

    private static IEnumerable<string> Find(string asked, bool hasFile)
    {
        if (asked == All)
        {
            return Studies.Keys.Where(key => key != Prostate || hasFile);
        }

        // 'Example S1', 's1' and 'example-s1' are one table.
        var key = Studies.ContainsKey(asked)
            ? asked
            : $"example-{asked.Replace("example", "", StringComparison.Ordinal).Trim(' ', '-', '_')}";
        CommandLine.Require(Studies.ContainsKey(key), $"There is no study '{asked}'. One of {string.Join(", ", Studies.Keys)}; or {All}.");
        return [key];
    }

    private static IEnumerable<string> Markdown(StudyTable table) =>
        table
            .Rows.Prepend(Array.ConvertAll(table.Header, _ => "---"))
            .Prepend(table.Header)
            .Select(cells => $"| {string.Join(" | ", cells)} |\n");

    private sealed record Entry(int Replications, Func<Study, string?, StudyTable> Run);
}
