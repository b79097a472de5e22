using System.Buffers;
using System.Globalization;
using System.IO.Pipelines;
using System.Text;
using RobustScreening.Engine;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Infrastructure.Exports;

/// <summary>Results as CSV or TSV, with numbers in the shortest form that reads back the same.</summary>
internal sealed class DelimitedExport(PipeWriter output, char delimiter)
{
    private const int FlushEvery = 1 << 16;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create("\",;\t\r\n");
    private static readonly string[] Statuses = [.. Enum.GetValues<FeatureStatus>().Select(status => Json.Name(status))];

    private readonly ArrayBufferWriter<byte> buffer = new(2 * FlushEvery);

    public static IReadOnlyList<string> Fields { get; } =
    [.. Json.Options.GetTypeInfo(typeof(ResultRow)).Properties.Select(property => property.Name)];

    public async Task WriteAsync(IAsyncEnumerable<ResultRow> rows, CancellationToken cancellation)
    {
        Write(string.Join(delimiter, Fields), '\n');
        await foreach (var row in rows.WithCancellation(cancellation))
        {
            Write(row);
            if (buffer.WrittenCount >= FlushEvery)
            {
                await output.WriteAsync(buffer.WrittenMemory, cancellation);
                buffer.ResetWrittenCount();
            }
        }

        await output.WriteAsync(buffer.WrittenMemory, cancellation);
    }

    /// <summary>A spreadsheet would run a name that starts like a formula; an apostrophe keeps it text.</summary>
    public static string AsText(string name)
    {
        var text = name is ['=' or '+' or '-' or '@' or '\t' or '\r' or '＝' or '＋' or '－' or '＠', ..] ? $"'{name}" : name;
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    private void Write(ResultRow row)
    {
        Write<int>(row.Rank);
        Write<int>(row.Index);
        Write(AsText(row.Feature), delimiter);
        Write(row.Utility);
        Write(row.Spearman);
        Write(row.PValue);
        Write(row.QValue);
        Write(row.Replicates);
        Write(
            row.AtFloor switch
            {
                null => "",
                true => "true",
                false => "false",
            },
            delimiter
        );
        Write(row.CriticalValue);
        Write(row.Selected ? "true" : "false", delimiter);
        Write<int>(row.Observed);
        Write(Statuses[(int)row.Status], '\n');
    }

    private void Write<T>(T? number)
        where T : struct, IUtf8SpanFormattable
    {
        var room = buffer.GetSpan(32);
        var length = 0;
        number?.TryFormat(room, out length, default, CultureInfo.InvariantCulture);
        room[length] = (byte)delimiter;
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
