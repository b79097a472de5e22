using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Results;

/// <summary>How a column's cells are shown.</summary>
internal enum ColumnKind
{
    Number,
    Count,
    Flag,

    /// <summary>A value of <see cref="Column.Words"/>.</summary>
    Word,
}

/// <summary>A named column of a <see cref="ScoreTable"/>. Its name is stored with its cells, so it must never change.</summary>
internal abstract class Column(string name, ColumnKind kind)
{
    private static int declared;

    public string Name { get; } = name;

    public ColumnKind Kind { get; } = kind;

    /// <summary>How many have been declared so far, by any stage or kind of result.</summary>
    public static int Declared => declared;

    /// <summary>Its place among a table's arrays.</summary>
    public int Slot { get; } = Interlocked.Increment(ref declared) - 1;

    /// <summary>For users. A column without one is a stage's own state, and is not among the results.</summary>
    public string? Description { get; init; }

    /// <summary>What the page calls it, if it is worth a place there.</summary>
    public string? Heading { get; init; }

    /// <summary>Whether every result has a value.</summary>
    public bool IsRequired { get; init; }

    /// <summary>The enum whose members a column of words counts.</summary>
    public Type? Words { get; init; }

    public static Column<double> Number(string name, string? description = null, string? heading = null) =>
        new(name, ColumnKind.Number, double.NaN) { Description = description, Heading = heading };

    public static Column<int> Count(string name, int missing, string? description = null, bool isRequired = false) =>
        new(name, ColumnKind.Count, missing) { Description = description, IsRequired = isRequired };

    public static Column<byte> Flag(string name, string? description = null, bool isRequired = false) =>
        new(name, ColumnKind.Flag, byte.MaxValue) { Description = description, IsRequired = isRequired };

    public static Column<byte> Word<TWords>(string name, string description, string? heading = null, bool isRequired = false) =>
        new(name, ColumnKind.Word, byte.MaxValue)
        {
            Description = description,
            Heading = heading,
            IsRequired = isRequired,
            Words = typeof(TWords),
        };

    /// <summary>The columns that a class declares as its static properties, in their order.</summary>
    public static IReadOnlyList<Column> DeclaredBy(Type owner) =>
        [
            .. owner
                .GetProperties()
                .Where(property => property.PropertyType.IsAssignableTo(typeof(Column)))
                .OrderBy(property => property.MetadataToken)
                .Select(property => (Column)property.GetValue(null)!),
        ];

    /// <summary>Cells that all lack a value.</summary>
    public abstract Array Create(int count);

    public abstract Span<byte> Bytes(Array cells);

    /// <summary>NaN where the cell lacks a value.</summary>
    public abstract double NumberAt(Array cells, int row);

    public abstract void Copy(Array from, ReadOnlySpan<int> fromRows, Array to, ReadOnlySpan<int> toRows);

    /// <summary>Copies every cell.</summary>
    public abstract void Scatter(Array from, Array to, ReadOnlySpan<int> toRows);
}

/// <param name="missing">What stands in a cell that lacks a value.</param>
internal sealed class Column<T>(string name, ColumnKind kind, T missing) : Column(name, kind)
    where T : unmanaged, INumber<T>
{
    [MethodImpl(Lanes.Hot)]
    public override Array Create(int count)
    {
        var cells = GC.AllocateUninitializedArray<T>(count);
        Array.Fill(cells, missing);
        return cells;
    }

    public override Span<byte> Bytes(Array cells) => MemoryMarshal.AsBytes(((T[])cells).AsSpan());

    [MethodImpl(Lanes.Hot)]
    public override double NumberAt(Array cells, int row)
    {
        var cell = ((T[])cells)[row];
        return cell == missing ? double.NaN : double.CreateTruncating(cell);
    }

    [MethodImpl(Lanes.Hot)]
    public override void Scatter(Array from, Array to, ReadOnlySpan<int> toRows)
    {
        var source = ((T[])from).AsSpan(0, toRows.Length);
        var target = (T[])to;
        var k = 0;
        for (; k <= toRows.Length - Lanes.ReadAhead; k += Lanes.ReadAhead)
        {
            var (a, b, c, d) = (toRows[k], toRows[k + 1], toRows[k + 2], toRows[k + 3]);
            (target[a], target[b], target[c], target[d]) = (source[k], source[k + 1], source[k + 2], source[k + 3]);
        }

        for (; k < toRows.Length; k++)
        {
            target[toRows[k]] = source[k];
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void Copy(Array from, ReadOnlySpan<int> fromRows, Array to, ReadOnlySpan<int> toRows)
    {
        var source = (T[])from;
        var target = (T[])to;
        for (var k = 0; k < fromRows.Length; k++)
        {
            target[toRows[k]] = source[fromRows[k]];
        }
    }
}
