using System.Buffers.Text;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Cells;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Matrices;

/// <summary>10x's three files: a matrix of features by cells, the features, and the barcodes.</summary>
internal static class MatrixMarket
{
    private const string Name = "Matrix Market";

    public static Matrix Read(Member file, List<Member> others, ReadContext context)
    {
        using var row = new DelimitedRows(file.Open(), ' ', context);
        var (rows, columns, declared, hasValues) = file.Naming(() => ReadHead(row));
        MatrixFormats.CheckShape(columns, rows, context);
        var (features, barcodes) = FindLists(others, rows, columns, context);
        var matrix = new SparseMatrix(barcodes.Count, features.Count, context);
        file.Naming(() => ReadCells(row, matrix, (rows, columns), declared, hasValues));

        string[] Column(int place) => [.. features.Select(cells => cells.ElementAtOrDefault(place) ?? "")];
        var width = features[0].Length;
        var table = CellRanger.Table(
            [.. barcodes.Select(cells => cells[0])],
            Column(Math.Min(1, width - 1)),
            width > 1 ? Column(0) : null,
            width > 2 ? Column(2) : null,
            matrix,
            context
        );
        return new Matrix("10x-mtx", Layout.SamplesInColumns, table)
        {
            Unused = NamedLists(others) is { } lists ? [.. others.Except(lists)] : [],
        };
    }

    private static (long Rows, long Columns, long Values, bool HasValues) ReadHead(DelimitedRows row)
    {
        row.Read();
        var banner = Array.ConvertAll(row.Texts(), word => word.ToLowerInvariant());
        if (banner is not [_, "matrix", "coordinate", "integer" or "real" or "double" or "pattern", "general"])
        {
            throw Signatures.Unsupported(
                $"a Matrix Market file of the kind {Quote(string.Join(' ', banner.Skip(1)))}",
                "Write it as a general coordinate matrix of integers or reals."
            );
        }

        while (row.Read() && (row.Filled(most: 1) == 0 || row[0] is [(byte)'%', ..])) { }

        return row.Count == 3
            ? (Whole(row, 0), Whole(row, 1), Whole(row, 2), banner[3] != "pattern")
            : throw FileRefusals.Inconsistent(Name, $"line {row.Line} is not the counts of rows, columns and values");
    }

    private static long ReadCells(DelimitedRows row, SparseMatrix matrix, (long Rows, long Columns) shape, long declared, bool hasValues)
    {
        var parser = new CellParser('.', []);
        var count = 0L;
        while (row.Read())
        {
            if (row.Count == 1 && row[0].IsEmpty)
            {
                continue;
            }

            var value = 1.0;
            if (row.Count != (hasValues ? 3 : 2) || (hasValues && parser.Parse(row, 2, out value) == CellKind.Text))
            {
                throw FileRefusals.Inconsistent(Name, $"line {row.Line} is not a row, a column and a value");
            }

            var feature = Whole(row, 0);
            var sample = Whole(row, 1);
            if (feature < 1 || feature > shape.Rows || sample < 1 || sample > shape.Columns)
            {
                throw FileRefusals.Inconsistent(
                    Name,
                    $"line {row.Line} has a value outside its {shape.Rows:N0} rows and {shape.Columns:N0} columns"
                );
            }

            matrix.Add(feature - 1, sample - 1, value);
            count++;
        }

        return count == declared
            ? count
            : throw FileRefusals.Inconsistent(Name, $"it announces {declared:N0} values and has {count:N0}, up to line {row.Line - 1}");
    }

    private static long Whole(Rows row, int column) =>
        Utf8Parser.TryParse(row[column], out long number, out var used) && used == row[column].Length
            ? number
            : throw FileRefusals.Inconsistent(Name, $"line {row.Line} has {Quote(row.Text(column))} where a whole number belongs");

    /// <summary>The features and the barcodes, where their names say which they are.</summary>
    private static List<Member>? NamedLists(List<Member> others) =>
        (others.FindAll(file => file.IsCalled("features") || file.IsCalled("genes")), others.FindAll(file => file.IsCalled("barcodes")))
            is ([var genes], [var cells])
        && genes != cells
            ? [genes, cells]
            : null;

    /// <summary>By their names or, where those say nothing, by their lengths and widths.</summary>
    private static (List<string[]> Features, List<string[]> Barcodes) FindLists(
        List<Member> others,
        long rows,
        long columns,
        ReadContext context
    )
    {
        var named = NamedLists(others);
        var lists = (named ?? others).Take(3).Select(file => (File: file, Lines: file.Naming(() => Lines(file, context)))).ToList();
        if (lists is not [var first, var second])
        {
            throw RefusalException.Invalid(
                "missing-file",
                "A Matrix Market file has no names. Send it with its features.tsv (or genes.tsv) and barcodes.tsv, each as a part 'file', or all in one zip."
            );
        }

        var isSwapped = named is null && (rows == columns ? second.Lines[0].Length > first.Lines[0].Length : second.Lines.Count == rows);
        var (features, barcodes) = isSwapped ? (second, first) : (first, second);
        return features.Lines.Count == rows && barcodes.Lines.Count == columns
            ? (features.Lines, barcodes.Lines)
            : throw FileRefusals.Inconsistent(
                "10x",
                $"the matrix has {rows:N0} rows and {columns:N0} columns, but there are {features.Lines.Count:N0} features in {Quote(features.File.Name)} and {barcodes.Lines.Count:N0} barcodes in {Quote(barcodes.File.Name)}"
            );
    }

    private static List<string[]> Lines(Member file, ReadContext context)
    {
        using var row = new DelimitedRows(Content.Of(file.Open, context).Open(), '\t', context);
        var lines = new List<string[]>();
        while (row.Read())
        {
            lines.AddRange(row.Filled(most: 1) > 0 ? [row.Texts()] : []);
            if (lines is [var first, .., var last] && last.Length < first.Length && last.Length < 3)
            {
                throw FileRefusals.Inconsistent(
                    "10x",
                    $"line {row.Line} has {Count(last.Length, "cell")}, and the first has {first.Length}"
                );
            }
        }

        return lines.Count > 0 ? lines : throw FileRefusals.Damaged("10x");
    }
}
