using System.Buffers;
using System.Globalization;
using System.Text;
using RobustScreening.Engine.Results;

namespace RobustScreening.Infrastructure.Results;

/// <summary>Results as CSV or TSV, with numbers in the shortest form that reads back the same.</summary>
internal sealed class DelimitedExport(Stream output, char delimiter)
{
    private const int FlushEvery = 1 << 16;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create("\",;\t\r\n");

    private readonly ArrayBufferWriter<byte> buffer = new(2 * FlushEvery);

    public async Task WriteAsync(IReadOnlyList<ResultField> fields, IAsyncEnumerable<ResultRow> rows, CancellationToken cancellation)
    {
        Write(string.Join(delimiter, fields.Select(field => AsText(field.Name))), '\n');
        await foreach (var row in rows.WithCancellation(cancellation))
        {
            for (var k = 0; k < fields.Count; k++)
            {
                Write(fields[k], row, k < fields.Count - 1 ? delimiter : '\n');
            }

            if (buffer.WrittenCount >= FlushEvery)
            {
                await output.WriteAsync(buffer.WrittenMemory, cancellation);
                buffer.ResetWrittenCount();
            }
        }

        await output.WriteAsync(buffer.WrittenMemory, cancellation);
    }

    /// <summary>A spreadsheet would run a name that starts like a formula; an apostrophe keeps it text.</summary>
    public static string Defuse(string name) =>
        name is ['=' or '+' or '-' or '@' or '\t' or '\r' or '＝' or '＋' or '－' or '＠', ..] ? $"'{name}" : name;

    private static string AsText(string name)
    {
        var text = Defuse(name);
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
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
