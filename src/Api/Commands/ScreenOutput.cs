using RobustScreening.Api.Datasets;

namespace RobustScreening.Api.Commands;

/// <summary>What <c>screen</c> prints, whoever does its work.</summary>
internal static class ScreenOutput
{
    /// <summary>How many of a screening's results.</summary>
    public const int Shown = 10;

    public static void TellOf(DatasetView dataset)
    {
        var size = $"Read {dataset.Samples:N0} samples and {dataset.Features:N0} features ({dataset.Format}).";
        Terminal.Tell(string.Join(' ', dataset.Understood.Prepend(size)), dataset.Warnings);
    }

    public static void Print(IReadOnlyList<TopResult> rows, bool isBatch)
    {
        string[] header = [.. isBatch ? ["label"] : Array.Empty<string>(), "rank", "feature", "utility", "spearman", "p", "q", "effect"];
        var cells = rows.Select(row =>
            new[]
            {
                row.Label,
                $"{row.Rank}",
                row.Feature,
                Terminal.Number(row.Utility),
                Terminal.Number(row.Spearman, "+0.00;-0.00"),
                Terminal.Number(row.PValue),
                Terminal.Number(row.QValue),
                Terminal.Number(row.Effect),
            }.OfType<string>()
        );
        var lines = cells.Select(line => line.ToArray()).ToList();
        int[] filled =
        [
            .. Enumerable.Range(0, header.Length).Where(column => lines.Count == 0 || lines.Exists(line => line[column] != "")),
        ];
        Terminal.PrintTable(
            Array.ConvertAll(filled, column => header[column]),
            lines.Select(line => filled.Select(column => line[column]))
        );
    }
}
