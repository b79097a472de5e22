using System.Globalization;
using System.Text.Json.Nodes;
using RobustScreening.Domain;
using Spectre.Console;

namespace RobustScreening.Api.Commands;

/// <summary>Tables go to standard output, and progress to standard error: bars on a terminal, plain lines elsewhere.</summary>
internal static class Terminal
{
    /// <summary>A name from a user's file must not steer the terminal.</summary>
    public static string Plain(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? '�' : letter));

    /// <summary>A line for each, with the flags that send it.</summary>
    /// <param name="areFlags">False for the options of an upload.</param>
    public static string Remedies(IReadOnlyList<Remedy>? remedies, bool areFlags = false) =>
        string.Concat(
            remedies?.Select(remedy =>
                $"\n  {remedy.Description} {string.Join(' ', remedy.Options.SelectMany(option => Flags(option, areFlags)))}"
            )
                ?? []
        );

    /// <summary>Quoted for a POSIX shell, where it needs that.</summary>
    public static string ShellWord(string word) =>
        word != "" && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "=-_.@:/".Contains(letter))
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    /// <summary>News and warnings go to standard error.</summary>
    public static void Tell(string news, IEnumerable<Warning> warnings) =>
        Console.Error.WriteLine(
            Plain(
                string.Join(
                    '\n',
                    warnings.Select(warning => $"warning: {warning.Message}{Remedies(warning.Remedies)}{Suggestion(warning)}").Prepend(news)
                )
            )
        );

    public static string Number(double? value, string format = "G3") => value?.ToString(format, CultureInfo.InvariantCulture) ?? "";

    /// <summary>Prints a table that is also valid Markdown.</summary>
    public static void PrintTable(IReadOnlyList<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        string[][] lines =
        [
            [.. header],
            .. rows.Select(row => row.Select(cell => Plain(cell).Replace('\n', ' ')).ToArray()),
        ];
        int[] widths = [.. header.Select((_, column) => lines.Max(line => line[column].Length))];
        void Print(IEnumerable<string> cells) =>
            Console.WriteLine($"| {string.Join(" | ", cells.Select((cell, column) => cell.PadRight(widths[column])))} |");
        Print(lines[0]);
        Print(widths.Select(width => new string('-', width)));
        Array.ForEach(lines[1..], Print);
    }

    /// <param name="work">Reports its progress from 0 to 1.</param>
    public static async Task<T> WithProgressAsync<T>(string title, Func<Action<double>, Task<T>> work)
    {
        if (!Console.IsErrorRedirected)
        {
            var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
            return await console
                .Progress()
                .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
                .StartAsync(async bars =>
                {
                    var bar = bars.AddTask(Markup.Escape(Plain(title)), maxValue: 1);
                    var result = await work(share => bar.Value = share);
                    bar.Value = 1;
                    return result;
                });
        }

        var printed = -1;
        var gate = new Lock();
        void Report(double share)
        {
            lock (gate)
            {
                if ((int)(4 * share) > printed)
                {
                    printed = (int)(4 * share);
                    Console.Error.WriteLine($"{Plain(title)}: {25 * printed}%");
                }
            }
        }

        Report(0);
        var outcome = await work(Report);
        Report(1);
        return outcome;
    }

    private static string Suggestion(Warning warning) =>
        warning.Suggestion is { Count: > 0 } fields ? $"\n  To follow it, {RequestFlags.Spell(fields)}" : "";

    private static IEnumerable<string> Flags(KeyValuePair<string, JsonNode?> option, bool isFlag)
    {
        string Spell(JsonNode? value) =>
            isFlag ? $"--{option.Key} {ShellWord($"{value}")}" : $"--option {ShellWord($"{option.Key}={value}")}";
        return option.Value switch
        {
            null => [$"(without --{(isFlag ? "" : "option ")}{option.Key})"],
            JsonArray values => values.Select(Spell),
            var value => [Spell(value)],
        };
    }
}
