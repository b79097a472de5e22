using RobustScreening.Api.Commands;

namespace RobustScreening.Benchmarks;

internal static class Report
{
    public static void Print(string title, string[] header, IEnumerable<string[]> rows)
    {
        Console.WriteLine($"\n{title}\n");
        Terminal.PrintTable(header, rows);
    }

    public static string Figure(double value, string unit = "") =>
        double.IsNaN(value) ? "skipped" : $"{value.ToString(value >= 100 ? "N0" : "G3", null)}{unit}";

    public static string Times(double ratio) => Figure(ratio, "×");

    public static string Time(double seconds) => seconds < 1 ? Figure(1000 * seconds, " ms") : Figure(seconds, " s");
}
