using System.Text;
using System.Text.RegularExpressions;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Cells;

namespace RobustScreening.Infrastructure.Files.Formats;

/// <summary>GSEA's class file. It has no IDs, so it alone is joined by position.</summary>
internal static partial class Cls
{
    private const string Name = "class";

    /// <summary>The file's variables; null where it is no CLS file.</summary>
    public static List<Variable>? TryRead(Content content, ReadContext context)
    {
        if (content.Kind != ContentKind.Text || !Start().IsMatch(Encoding.Latin1.GetString(Content.Head(content.Open))))
        {
            return null;
        }

        var lines = new List<string[]>();
        using (var row = new DelimitedRows(content.Open(), ' ', context))
        {
            while (row.Read())
            {
                lines.AddRange(row.Filled(most: 1) > 0 ? [row.Texts()] : []);
            }
        }

        return lines is [["#numeric"], ..]
            ? ReadNumeric(lines[1..])
            : [ReadClasses(lines.Count >= 3 ? lines : throw FileRefusals.Damaged("CLS"))];
    }

    private static List<Variable> ReadNumeric(List<string[]> lines)
    {
        var parser = new CellParser('.', []);
        double Number(string text) =>
            parser.Parse(text, out var value) != CellKind.Text
                ? value
                : throw RefusalException.Invalid(
                    "text-in-numbers",
                    $"The CLS file is numeric, but holds {Wording.Quote(text)}. Write a missing value as NA."
                );
        return lines.Count == 0 || lines.Count % 2 != 0
            ? throw FileRefusals.Damaged("CLS")
            :
            [
                .. lines
                    .Chunk(2)
                    .Select(pair => new Variable(
                        lines.Count == 2 ? Name : string.Join(' ', pair[0]).TrimStart('#', ' '),
                        [.. pair[1].Select(Number)],
                        null
                    )),
            ];
    }

    private static Variable ReadClasses(List<string[]> lines)
    {
        string[] names = string.Join(' ', lines[1]).TrimStart('#').Split(' ', StringSplitOptions.RemoveEmptyEntries),
            labels = [.. lines.Skip(2).SelectMany(line => line)];
        string[] used = [.. labels.Distinct()];
        if (lines[0][0] != $"{labels.Length}" || used.Length > names.Length)
        {
            throw RefusalException.Invalid(
                "wrong-count",
                $"The CLS file announces {lines[0][0]} samples and names {names.Length} classes, "
                    + $"but has {labels.Length} labels of {used.Length} kinds. Correct its first two lines."
            );
        }

        if (used.All(names.Contains))
        {
            return new Variable(Name, null, labels);
        }

        // GenePattern reads a code as a place in the list of names; GSEA gives the names out in order of appearance.
        var areCodes = used.All(label => int.TryParse(label, out var code) && code >= 0 && code < names.Length);
        return areCodes && used.Where((label, place) => label != $"{place}").Any()
            ? throw RefusalException.Invalid(
                "ambiguous-classes",
                $"The CLS file's codes first appear as {Wording.FirstFew(used)}, so programs disagree on which is {Wording.Quote(names[0])}. "
                    + "Write the names of the classes in place of the codes."
            )
            : new Variable(Name, null, [.. labels.Select(label => names[Array.IndexOf(used, label)])]);
    }

    [GeneratedRegex(@"^\s*(#numeric\s|[0-9]+[ \t]+[0-9]+[ \t]+1\s+#)")]
    private static partial Regex Start();
}
