using System.Text.RegularExpressions;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Tables;

namespace RobustScreening.Infrastructure.Files.Formats;

/// <summary>GCT 1.2 and 1.3: a version, the counts, then features in rows. 1.3 adds annotations on both axes.</summary>
internal static partial class Gct
{
    // The Connectivity Map's code for a missing annotation.
    private const string MissingAnnotation = "-666";

    public static bool IsStart(string head) => Version().IsMatch(head);

    public static Table Open(Func<Rows> open, char delimiter, ReadContext context)
    {
        using var row = open();
        string[] Next()
        {
            while (row.Read())
            {
                if (row.Filled(most: 1) > 0)
                {
                    return row.Texts();
                }
            }

            throw FileRefusals.Damaged("GCT");
        }

        Next();
        var counts = string.Join(' ', Next())
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(text => int.TryParse(text, out var count) ? count : -1)
            .ToArray();
        var (features, samples, annotationColumns, annotationRows) = counts switch
        {
            [>= 0, >= 0] => (counts[0], counts[1], 1, 0),
            [>= 0, >= 0, >= 0, >= 0] => (counts[0], counts[1], counts[2], counts[3]),
            _ => throw RefusalException.Invalid(
                "wrong-count",
                $"Line {row.Line} of a GCT file must hold the counts of rows and samples, and in version 1.3 those of their annotations."
            ),
        };

        var header = Next();
        header = header[..(Array.FindLastIndex(header, name => name != "") + 1)];
        if (header.Length != 1L + annotationColumns + samples)
        {
            throw RefusalException.Invalid(
                "wrong-count",
                $"The GCT file says that it has {samples} samples, but its header on line {row.Line} names {header.Length - 1L - annotationColumns}. "
                    + "Correct the count on line 2."
            );
        }

        var annotations = new List<(string, string[])>();
        while (annotations.Count < annotationRows)
        {
            var cells = Next();
            annotations.Add(
                (
                    cells[0],
                    cells.Length >= header.Length
                        ? Array.ConvertAll(cells, cell => cell == MissingAnnotation ? "" : cell)
                        : throw RefusalException.Invalid(
                            "ragged-row",
                            $"Line {row.Line} has {cells.Length} cells, but the header has {header.Length}. Give every sample a value, or NA."
                        )
                )
            );
        }

        var table = new RowTable("gct", header, open, row.Line, context)
        {
            Delimiter = delimiter,
            PromisedRows = features,
            FixedLayout = Layout.SamplesInColumns,
            NameColumn = 0,
        };
        table.Annotations.UnionWith(Enumerable.Range(1, annotationColumns));
        table.SampleAnnotations.AddRange(annotations);
        return table;
    }

    [GeneratedRegex("^#1\\.[23]\"?[\\s,;]")]
    private static partial Regex Version();
}
