using System.Text.RegularExpressions;

namespace RobustScreening.Domain;

/// <summary>Users' names and values as they appear in messages.</summary>
internal static class Wording
{
    private const int Longest = 80;
    public const int Few = 5;

    public static string Quote(string text) =>
        $"'{string.Concat(text.EnumerateRunes().Take(Longest))}{(text.Length > Longest ? "…" : "")}'";

    public static string FirstFew(IReadOnlyCollection<string> names, int most = Few) => FirstFew(names, names.Count, most);

    /// <param name="count">Of all the names, of which these are the first.</param>
    public static string FirstFew(IEnumerable<string> names, long count, int most) =>
        string.Join(", ", names.Take(most).Select(Quote)) + (count > most ? $" and {count - most:N0} more" : "");

    /// <summary>Such as "age, sex and site".</summary>
    public static string And(IReadOnlyList<string> names) =>
        names.Count < 2 ? string.Concat(names) : $"{string.Join(", ", names.SkipLast(1))} and {names[^1]}";

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A sentence that offers the nearest name, or nothing where there are no names.</summary>
    public static string Suggest(string unknown, IEnumerable<string> names) =>
        Nearest(unknown, names) is { } nearest ? $" The nearest name is {Quote(nearest)}." : "";

    public static string? Nearest(string unknown, IEnumerable<string> names)
    {
        var wanted = unknown.AsSpan(0, Math.Min(unknown.Length, Longest));
        var best = (string?)null;
        var fewest = int.MaxValue;
        foreach (var name in names)
        {
            var candidate = name.AsSpan(0, Math.Min(name.Length, Longest));

            // A name that holds the whole of it is as near as two slips are.
            if (fewest > 2 && wanted.Length > 2 && candidate.Contains(wanted, StringComparison.OrdinalIgnoreCase))
            {
                best = name;
                fewest = 2;
            }

            if (Math.Abs(candidate.Length - wanted.Length) < fewest && Edits(wanted, candidate) is var edits && edits < fewest)
            {
                best = name;
                fewest = edits;
            }
        }

        return best;
    }

    // Levenshtein's distance, blind to letter case.
    private static int Edits(ReadOnlySpan<char> from, ReadOnlySpan<char> to)
    {
        Span<int> row = stackalloc int[to.Length + 1];
        for (var j = 0; j < row.Length; j++)
        {
            row[j] = j;
        }

        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j < row.Length; j++)
            {
                var replace = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(to[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replace, 1 + Math.Min(row[j], row[j - 1]));
            }
        }

        return row[^1];
    }

    /// <summary>A key under which names sort as people count them: c2 before c10.</summary>
    public static string CountingKey(string name) => Regex.Replace(name, "(?<![0-9.])[0-9]+", digits => digits.Value.PadLeft(20, '0'));
}
