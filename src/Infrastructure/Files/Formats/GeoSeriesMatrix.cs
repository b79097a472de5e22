using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Tables;

namespace RobustScreening.Infrastructure.Files.Formats;

/// <summary>GEO's series matrix: lines that describe the samples, then probes in rows between two markers.</summary>
internal static class GeoSeriesMatrix
{
    public static Table Open(Func<Rows> open, ReadContext context)
    {
        using var row = open();
        var described = new List<(long Line, string[] Cells)>();
        while (row.Read() && row.Text(0) != "!series_matrix_table_begin")
        {
            if (
                row.Text(0) is var tag
                && (
                    tag.StartsWith("!Sample_characteristics", StringComparison.Ordinal)
                    || tag is "!Sample_title" or "!Sample_source_name_ch1" or "!Sample_geo_accession"
                )
            )
            {
                described.Add((row.Line, row.Texts()));
            }
        }

        if (!row.Read() || row.Count < 2)
        {
            throw RefusalException.Invalid(
                "damaged-file",
                "The GEO file has no table after !series_matrix_table_begin. It is cut off, or the series keeps its values in supplementary files."
            );
        }

        var header = row.Texts();
        var table = new RowTable("geo-series-matrix", header, open, row.Line, context)
        {
            Delimiter = '\t',
            EndMarker = "!series_matrix_table_end",
            FixedLayout = Layout.SamplesInColumns,
            NameColumn = 0,
        };
        foreach (var (line, cells) in described)
        {
            // The descriptions belong to the samples by position, so they must line up with the table.
            if (cells.Length != header.Length || (cells[0] == "!Sample_geo_accession" && !cells.Skip(1).SequenceEqual(header.Skip(1))))
            {
                throw RefusalException.Invalid(
                    "ragged-row",
                    $"Line {line} does not list the same samples as the table's header on line {row.Line}. Download the file again."
                );
            }

            AddVariables(table, cells);
        }

        return table;
    }

    // A sample that lacks a characteristic has its later ones moved up a line, so each cell goes by its own key.
    private static void AddVariables(Table table, string[] cells)
    {
        var isCharacteristic = cells[0].StartsWith("!Sample_characteristics", StringComparison.Ordinal);
        var tag = cells[0]["!Sample_".Length..];
        for (var sample = 1; sample < cells.Length && tag != "geo_accession"; sample++)
        {
            var (key, value) =
                isCharacteristic && cells[sample].Split(':', 2, StringSplitOptions.TrimEntries) is [not "" and var named, var rest]
                    ? (named, rest)
                    : (tag, cells[sample]);
            if (value == "")
            {
                continue;
            }

            var name = key;
            for (var copy = 2; table.SampleAnnotations.Exists(known => known.Name == name && known.Cells[sample] != ""); copy++)
            {
                name = $"{key} ({copy})";
            }

            if (!table.SampleAnnotations.Exists(known => known.Name == name))
            {
                table.SampleAnnotations.Add((name, [.. cells.Select(_ => table.Context.Keep(""))]));
            }

            table.SampleAnnotations.Find(known => known.Name == name).Cells[sample] = value;
        }
    }
}
