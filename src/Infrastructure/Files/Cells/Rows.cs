using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using RobustScreening.Domain;

namespace RobustScreening.Infrastructure.Files.Cells;

/// <summary>A table, one row at a time. Cells stay bytes until someone wants them as text.</summary>
internal abstract class Rows(ReadContext context, byte[]? buffer = null) : IDisposable
{
    public const int UsualBuffer = 1 << 18;

    private readonly Encoding codePage = CodePages.Find(context.Options.Encoding);

    private (int Start, int Length)[] cells = new (int, int)[256];

    public int Count { get; protected set; }

    /// <summary>The line on which the row starts, from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>Where the format has typed cells: each one's number, or NaN where it is not of a numeric type.</summary>
    public double[]? Numbers { get; protected set; }

    /// <summary>In bytes. A format may lift the limit, where it has long cells that are never kept.</summary>
    public int LongestCell { get; init; } = context.Limits.CellBytes;

    public bool IsComment => Count > 0 && this[0] is [(byte)'#' or (byte)'!', ..] or [(byte)'/', (byte)'/', ..];

    protected ReadContext Context { get; } = context;

    protected byte[] Buffer { get; set; } = buffer ?? new byte[UsualBuffer];

    public ReadOnlySpan<byte> this[int column] => Buffer.AsSpan(cells[column].Start, cells[column].Length);

    /// <summary>The cell and all that follows it in memory.</summary>
    public ReadOnlySpan<byte> From(int column, out int length)
    {
        (var start, length) = cells[column];
        return Buffer.AsSpan(start);
    }

    /// <summary>Where each cell lies in <see cref="Bytes"/>.</summary>
    public ReadOnlySpan<(int Start, int Length)> Places => cells.AsSpan(0, Count);

    public ReadOnlySpan<byte> Bytes => Buffer;

    public abstract bool Read();

    public abstract void Dispose();

    /// <summary>The number of cells that are not empty, counted up to a limit.</summary>
    public int Filled(int most = int.MaxValue)
    {
        var filled = 0;
        for (var column = 0; column < Count && filled < most; column++)
        {
            filled += Trim(this[column]).IsEmpty ? 0 : 1;
        }

        return filled;
    }

    /// <summary>The cell, trimmed; empty past the end of the row.</summary>
    public string Text(int column)
    {
        var bytes = column < Count ? this[column] : [];
        if (bytes.Contains((byte)0))
        {
            throw RefusalException.Invalid(
                "damaged-file",
                $"Line {Line}, column {column + 1} holds a zero byte, so the file is damaged or not text. Export it again."
            );
        }

        // Text in a code page is all but never valid UTF-8 by chance, so each cell can speak for itself.
        var isUtf8 = Utf8.IsValid(bytes);
        if (!isUtf8)
        {
            Context.Encoding = codePage.WebName;
            Context.Used.Note("encoding");
            Context.NotUtf8 ??= bytes.ToArray();
        }

        var text = (isUtf8 ? Encoding.UTF8 : codePage).GetString(bytes).Trim();
        return text.AsSpan().ContainsAny('\uFEFF', '\u200B') ? text.Trim('\uFEFF', '\u200B').Trim() : text;
    }

    public string FirstText() => Enumerable.Range(0, Count).Select(Text).FirstOrDefault(text => text != "", "");

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(column => Context.Keep(Text(column)))];

    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell) =>
        cell is [> (byte)' ', .., > (byte)' '] ? cell : cell[Ascii.Trim(cell)];

    /// <summary>Becomes a copy of another's current row, whose cells lie in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void CopyFrom(Rows row)
    {
        (Count, Line) = (row.Count, row.Line);
        var first = row.cells[0].Start;
        var length = row.cells[Count - 1].Start + row.cells[Count - 1].Length - first;
        Buffer = Buffer.Length >= length + ShortNumbers.Reach ? Buffer : new byte[length + (length / 8) + ShortNumbers.Reach];
        cells = cells.Length >= Count ? cells : new (int, int)[Count];
        row.Buffer.AsSpan(first, length).CopyTo(Buffer);
        var from = row.cells.AsSpan(0, Count);
        var to = cells.AsSpan(0, from.Length);
        for (var column = 0; column < from.Length; column++)
        {
            to[column] = (from[column].Start - first, from[column].Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Add(int start, int length)
    {
        if (length > LongestCell)
        {
            throw FileRefusals.CellTooLong(Line, Count, Context.Limits);
        }

        if (Count == cells.Length)
        {
            Grow();
        }

        cells[Count++] = (start, length);
    }

    protected Span<byte> Writable(int column) => Buffer.AsSpan(cells[column].Start, cells[column].Length);

    protected void Shorten(int column, int length) => cells[column].Length = length;

    private void Grow()
    {
        if (Count >= Context.MostColumns)
        {
            throw FileRefusals.TooManyFeatures(Context.Limits);
        }

        Array.Resize(ref cells, Math.Min(2 * Count, Context.MostColumns));
    }
}
