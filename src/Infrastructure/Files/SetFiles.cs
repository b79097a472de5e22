using System.Globalization;
using System.Text.RegularExpressions;
using RobustScreening.Domain;
using RobustScreening.Domain.Sets;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Tables;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files;

/// <summary>Reads a collection of sets: GMT, or a table with a line for each set and member.</summary>
internal static partial class SetFiles
{
    private const int MostSets = 200_000;

    public static (string Format, List<GeneSet> Sets) Read(UploadedFiles files, ReadContext context)
    {
        var lines = Lines(Archives.Only(Archives.Unpack(files.Tables, context)), context);
        var isPairs = lines.TrueForAll(line => line.Length <= 2);
        var sets = isPairs ? Pairs(lines, context) : Gmt(lines, context);
        if (sets.FindAll(set => set.Members.Length == 0) is [_, ..] empty && empty.Count < sets.Count)
        {
            context.Warn("empty-sets", $"These sets have no members, and were left out: {FirstFew(empty.ConvertAll(set => set.Name))}.");
        }

        sets.RemoveAll(set => set.Members.Length == 0);
        return sets.Count switch
        {
            0 => throw NoSets("The file holds no set with a member."),
            > MostSets => throw RefusalException.TooLarge(
                "too-many-sets",
                $"The file has {sets.Count:N0} sets, and {MostSets:N0} is the most. Split it."
            ),
            _ => (isPairs ? "pairs" : "gmt", sets),
        };
    }

    private static RefusalException NoSets(string why) =>
        RefusalException.Invalid(
            "no-sets",
            $"{why} Send a GMT file, whose lines are a name, a description and the members, with tabs between them; or a table of two columns, the set and the member."
        );

    /// <summary>Without the empty cells with which a spreadsheet pads them.</summary>
    private static List<string[]> Lines(Member file, ReadContext context)
    {
        var content = Content.Of(file.Open, context);
        var head = content.Kind == ContentKind.Text ? Content.Head(content.Open) : throw NoSets("The file is a workbook or Parquet.");
        using var row = new DelimitedRows(content.Open(), "\t,;".FirstOrDefault(mark => head.Contains((byte)mark), '\t'), context);
        var known = new Dictionary<string, string>();
        string Shared(string text) =>
            known.TryGetValue(text, out var same) ? same : known[text] = context.Keep(text.Replace('\t', ' ').ReplaceLineEndings(" "));
        var lines = new List<string[]>();
        var cells = 0L;
        while (row.Read())
        {
            string[] line = [.. Enumerable.Range(0, row.Count).Select(column => Shared(row.Text(column)))];
            line = line[..(Array.FindLastIndex(line, cell => cell != "") + 1)];
            if (line is ["", ..] && lines.Count > 0)
            {
                throw NoSets($"Line {row.Line} has members, and no name.");
            }

            lines.AddRange(line is [] or [['#', ..]] ? [] : [line]);
            cells +=
                16L * line.Length <= context.Limits.TextBytes - (16 * cells) ? line.Length : throw FileRefusals.TooMuchText(context.Limits);
        }

        return lines;
    }

    private static List<GeneSet> Pairs(List<string[]> lines, ReadContext context)
    {
        var hasHeader =
            lines is [[var first, var second], _, ..]
            && lines.Count(line => line[0] == first) == 1
            && (Heading().IsMatch(first) || ColumnNames.IsFeatureName(second));
        if (hasHeader && ColumnNames.IsFeatureName(lines[0][0]) && Heading().IsMatch(lines[0][1]))
        {
            context.Warn(
                "columns-swapped",
                $"By its header, the table has its members first ({Quote(lines[0][0])}) and its sets second, and it was read so."
            );
            lines = lines.ConvertAll(line => line.Length == 2 ? [line[1], line[0]] : line);
        }

        return
        [
            .. lines
                .Skip(hasHeader ? 1 : 0)
                .GroupBy(line => line[0])
                .Select(set => new GeneSet(set.Key, "", Members(set.SelectMany(line => line.Skip(1))))),
        ];
    }

    private static List<GeneSet> Gmt(List<string[]> lines, ReadContext context)
    {
        var members = lines.SelectMany(line => line.Skip(2)).ToHashSet();
        if (
            2 * members.Count(member => double.TryParse(member, CultureInfo.InvariantCulture, out var number) && !double.IsInteger(number))
            > members.Count
        )
        {
            throw NoSets($"The file is a table of numbers, such as {Quote(members.Last())}.");
        }

        if (
            lines.Count > 3
            && lines.TrueForAll(line => line.Length == lines[0].Length)
            && 2 * lines.DistinctBy(line => line[0]).Count() < lines.Count
        )
        {
            throw NoSets($"The file is a table of {lines[0].Length} columns, whose first repeats.");
        }

        var lacksDescriptions =
            2 * lines.Count(line => line.Length > 1 && line[1] is not ("" or "na" or "NA") && members.Contains(line[1])) > lines.Count;
        if (lacksDescriptions)
        {
            context.Warn(
                "no-descriptions",
                "The second cell of most lines is a member of other sets, so it was read as a member, and not as a description."
            );
        }

        var byName = lines.GroupBy(line => line[0]).ToList();
        if (byName.FindAll(same => same.Count() > 1) is [_, ..] repeated)
        {
            context.Warn(
                "repeated-sets",
                $"Some names head several lines, which were joined into one set: {FirstFew(repeated.ConvertAll(same => same.Key))}."
            );
        }

        return byName.ConvertAll(same => new GeneSet(
            same.Key,
            lacksDescriptions ? "" : same.First().ElementAtOrDefault(1) ?? "",
            Members(same.SelectMany(line => line.Skip(lacksDescriptions ? 1 : 2)))
        ));
    }

    /// <summary>Enrichr writes a weight after a comma.</summary>
    private static string[] Members(IEnumerable<string> cells) =>
        [.. cells.Select(cell => cell.Contains(',') ? Weight().Replace(cell, "") : cell).Where(member => member != "").Distinct()];

    [GeneratedRegex(@"\s*,\s*[-+]?[0-9.]+([eE][-+]?[0-9]+)?$")]
    private static partial Regex Weight();

    [GeneratedRegex("^(gs|gene.?set|set|term|pathway|category|source|go|ont)s?(.?(name|id))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Heading();
}
