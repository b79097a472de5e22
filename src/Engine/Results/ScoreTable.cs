using System.Numerics;
using System.Runtime.CompilerServices;
using RobustScreening.Engine.Data;

namespace RobustScreening.Engine.Results;

/// <summary>Named columns with a row for each of some features, or samples. A column takes no room until it is written to.</summary>
internal sealed class ScoreTable(int[] indexes)
{
    private (Column Column, Array Cells)[] slots = new (Column, Array)[Column.Declared];

    /// <summary>Each row's position in the dataset.</summary>
    public int[] Indexes { get; } = indexes;

    public int Count => Indexes.Length;

    public IEnumerable<Column> Present => slots.Select(slot => slot.Column).OfType<Column>();

    public static double? Defined(double value) => double.IsNaN(value) ? null : value;

    /// <summary>The tables' rows, one table after another.</summary>
    public static ScoreTable Join(IReadOnlyList<ScoreTable> tables)
    {
        var whole = new ScoreTable([.. tables.SelectMany(table => table.Indexes)]);
        var first = 0;
        foreach (var table in tables)
        {
            table.CopyTo(Sequence.Range(0, table.Count), whole, Sequence.Range(first, table.Count));
            first += table.Count;
        }

        return whole;
    }

    public bool Has(Column column) => Held(column) is not null;

    public T[] Of<T>(Column<T> column)
        where T : unmanaged, INumber<T> => Unsafe.As<T[]>(Cells(column));

    /// <summary>Empty where it has no such column.</summary>
    public ReadOnlySpan<T> Read<T>(Column<T> column)
        where T : unmanaged, INumber<T> => Unsafe.As<T[]?>(Held(column));

    public Array Cells(Column column) => Held(column) ?? Add(column);

    /// <summary>NaN where the cell lacks a value.</summary>
    public double NumberAt(Column column, int row) => Held(column) is { } cells ? column.NumberAt(cells, row) : double.NaN;

    public double? Find(Column column, int row) => Defined(NumberAt(column, row));

    public bool IsScored(int row) => Of(Columns.Status)[row] == (byte)FeatureStatus.Scored;

    public bool IsSet(Column<byte> flag, int row) => NumberAt(flag, row) == 1;

    /// <summary>Only a flag that holds is written, so that its column seldom takes room.</summary>
    public void Raise(Column<byte> flag, int row, bool holds)
    {
        if (holds)
        {
            Of(flag)[row] = 1;
        }
    }

    /// <summary>Writes a number, unless it is not finite.</summary>
    public void Set(Column<double> column, int row, double value)
    {
        if (double.IsFinite(value))
        {
            Of(column)[row] = value;
        }
    }

    public ScoreTable Take(int[] rows, IEnumerable<Column>? columns = null)
    {
        var taken = new ScoreTable(Array.ConvertAll(rows, row => Indexes[row]));
        CopyTo(rows, taken, Sequence.Range(0, rows.Length), columns);
        return taken;
    }

    /// <summary>A table with the same cells, which may gain columns of its own.</summary>
    public ScoreTable Share() => new(Indexes) { slots = [.. slots] };

    public ScoreTable Where(Func<int, bool> keepsRow) => Take([.. Enumerable.Range(0, Count).Where(keepsRow)]);

    public void CopyTo(ReadOnlySpan<int> rows, ScoreTable other, ReadOnlySpan<int> otherRows, IEnumerable<Column>? columns = null)
    {
        foreach (var column in columns?.Where(Has) ?? Present)
        {
            column.Copy(Cells(column), rows, other.Cells(column), otherRows);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Array? Held(Column column) => column.Slot < slots.Length ? slots[column.Slot].Cells : null;

    private Array Add(Column column)
    {
        if (column.Slot >= slots.Length)
        {
            Array.Resize(ref slots, Column.Declared);
        }

        slots[column.Slot] = (column, column.Create(Count));
        return slots[column.Slot].Cells;
    }
}
