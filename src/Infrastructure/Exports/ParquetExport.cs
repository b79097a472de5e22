using Parquet;
using Parquet.Schema;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Infrastructure.Exports;

/// <summary>Results as Parquet, sent one row group at a time.</summary>
internal static class ParquetExport
{
    private const int RowsPerGroup = 50_000;

    private static readonly (DataField Field, Func<ParquetRowGroupWriter, ResultRow[], Task> Write)[] Columns =
    [
        Required("rank", row => row.Rank),
        Required("index", row => row.Index),
        Text("feature", row => row.Feature),
        Optional("utility", row => row.Utility),
        Optional("spearman", row => row.Spearman),
        Optional("pValue", row => row.PValue),
        Optional("qValue", row => row.QValue),
        Optional("replicates", row => row.Replicates),
        Optional("atFloor", row => row.AtFloor),
        Optional("criticalValue", row => row.CriticalValue),
        Required("selected", row => row.Selected),
        Required("observed", row => row.Observed),
        Text("status", row => Json.Name(row.Status)),
    ];

    /// <param name="output">Must allow synchronous writes, which the library makes.</param>
    public static async Task WriteAsync(Stream output, IAsyncEnumerable<ResultRow> rows, CancellationToken cancellation)
    {
        // Disposing writes the footer, which a download that broke off must not get.
        var writer = await ParquetWriter.CreateAsync(
            new ParquetSchema(Columns.Select(column => column.Field)),
            output,
            cancellationToken: cancellation
        );
        await foreach (var chunk in rows.Chunk(RowsPerGroup).WithCancellation(cancellation))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (_, write) in Columns)
            {
                await write(group, chunk);
            }
        }

        await writer.DisposeAsync();
    }

    private static (DataField, Func<ParquetRowGroupWriter, ResultRow[], Task>) Required<T>(string name, Converter<ResultRow, T> value)
        where T : struct
    {
        var field = new DataField<T>(name);
        return (field, (group, rows) => group.WriteAsync(field, new ReadOnlyMemory<T>(Array.ConvertAll(rows, value))));
    }

    private static (DataField, Func<ParquetRowGroupWriter, ResultRow[], Task>) Optional<T>(string name, Converter<ResultRow, T?> value)
        where T : struct
    {
        var field = new DataField<T?>(name);
        return (field, (group, rows) => group.WriteAsync(field, new ReadOnlyMemory<T?>(Array.ConvertAll(rows, value))));
    }

    private static (DataField, Func<ParquetRowGroupWriter, ResultRow[], Task>) Text(string name, Converter<ResultRow, string> value)
    {
        var field = new DataField<string>(name);
        return (field, (group, rows) => group.WriteAsync(field, Array.ConvertAll(rows, value)));
    }
}
