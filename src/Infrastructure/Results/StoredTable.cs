using System.Runtime.InteropServices;
using System.Text;
using RobustScreening.Engine.Results;

namespace RobustScreening.Infrastructure.Results;

/// <summary>
/// A table of scores as bytes, little-endian: the mark of format 2, the count of rows, their indexes, and then each column
/// that has cells, as its name, the length of its cells, and those; one cell stands for all where they are equal. Bytes
/// without the mark are format 1's.
/// </summary>
internal static class StoredTable
{
    /// <summary>As a double it is a NaN that no arithmetic makes, so no record of format 1 starts with it.</summary>
    public static ReadOnlySpan<byte> Mark => [(byte)'R', (byte)'S', 2, 0, 0, 0, 0xF4, 0x7F];

    public static byte[] ToBytes(ScoreTable table) => ToBytes(table, 0, table.Count, table.Present);

    public static byte[] ToBytes(ScoreTable table, int first, int count, IEnumerable<Column> columns)
    {
        var bytes = GC.AllocateUninitializedArray<byte>(HeadLength(count) + ColumnsLength(table, first, count, columns));
        using var stream = new MemoryStream(bytes);
        WriteHead(stream, table.Indexes.AsSpan(first, count));
        WriteColumns(stream, table, first, count, columns);
        return bytes;
    }

    public static int HeadLength(int rows) => Mark.Length + ((1 + rows) * sizeof(int));

    public static int ColumnsLength(ScoreTable table, int first, int count, IEnumerable<Column> columns) =>
        columns
            .Where(column => table.Has(column) && count > 0)
            .Sum(column => 1 + column.Name.Length + sizeof(int) + CellsOf(table, column, first, count).Length);

    public static void WriteHead(Stream stream, ReadOnlySpan<int> indexes)
    {
        stream.Write(Mark);
        stream.Write(MemoryMarshal.AsBytes([indexes.Length]));
        stream.Write(MemoryMarshal.AsBytes(indexes));
    }

    public static void WriteColumns(Stream stream, ScoreTable table, int first, int count, IEnumerable<Column> columns)
    {
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        foreach (var column in columns.Where(column => table.Has(column) && count > 0))
        {
            var cells = CellsOf(table, column, first, count);
            writer.Write(column.Name);
            writer.Write(cells.Length);
            stream.Write(cells);
        }
    }

    /// <param name="known">The columns that it may have.</param>
    public static ScoreTable Parse(byte[] bytes, IReadOnlyList<Column> known, int start = 0, int? length = null)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes, start, length ?? (bytes.Length - start)));
        if (!reader.ReadBytes(Mark.Length).AsSpan().SequenceEqual(Mark))
        {
            throw new InvalidDataException("A stored table is of an unknown format.");
        }

        var table = new ScoreTable(new int[reader.ReadInt32()]);
        reader.ReadExactly(MemoryMarshal.AsBytes(table.Indexes.AsSpan()));
        while (reader.BaseStream.Position < reader.BaseStream.Length)
        {
            var name = reader.ReadString();
            var column = known.Single(column => column.Name == name);
            var cells = column.Bytes(table.Cells(column));
            var filled = reader.ReadInt32();
            reader.ReadExactly(cells[..filled]);
            Repeat(cells, filled);
        }

        return table;
    }

    /// <summary>Fills the cells with their first bytes, over and over.</summary>
    public static void Repeat(Span<byte> cells, int filled)
    {
        for (; filled < cells.Length; filled *= 2)
        {
            cells[..Math.Min(filled, cells.Length - filled)].CopyTo(cells[filled..]);
        }
    }

    private static ReadOnlySpan<byte> CellsOf(ScoreTable table, Column column, int first, int count)
    {
        var all = column.Bytes(table.Cells(column));
        var width = all.Length / table.Count;
        var cells = all.Slice(first * width, count * width);
        return cells[width..].SequenceEqual(cells[..^width]) ? cells[..width] : cells;
    }
}
