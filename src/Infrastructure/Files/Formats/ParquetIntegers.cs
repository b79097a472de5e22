using System.Globalization;
using Parquet.Meta;

namespace RobustScreening.Infrastructure.Files.Formats;

/// <summary>The library cannot undo delta encoding for integers that stand for something else, so they are read as the integers that they are stored as.</summary>
internal sealed class ParquetIntegers
{
    private readonly Dictionary<string, Func<long, object>> meanings = [];

    /// <param name="file">Its schema is changed, which must come before the library first looks at it.</param>
    public ParquetIntegers(FileMetaData file)
    {
        var chunks = file.RowGroups.SelectMany(group => group.Columns).Select(chunk => chunk.MetaData!);
        var packed = chunks
            .Where(chunk => chunk.Encodings.Contains(Parquet.Meta.Encoding.DELTA_BINARY_PACKED))
            .Select(chunk => chunk.PathInSchema[^1])
            .ToHashSet();
        foreach (var column in file.Schema.Where(column => packed.Contains(column.Name)))
        {
            if (MeaningOf(column) is { } meaning)
            {
                meanings[column.Name] = meaning;
                column.LogicalType = null;
                column.ConvertedType = null;
            }
        }
    }

    public IEnumerable<object?> Decode(string column, IEnumerable<object?> cells) =>
        meanings.TryGetValue(column, out var meaning)
            ? cells.Select(cell => cell is null ? null : meaning(Convert.ToInt64(cell, CultureInfo.InvariantCulture))).ToList()
            : cells;

    private static Func<long, object>? MeaningOf(SchemaElement column) =>
        column switch
        {
            { LogicalType.TIMESTAMP.Unit: { } unit } => count => DateTime.UnixEpoch + Duration(count, unit),
            { LogicalType.TIME.Unit: { } unit } => count => Duration(count, unit),
            { ConvertedType: ConvertedType.TIMESTAMP_MILLIS } => count => DateTime.UnixEpoch + TimeSpan.FromMilliseconds(count),
            { ConvertedType: ConvertedType.TIMESTAMP_MICROS } => count => DateTime.UnixEpoch + TimeSpan.FromMicroseconds(count),
            { ConvertedType: ConvertedType.DATE } or { LogicalType.DATE: not null } => days => DateTime.UnixEpoch.AddDays(days),
            { ConvertedType: ConvertedType.DECIMAL } => digits =>
                double.Parse($"{digits}e{-(column.Scale ?? 0)}", CultureInfo.InvariantCulture),
            { ConvertedType: ConvertedType.UINT_32 } => bits => (uint)bits,
            { ConvertedType: ConvertedType.UINT_64 } => bits => (ulong)bits,
            { ConvertedType: ConvertedType.INT_8 or ConvertedType.INT_16 or ConvertedType.UINT_8 or ConvertedType.UINT_16 } => number =>
                number,
            _ => null,
        };

    private static TimeSpan Duration(long count, TimeUnit unit) =>
        unit switch
        {
            { MILLIS: not null } => TimeSpan.FromMilliseconds(count),
            { MICROS: not null } => TimeSpan.FromMicroseconds(count),
            _ => TimeSpan.FromTicks(count / TimeSpan.NanosecondsPerTick),
        };
}
