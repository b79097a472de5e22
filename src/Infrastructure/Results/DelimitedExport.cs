using System.Buffers;
using System.Globalization;
using System.Text;
using RobustScreening.Engine.Results;

namespace RobustScreening.Infrastructure.Results;

/// <summary>Results as CSV or TSV, with numbers in the shortest form that reads back the same.</summary>
internal sealed class DelimitedExport(char delimiter)
{
    // Spelling numbers is most of a download's time, so a few stretches of rows are spelt at once.
    private const int RowsInAStretch = 1000;
    private const int StretchesAtOnce = 4;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create("\",;\t\r\n");

    private readonly ArrayBufferWriter<byte> buffer = new();

    public static async Task WriteAsync(
        Stream output,
        char delimiter,
        IReadOnlyList<ResultField> fields,
        IAsyncEnumerable<ResultRow> rows,
        CancellationToken cancellation
    )
    {
        var header = new DelimitedExport(delimiter);
        header.Write(string.Join(delimiter, fields.Select(field => AsText(field.Name))), '\n');
        var started = new Queue<Task<DelimitedExport>>([Task.FromResult(header)]);
        async Task<DelimitedExport> SendOldestAsync()
        {
            var done = await started.Dequeue();
            await output.WriteAsync(done.buffer.WrittenMemory, cancellation);
            done.buffer.ResetWrittenCount();
            return done;
        }

        await foreach (var stretch in rows.Chunk(RowsInAStretch).WithCancellation(cancellation))
        {
            var free = started.Count == StretchesAtOnce ? await SendOldestAsync() : new DelimitedExport(delimiter);
            started.Enqueue(Task.Run(() => free.Spell(fields, stretch), cancellation));
        }

        while (started.Count > 0)
        {
            await SendOldestAsync();
        }
    }

    /// <summary>A spreadsheet would run a name that starts like a formula; an apostrophe keeps it text.</summary>
    public static string Defuse(string name) =>
        name is ['=' or '+' or '-' or '@' or '\t' or '\r' or '＝' or '＋' or '－' or '＠', ..] ? $"'{name}" : name;

    private static string AsText(string name)
    {
        var text = Defuse(name);
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    private DelimitedExport Spell(IReadOnlyList<ResultField> fields, ResultRow[] rows)
    {
        foreach (var row in rows)
        {
            for (var k = 0; k < fields.Count; k++)
            {
                Write(fields[k], row, k < fields.Count - 1 ? delimiter : '\n');
            }
        }

        return this;
    }

    private void Write(ResultField field, ResultRow row, char end)
    {
        var number = field.Number?.Invoke(row) ?? double.NaN;
        if (double.IsNaN(number))
        {
            Write(AsText(field.Text?.Invoke(row) ?? ""), end);
        }
        else if (field.Kind == ColumnKind.Flag)
        {
            Write(number == 1 ? "true" : "false", end);
        }
        else if (field.Kind == ColumnKind.Count)
        {
            Write((int)number, end);
        }
        else
        {
            Write(number, end);
        }
    }

    private void Write<T>(T number, char end)
        where T : struct, IUtf8SpanFormattable
    {
        var room = buffer.GetSpan(32);
        number.TryFormat(room, out var length, default, CultureInfo.InvariantCulture);
        room[length] = (byte)end;
        buffer.Advance(length + 1);
    }

    private void Write(string text, char end)
    {
        var room = buffer.GetSpan((3 * text.Length) + 1);
        var length = Encoding.UTF8.GetBytes(text, room);
        room[length] = (byte)end;
        buffer.Advance(length + 1);
    }
}
