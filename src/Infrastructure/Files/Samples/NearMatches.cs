using System.Text.RegularExpressions;
using RobustScreening.Domain;

namespace RobustScreening.Infrastructure.Files.Samples;

/// <summary>Recognises what programs do to IDs, in order to say so. It never joins them.</summary>
internal static partial class NearMatches
{
    private static readonly (Func<string, string> Undo, string Cause)[] Manglings =
    [
        (id => id.ToUpperInvariant(), "they differ in letter case"),
        (id => string.Concat(id.Where(letter => !char.IsWhiteSpace(letter))), "they differ in spaces"),
        (id => Zeros().Replace(id, ""), "leading zeros were lost, as they are when a spreadsheet takes IDs for numbers"),
        (id => id.EndsWith(".0", StringComparison.Ordinal) ? id[..^2] : id, "an ID was written as a decimal number"),
        (AsRName, "R rewrote the names, as it does unless given check.names = FALSE"),
        (id => FileName().Replace(id, ""), "one is the name of a file"),
        (
            id => Zeros().Replace(string.Concat(AsRName(id).Where(char.IsLetterOrDigit)).ToUpperInvariant(), ""),
            "they differ in punctuation, letter case or zeros"
        ),
    ];

    /// <summary>A pair that nearly matches, what happened to it and the remedy; null where there is none.</summary>
    public static string? Explain(IReadOnlyList<string> table, IReadOnlyList<string> sheet)
    {
        foreach (var (undo, cause) in Manglings)
        {
            var undone = sheet.Where(id => id != "").Take(10_000).DistinctBy(undo).ToDictionary(undo);
            if (table.Take(1_000).FirstOrDefault(id => undone.GetValueOrDefault(undo(id), id) != id) is { } near)
            {
                return $"{Wording.Quote(near)} in the table looks like {Wording.Quote(undone[undo(near)])} in the sheet: {cause}. Make the IDs the same in both files.";
            }
        }

        return null;
    }

    // R's make.names.
    private static string AsRName(string id) =>
        (id.Length > 0 && char.IsLetter(id[0]) ? "" : "X")
        + string.Concat(id.Select(letter => char.IsLetterOrDigit(letter) || letter == '_' ? letter : '.'));

    [GeneratedRegex("(?<![0-9])0+(?=[0-9])")]
    private static partial Regex Zeros();

    [GeneratedRegex(@"^.*[/\\]|(\.(sorted|bam|sam|cel|fastq|fq|raw|gz|txt))+$", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex FileName();
}
