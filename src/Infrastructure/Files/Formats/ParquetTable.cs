using System.Globalization;
using System.Reflection;
using Parquet;
using Parquet.Schema;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Tables;
using Meta = Parquet.Meta;

namespace RobustScreening.Infrastructure.Files.Formats;

/// <summary>A flat Parquet file, read one column at a time so that a row group need not fit in memory.</summary>
internal sealed class ParquetTable : Table
{
    private readonly DataField[] fields;
    private readonly ParquetRowGroupReader[] groups;
    private readonly int rows;
    private readonly IndexRange? range;

    private ParquetTable(ParquetReader reader, DataField[] fields, IndexRange? range, ReadContext context)
        : base("parquet", [.. fields.Select(field => context.Keep(Clean(field.Name)))], context)
    {
        this.fields = fields;
        this.range = range;
        groups = [.. Enumerable.Range(0, reader.RowGroupCount).Select(reader.OpenRowGroupReader)];
        var total = groups.Sum(group => group.RowCount >= 0 ? (double)group.RowCount : throw FileRefusals.Damaged("Parquet"));
        if (total == 0 || fields.Length < 2)
        {
            throw FileRefusals.NoTable("The Parquet file has no rows, or only one column.");
        }

        if (total > context.MostColumns || fields.Length > context.MostColumns)
        {
            throw FileRefusals.TooManyFeatures(context.Limits);
        }

        if (total * fields.Length * sizeof(double) > context.Limits.FileBytes)
        {
            throw FileRefusals.TooManyBytes(context.Limits);
        }

        rows = (int)total;
    }

    public override IReadOnlyList<string> FirstNames(int most) => [.. Cells(0).Take(most).Select(Spell)];

    public override string RowWord => "Row";

    private ParquetBinary Binary { get; init; } = null!;

    private ParquetIntegers Integers { get; init; } = null!;

    public static Table Open(Stream stream, ReadContext context) => FileRefusals.Guard("Parquet", () =>
        {
            var reader = ParquetReader
                .CreateAsync(context.Own(stream), new ParquetOptions { TreatByteArrayAsString = true })
                .GetAwaiter()
                .GetResult();
            var binary = new ParquetBinary(reader.Metadata!.Schema);
            var integers = new ParquetIntegers(reader.Metadata);
            if (reader.Schema.Fields.FirstOrDefault(field => field is not DataField { IsArray: false }) is { } nested)
            {
                throw Signatures.Unsupported(
                    $"a Parquet file with the nested column {Wording.Quote(nested.Name)}",
                    "Flatten or drop that column."
                );
            }

            RefuseRunLengthBooleans(reader);

            // pandas writes its index last, and everyone else their IDs first.
            var index = PandasIndex.Of(reader.CustomMetadata);
            DataField[] stored =
            [
                .. reader.Schema.DataFields.OrderBy(field =>
                    index.Levels.Contains(field.Name) ? index.Levels.IndexOf(field.Name) : int.MaxValue
                ),
            ];
            var table = new ParquetTable(
                reader,
                [.. index.Range is { } range ? [new DataField<long>(range.Name)] : Array.Empty<DataField>(), .. stored],
                index.Range,
                context
            )
            {
                Binary = binary,
                Integers = integers,
            };
            var isIndexed = index.Range is not null || index.Levels.Contains(stored[0].Name);
            table.NameColumn = isIndexed && !ColumnNames.IsRowCounter(table.Header[0]) ? 0 : null;
            table.Annotations.UnionWith(Enumerable.Range(1, Math.Max(0, stored.Count(field => index.Levels.Contains(field.Name)) - 1)));
            return table;
        });

    public override Grid ReadBody(Layout? layout, IEnumerable<int> asText)
    {
        if (layout != Layout.SamplesInColumns && rows > Context.Limits.Samples)
        {
            throw FileRefusals.TooManySamples(Context.Limits);
        }

        var grid = new Grid(fields.Length, Context.Own(new MatrixFile(rows)), isStoredByColumn: true) { Rows = rows };
        var parser = ParserWith(DecimalMark ?? '.');
        for (var column = 0; column < fields.Length; column++)
        {
            var values = grid.Values.NextLine();
            var row = 0;
            foreach (var cell in Cells(column))
            {
                var kind = Parse(cell, parser, out values[row++]);
                grid.Kinds[column] |= kind;
                grid.Gaps[column] += kind == CellKind.Missing ? 1 : 0;
                if (kind == CellKind.Text)
                {
                    var tally = grid.Texts.GetValueOrDefault(column) ?? new TextTally(row, Context.Keep(Spell(cell)));
                    grid.Texts[column] = tally;
                    tally.Add(Spell(cell));
                }
            }
        }

        return grid;
    }

    public override void KeepText(Grid grid, IReadOnlyCollection<int> columns)
    {
        foreach (var column in columns.Where(column => !grid.Kept.ContainsKey(column)))
        {
            grid.Kept[column] = [.. Cells(column).Select(cell => Context.Keep(Spell(cell)))];
        }
    }

    // The library reads them all as false.
    private static void RefuseRunLengthBooleans(ParquetReader reader)
    {
        static bool IsRunLength(Meta.ColumnMetaData chunk) =>
            !chunk.Encodings.Contains(Meta.Encoding.PLAIN)
            || chunk.EncodingStats?.Exists(pages => pages.Encoding == Meta.Encoding.RLE) == true;

        var chunks = reader.Metadata!.RowGroups.SelectMany(group => group.Columns).Select(chunk => chunk.MetaData!);
        if (chunks.FirstOrDefault(chunk => chunk is { Type: Meta.Type.BOOLEAN, NumValues: > 0 } && IsRunLength(chunk)) is { } boolean)
        {
            throw Signatures.Unsupported(
                $"a Parquet file with run-length encoded booleans in the column {Wording.Quote(boolean.PathInSchema[^1])}",
                "Write it with data_page_version='1.0', or with that column as text or as 0 and 1."
            );
        }
    }

    private static CellKind Parse(object? cell, CellParser parser, out double value)
    {
        if (cell is not (double or float or decimal or long or int or short or sbyte or ulong or uint or ushort or byte))
        {
            return parser.Parse(Spell(cell), out value);
        }

        value = Convert.ToDouble(cell, CultureInfo.InvariantCulture);
        if (cell is float single && parser.IsMissing(single))
        {
            value = double.NaN;
        }

        return double.IsNaN(value) ? CellKind.Missing : parser.UnlessMissing(CellKind.Number, ref value);
    }

    private static string Clean(string text) => text.Replace("\0", "", StringComparison.Ordinal).Trim();

    private static string Spell(object? cell) =>
        cell switch
        {
            bool truth => truth ? "TRUE" : "FALSE",
            DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
            _ => Clean(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? ""),
        };

    private IEnumerable<object?> Cells(int column) =>
        range is not null && column == 0
            ? Enumerable.Range(0, rows).Select(row => (object?)(range.Start + (row * range.Step)))
            : groups.SelectMany(group =>
            {
                Context.Cancellation.ThrowIfCancellationRequested();
                return FileRefusals.Guard("Parquet", () => ReadAsync(group, fields[column]).GetAwaiter().GetResult());
            });

    private async Task<IEnumerable<object?>> ReadAsync(ParquetRowGroupReader group, DataField field)
    {
        if (group.GetMetadata(field)?.MetaData?.TotalUncompressedSize > Context.Limits.TextBytes)
        {
            throw FileRefusals.TooMuchText(Context.Limits);
        }

        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[group.RowCount];
            await group.ReadAsync(field, texts.AsMemory());
            return texts.Any(text => text?.Length > Context.Limits.CellBytes)
                ? throw FileRefusals.CellTooLong(1, Array.IndexOf(fields, field), Context.Limits)
                : texts;
        }

        var read = typeof(ParquetTable).GetMethod(nameof(ReadValuesAsync), BindingFlags.NonPublic | BindingFlags.Static)!;
        var cells = await (Task<IEnumerable<object?>>)read.MakeGenericMethod(field.ClrType).Invoke(null, [group, field])!;
        return field.ClrType == typeof(ReadOnlyMemory<byte>)
            ? cells.Select(cell => Binary.Decode(field.Name, (ReadOnlyMemory<byte>?)cell)).ToList()
            : Integers.Decode(field.Name, cells);
    }

    private static async Task<IEnumerable<object?>> ReadValuesAsync<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            await group.ReadAsync(field, optional.AsMemory());
            return optional.Select(value => (object?)value);
        }

        var values = new T[group.RowCount];
        await group.ReadAsync(field, values.AsMemory());
        return values.Select(value => (object?)value);
    }
}
