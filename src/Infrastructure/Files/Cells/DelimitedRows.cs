using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RobustScreening.Domain;

namespace RobustScreening.Infrastructure.Files.Cells;

/// <summary>
/// Splits delimited text into cells. CSV libraries cap a row far below five million cells, have no limit for one cell,
/// and do not take runs of spaces as one delimiter, so this is written by hand.
/// </summary>
/// <param name="buffer">One to reuse, where thousands of files are read in turn.</param>
internal sealed class DelimitedRows(Stream stream, char delimiter, ReadContext context, byte[]? buffer = null) : Rows(context, buffer)
{
    private const int LongestRow = 1 << 28;
    private const int Incomplete = -1;

    // The search for a cell's end reads this far past the data.
    private const int Slack = 16;

    private readonly byte separator = (byte)delimiter;
    private readonly byte otherSeparator = delimiter == ' ' ? (byte)'\t' : (byte)delimiter;
    private readonly List<int> escaped = [];
    private int position,
        filled,
        lastRowLength,
        innerLines;
    private bool isAtEnd;

    public long BytesRead { get; private set; }

    /// <summary>Whether the file ends in this row, without a line end.</summary>
    public bool IsUnended => isAtEnd && position == filled && filled > 0 && Buffer[filled - 1] is not ((byte)'\n' or (byte)'\r');

    public override bool Read()
    {
        Context.Cancellation.ThrowIfCancellationRequested();
        Line += 1 + innerLines;
        if (!isAtEnd && filled - position <= lastRowLength + (lastRowLength / 4))
        {
            Refill();
        }

        int end;
        while ((end = SplitRow()) == Incomplete)
        {
            Refill();
        }

        lastRowLength = end - position;
        position = end;
        BytesRead += lastRowLength;
        escaped.ForEach(Unescape);
        return lastRowLength > 0;
    }

    public override void Dispose() => stream.Dispose();

    /// <returns>Where the next row starts.</returns>
    private int SplitRow()
    {
        Count = 0;
        innerLines = 0;
        escaped.Clear();
        var bytes = Buffer;
        var at = position;
        var isSpaced = separator == ' ';
        while (true)
        {
            at = isSpaced ? at : AddPlainCells(bytes, at);
            if (bytes[at] is (byte)' ' or (byte)'\t' or (byte)'"')
            {
                while (at < filled && (bytes[at] == ' ' || (isSpaced && bytes[at] == '\t')))
                {
                    at++;
                }
            }

            var end = bytes[at] == '"' ? AddQuoted(at) : at;
            if (end == at)
            {
                end = EndOfCell(bytes, at);
                if (!isSpaced || end > at || Count == 0)
                {
                    Add(at, end - at);
                }
            }

            if (end == Incomplete || (end >= filled - 2 && !isAtEnd))
            {
                return Incomplete;
            }

            if (bytes[end] is (byte)'\n' or (byte)'\r')
            {
                // A program that adds a return to a line end that has one already writes CR CR LF.
                return Math.Min(
                    filled,
                    end
                        + (
                            bytes.AsSpan(end, 3) switch
                            {
                                [13, 13, 10] when end + 2 < filled => 3,
                                [13, 10, _] => 2,
                                _ => 1,
                            }
                        )
                );
            }

            at = end + 1;
        }
    }

    /// <summary>Takes the cells that end before the next quote, space or line end, many for each look.</summary>
    /// <returns>Where the first cell that it left starts.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddPlainCells(byte[] bytes, int start)
    {
        for (var at = start; at < filled - (2 * Vector256<byte>.Count); at += Vector256<byte>.Count)
        {
            var chunk = Vector256.Create(bytes, at);
            var ends = Vector256.Equals(chunk, Vector256.Create(separator)).ExtractMostSignificantBits();
            var odd = Vector256.LessThanOrEqual(chunk, Vector256.Create((byte)'"')).ExtractMostSignificantBits() & ~ends;
            for (ends &= (odd - 1) & ~odd; ends != 0; ends &= ends - 1)
            {
                var end = at + (int)uint.TrailingZeroCount(ends);
                Add(start, end - start);
                start = end + 1;
            }

            if (odd != 0)
            {
                break;
            }
        }

        return start;
    }

    // The data always ends in a line feed that Refill put there.
    private int EndOfCell(byte[] bytes, int at)
    {
        for (; ; at += Vector128<byte>.Count)
        {
            var chunk = Vector128.Create(bytes, at);
            var stops =
                Vector128.Equals(chunk, Vector128.Create(separator))
                | Vector128.Equals(chunk, Vector128.Create(otherSeparator))
                | Vector128.Equals(chunk, Vector128.Create((byte)'\n'))
                | Vector128.Equals(chunk, Vector128.Create((byte)'\r'));
            if (stops.ExtractMostSignificantBits() is not 0 and var found)
            {
                return at + (int)uint.TrailingZeroCount(found);
            }
        }
    }

    /// <returns>The end of the cell; or its start, with nothing added, where the quote is only part of its text, as in <c>"5" floppy</c>.</returns>
    private int AddQuoted(int start)
    {
        var bytes = Buffer;
        var close = start;
        var hasEscapes = false;
        while (true)
        {
            var next = bytes.AsSpan(close + 1, filled - close - 1).IndexOf((byte)'"');
            if (next < 0)
            {
                if (filled - start > Context.Limits.CellBytes)
                {
                    throw FileRefusals.CellTooLong(Line, Count, Context.Limits);
                }

                return !isAtEnd
                    ? Incomplete
                    : throw RefusalException.Invalid(
                        "open-quote",
                        $"The quote that opens at line {Line}, column {Count + 1} is never closed. The file may be cut off; if not, remove the quote."
                    );
            }

            close += 1 + next;
            if (bytes[close + 1] != '"')
            {
                break;
            }

            close = close + 1;
            hasEscapes = true;
        }

        var end = close + 1;
        while (separator != ' ' && bytes[end] == ' ')
        {
            end++;
        }

        if (EndOfCell(bytes, end) != end)
        {
            return start;
        }

        if (hasEscapes)
        {
            escaped.Add(Count);
        }

        Add(start + 1, close - start - 1);
        innerLines += bytes.AsSpan(start, close - start).Count((byte)'\n');
        return end;
    }

    private void Unescape(int column)
    {
        var cell = Writable(column);
        var length = 0;
        for (var i = 0; i < cell.Length; i += cell[length - 1] == '"' ? 2 : 1)
        {
            cell[length++] = cell[i];
        }

        Shorten(column, length);
    }

    private void Refill()
    {
        var rest = Buffer.AsSpan(position, filled - position);
        if (rest.Length >= LongestRow)
        {
            throw RefusalException.TooLarge(
                "row-too-long",
                $"Line {Line} is over {LongestRow:N0} bytes long. Write the table with its features in rows."
            );
        }

        var wanted = (int)Math.Min(LongestRow + 1L, 3L * Math.Max(rest.Length, lastRowLength)) + Slack;
        Buffer = wanted > Buffer.Length ? new byte[Math.Min(LongestRow + 1L + Slack, wanted * 3L / 2)] : Buffer;
        rest.CopyTo(Buffer);
        var room = Buffer.AsSpan(rest.Length..^Slack);
        var count = stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
        position = 0;
        filled = rest.Length + count;
        isAtEnd = count < room.Length;
        Buffer[filled] = (byte)'\n';
    }
}
