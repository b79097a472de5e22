using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using RobustScreening.Engine.Results;

namespace RobustScreening.Infrastructure.Results;

/// <summary>
/// A page of results as bytes, little-endian, since PostgreSQL takes several times as long to write a byte as the engine does to
/// make it. It has the mark of format 3, the count of rows, their indexes, and then each column that has cells, as its name and
/// its cells. Cells are a <see cref="Form"/> and what that says; every bit of them comes back.
/// </summary>
internal static class PackedPage
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private enum Form : byte
    {
        Plain = 0,

        /// <summary>One cell for all.</summary>
        Equal = 1,

        /// <summary>32-bit integers, in 16 bits each.</summary>
        Small = 2,

        /// <summary>For 8-byte cells, a bit for each that differs from the one before, and then those. q-values are a staircase.</summary>
        Steps = 3,

        /// <summary>How many doubles each lies from the square of its 'spearman', in a signed byte. That column comes before.</summary>
        Squares = 4,

        /// <summary>For 8-byte cells, as <see cref="NarrowCells"/>. Neighbours in rank are alike in size.</summary>
        Narrow = 5,
    }

    public static ReadOnlySpan<byte> Mark => [(byte)'R', (byte)'S', 3, 0, 0, 0, 0xF4, 0x7F];

    public static void Write(IBufferWriter<byte> into, ScoreTable table, int first, int count, IEnumerable<Column> columns)
    {
        into.Write(Mark);
        into.Write(MemoryMarshal.AsBytes([count]));
        WriteCells(into, MemoryMarshal.AsBytes(table.Indexes.AsSpan(first, count)), sizeof(int));
        var hasRoots = false;
        foreach (var column in columns.Where(table.Has).OrderBy(column => column == Columns.Utility))
        {
            into.Write([(byte)column.Name.Length]);
            Encoding.ASCII.GetBytes(column.Name, into);
            hasRoots |= column == Columns.Spearman;
            if (column != Columns.Utility || !hasRoots || !TryWriteSquares(into, table, first, count))
            {
                var all = column.Bytes(table.Cells(column));
                var width = all.Length / table.Count;
                WriteCells(into, all.Slice(first * width, count * width), width);
            }
        }
    }

    /// <param name="known">The columns that it may have.</param>
    public static ScoreTable Parse(ReadOnlySpan<byte> bytes, IReadOnlyList<Column> known)
    {
        var table = new ScoreTable(new int[MemoryMarshal.Read<int>(bytes[Mark.Length..])]);
        bytes = ReadCells(bytes[(Mark.Length + sizeof(int))..], MemoryMarshal.AsBytes(table.Indexes.AsSpan()), table);
        while (!bytes.IsEmpty)
        {
            var name = Encoding.ASCII.GetString(bytes.Slice(1, bytes[0]));
            var column = known.Single(column => column.Name == name);
            bytes = ReadCells(bytes[(1 + name.Length)..], column.Bytes(table.Cells(column)), table);
        }

        return table;
    }

    private static void WriteCells(IBufferWriter<byte> into, ReadOnlySpan<byte> cells, int width)
    {
        if (cells[width..].SequenceEqual(cells[..^width]))
        {
            into.Write([(byte)Form.Equal]);
            into.Write(cells[..width]);
        }
        else if (!TryWriteShorter(into, cells, width))
        {
            into.Write([(byte)Form.Plain]);
            into.Write(cells);
        }
    }

    private static bool TryWriteShorter(IBufferWriter<byte> into, ReadOnlySpan<byte> cells, int width) =>
        width switch
        {
            sizeof(int) => TryWriteSmall(into, MemoryMarshal.Cast<byte, uint>(cells)),
            sizeof(long) => TryWriteSteps(into, MemoryMarshal.Cast<byte, long>(cells))
                || TryWriteNarrow(into, MemoryMarshal.Cast<byte, ulong>(cells)),
            _ => false,
        };

    private static bool TryWriteNarrow(IBufferWriter<byte> into, ReadOnlySpan<ulong> cells)
    {
        var room = into.GetSpan(1 + NarrowCells.MostBytes(cells.Length));
        room[0] = (byte)Form.Narrow;
        var length = NarrowCells.Write(cells, room[1..]);
        into.Advance(length == 0 ? 0 : 1 + length);
        return length > 0;
    }

    [MethodImpl(Hot)]
    private static bool TryWriteSmall(IBufferWriter<byte> into, ReadOnlySpan<uint> cells)
    {
        if (cells.ContainsAnyExceptInRange(0u, ushort.MaxValue))
        {
            return false;
        }

        into.Write([(byte)Form.Small]);
        var small = MemoryMarshal.Cast<byte, ushort>(into.GetSpan(cells.Length * sizeof(ushort)));
        for (var row = 0; row < cells.Length; row++)
        {
            small[row] = (ushort)cells[row];
        }

        into.Advance(cells.Length * sizeof(ushort));
        return true;
    }

    /// <summary>False, at once, where none of the first few cells repeats.</summary>
    [MethodImpl(Hot)]
    private static bool TryWriteSteps(IBufferWriter<byte> into, ReadOnlySpan<long> cells)
    {
        const int Glance = 16;
        var repeats = false;
        for (var row = 1; row < Math.Min(Glance, cells.Length); row++)
        {
            repeats |= cells[row] == cells[row - 1];
        }

        if (!repeats)
        {
            return false;
        }

        into.Write([(byte)Form.Steps]);
        var marksLength = (cells.Length + 7) / 8;
        var room = into.GetSpan(marksLength + (cells.Length * sizeof(long)));
        room[..marksLength].Clear();
        var steps = MemoryMarshal.Cast<byte, long>(room[marksLength..]);
        var count = 0;
        for (var row = 0; row < cells.Length; row++)
        {
            if (row == 0 || cells[row] != cells[row - 1])
            {
                room[row / 8] |= (byte)(1 << (row % 8));
                steps[count++] = cells[row];
            }
        }

        into.Advance(marksLength + (count * sizeof(long)));
        return true;
    }

    [MethodImpl(Hot)]
    private static bool TryWriteSquares(IBufferWriter<byte> into, ScoreTable table, int first, int count)
    {
        var utilities = table.Of(Columns.Utility).AsSpan(first, count);
        var roots = table.Of(Columns.Spearman).AsSpan(first, count);
        var room = into.GetSpan(1 + count);
        room[0] = (byte)Form.Squares;
        for (var row = 0; row < count; row++)
        {
            // The bits of a NaN's square differ between processors.
            var distance = BitConverter.DoubleToInt64Bits(utilities[row]) - SquareOf(roots[row]);
            if (distance != (sbyte)distance || double.IsNaN(roots[row]))
            {
                return false;
            }

            room[1 + row] = (byte)distance;
        }

        into.Advance(1 + count);
        return true;
    }

    private static long SquareOf(double root) => BitConverter.DoubleToInt64Bits(root * root);

    /// <returns>The bytes after them.</returns>
    private static ReadOnlySpan<byte> ReadCells(ReadOnlySpan<byte> bytes, Span<byte> cells, ScoreTable table)
    {
        var stored = bytes[1..];
        var length = (Form)bytes[0] switch
        {
            Form.Plain => ReadPlain(stored, cells),
            Form.Equal => ReadEqual(stored[..(cells.Length / table.Count)], cells),
            Form.Small => ReadSmall(MemoryMarshal.Cast<byte, ushort>(stored), MemoryMarshal.Cast<byte, uint>(cells)),
            Form.Steps => ReadSteps(stored, MemoryMarshal.Cast<byte, long>(cells)),
            Form.Narrow => NarrowCells.Read(stored, MemoryMarshal.Cast<byte, ulong>(cells)),
            Form.Squares => ReadSquares(stored, table.Of(Columns.Spearman), MemoryMarshal.Cast<byte, long>(cells)),
            _ => throw new InvalidDataException($"A page has a column of the unknown form {bytes[0]}."),
        };
        return stored[length..];
    }

    private static int ReadPlain(ReadOnlySpan<byte> stored, Span<byte> cells)
    {
        stored[..cells.Length].CopyTo(cells);
        return cells.Length;
    }

    private static int ReadEqual(ReadOnlySpan<byte> cell, Span<byte> cells)
    {
        cell.CopyTo(cells);
        StoredTable.Repeat(cells, cell.Length);
        return cell.Length;
    }

    private static int ReadSmall(ReadOnlySpan<ushort> small, Span<uint> cells)
    {
        for (var row = 0; row < cells.Length; row++)
        {
            cells[row] = small[row];
        }

        return cells.Length * sizeof(ushort);
    }

    private static int ReadSteps(ReadOnlySpan<byte> stored, Span<long> cells)
    {
        var marksLength = (cells.Length + 7) / 8;
        var steps = MemoryMarshal.Cast<byte, long>(stored[marksLength..]);
        var count = 0;
        for (var row = 0; row < cells.Length; row++)
        {
            count += (stored[row / 8] >> (row % 8)) & 1;
            cells[row] = steps[count - 1];
        }

        return marksLength + (count * sizeof(long));
    }

    private static int ReadSquares(ReadOnlySpan<byte> distances, double[] roots, Span<long> cells)
    {
        for (var row = 0; row < cells.Length; row++)
        {
            cells[row] = SquareOf(roots[row]) + (sbyte)distances[row];
        }

        return cells.Length;
    }
}
