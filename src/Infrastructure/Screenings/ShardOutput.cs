using System.Runtime.InteropServices;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>
/// A shard's output: the mark of format 2, the count of its pieces, where each ends, and the pieces. The first is what all
/// its tables have in common, and with any other after it makes a stored table; so one member's is read without the rest.
/// </summary>
internal static class ShardOutput
{
    public static byte[] ToBytes(ScoreTable[] tables)
    {
        var haveSameRows = tables.Length > 0 && tables.All(table => table.Indexes.AsSpan().SequenceEqual(tables[0].Indexes));
        Column[] common = haveSameRows
            ? [.. tables[0].Present.Where(column => tables.All(table => AreEqual(table, tables[0], column)))]
            : [];
        Column[] own = [.. tables.SelectMany(table => table.Present).Except(common)];
        var first = haveSameRows ? StoredTable.ToBytes(tables[0], 0, tables[0].Count, common) : [];
        var ownLength = tables.Sum(table =>
            (haveSameRows ? 0 : StoredTable.HeadLength(table.Count)) + StoredTable.ColumnsLength(table, 0, table.Count, own)
        );

        var output = GC.AllocateUninitializedArray<byte>(HeadLength(tables.Length) + first.Length + ownLength);
        StoredTable.Mark.CopyTo(output);
        var integers = MemoryMarshal.Cast<byte, int>(output.AsSpan(StoredTable.Mark.Length));
        integers[0] = 1 + tables.Length;
        using var stream = new MemoryStream(output) { Position = HeadLength(tables.Length) };
        stream.Write(first);
        integers[1] = (int)stream.Position;
        foreach (var (place, table) in tables.Index())
        {
            if (!haveSameRows)
            {
                StoredTable.WriteHead(stream, table.Indexes);
            }

            StoredTable.WriteColumns(stream, table, 0, table.Count, own);
            integers[2 + place] = (int)stream.Position;
        }

        return output;
    }

    /// <summary>Pieces that are no tables, each to be read by itself.</summary>
    public static byte[] ToBytes(byte[][] pieces)
    {
        var ends = new int[pieces.Length];
        for (var place = 0; place < ends.Length; place++)
        {
            ends[place] = (place == 0 ? HeadLength(pieces.Length - 1) : ends[place - 1]) + pieces[place].Length;
        }

        using var stream = new MemoryStream(ends[^1]);
        stream.Write([.. StoredTable.Mark, .. MemoryMarshal.AsBytes([pieces.Length, .. ends])]);
        Array.ForEach(pieces, piece => stream.Write(piece));
        return stream.GetBuffer();
    }

    public static int HeadLength(int tables) => StoredTable.Mark.Length + ((2 + tables) * sizeof(int));

    /// <summary>Where each piece starts, and the last ends; null for an output of format 1.</summary>
    public static int[]? Edges(byte[] head)
    {
        if (!head.AsSpan().StartsWith(StoredTable.Mark))
        {
            return null;
        }

        var integers = MemoryMarshal.Cast<byte, int>(head.AsSpan(StoredTable.Mark.Length));
        return [HeadLength(integers[0] - 1), .. integers.Slice(1, integers[0])];
    }

    private static bool AreEqual(ScoreTable a, ScoreTable b, Column column) =>
        a == b || (a.Has(column) && column.Bytes(a.Cells(column)).SequenceEqual(column.Bytes(b.Cells(column))));
}
