using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Moderated;

/// <summary>
/// An orthonormal basis of the weighted model on some of the units: a column for each block, then the untested
/// columns, then the tested. Its rows are multiplied by √w.
/// </summary>
/// <param name="roots">√w for every unit.</param>
internal sealed class UnitDesign(UnitModel model, double[] roots)
{
    // The share of its length that a column must keep beside those before it.
    private const double Redundant = 1e-9;

    private readonly int capacity = model.Units.Count;
    private readonly int[] units = new int[model.Units.Count];
    private readonly int[] blockStarts = new int[model.Units.Count + 1];
    private readonly int[] blockOfRow = new int[model.Units.Count];

    // The blocks share no row, so their columns lie in one.
    private readonly double[] blockColumn = new double[model.Units.Count];
    private readonly double[] cells = new double[model.Units.Count * (model.Untested.Length + model.Tested.Length)];
    private readonly double[] leverages = new double[model.Units.Count];
    private readonly double[] untestedLeverages = new double[model.Units.Count];
    private int blocks;

    public int Rows { get; private set; }

    /// <summary>Beside those of the blocks.</summary>
    public int Columns { get; private set; }

    public int UntestedColumns { get; private set; }

    public int Degrees => Rows - blocks - Columns;

    public bool[] KeepsTested { get; } = new bool[model.Tested.Length];

    /// <summary>What is left of the last tested column beside all the others.</summary>
    public double TestedLength { get; private set; }

    public ReadOnlySpan<int> Units => units.AsSpan(0, Rows);

    public ReadOnlySpan<double> Leverages => leverages.AsSpan(0, Rows);

    /// <summary>In the model without its tested columns.</summary>
    public ReadOnlySpan<double> UntestedLeverages => untestedLeverages.AsSpan(0, Rows);

    public ReadOnlySpan<double> Column(int column) => cells.AsSpan(column * capacity, Rows);

    /// <param name="kept">Ascending.</param>
    [MethodImpl(Lanes.Hot)]
    public void Fit(ReadOnlySpan<int> kept)
    {
        kept.CopyTo(units);
        Rows = kept.Length;
        Columns = 0;
        FitBlocks();
        foreach (var column in model.Untested)
        {
            TryAdd(column);
        }

        UntestedColumns = Columns;
        Leverages.CopyTo(untestedLeverages);
        for (var column = 0; column < model.Tested.Length; column++)
        {
            KeepsTested[column] = TryAdd(model.Tested[column]);
        }
    }

    /// <summary>
    /// Writes the weighted values of its units, with the blocks and all columns so far taken out, up to a count of
    /// them.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Residuals(ReadOnlySpan<double> byUnit, double centre, int columns, Span<double> into)
    {
        for (var row = 0; row < into.Length; row++)
        {
            into[row] = roots[units[row]] * (byUnit[units[row]] - centre);
        }

        Remove(into, columns);
    }

    /// <summary>One column of the hat matrix, QQᵀ.</summary>
    [MethodImpl(Lanes.Hot)]
    public void HatColumn(int of, Span<double> into)
    {
        into.Clear();
        for (var row = blockStarts[blockOfRow[of]]; row < blockStarts[blockOfRow[of] + 1]; row++)
        {
            into[row] = blockColumn[row] * blockColumn[of];
        }

        for (var column = 0; column < Columns; column++)
        {
            VectorMath.AddScaled(into, Column(column)[of], Column(column));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void FitBlocks()
    {
        blocks = 0;
        for (int start = 0, end; start < Rows; start = end)
        {
            var weight = 0.0;
            for (end = start; end < Rows && model.Blocks[units[end]] == model.Blocks[units[start]]; end++)
            {
                weight += roots[units[end]] * roots[units[end]];
            }

            var scale = 1 / Math.Sqrt(weight);
            for (var row = start; row < end; row++)
            {
                blockColumn[row] = roots[units[row]] * scale;
                leverages[row] = blockColumn[row] * blockColumn[row];
                blockOfRow[row] = blocks;
            }

            blockStarts[++blocks] = end;
        }
    }

    /// <summary>Gram–Schmidt, run twice.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool TryAdd(double[] column)
    {
        var candidate = cells.AsSpan(Columns * capacity, Rows);
        for (var row = 0; row < candidate.Length; row++)
        {
            candidate[row] = roots[units[row]] * column[units[row]];
        }

        var before = VectorMath.Dot(candidate, candidate);
        Remove(candidate, Columns);
        Remove(candidate, Columns);
        var after = VectorMath.Dot(candidate, candidate);
        if (!(after > Redundant * Redundant * before))
        {
            return false;
        }

        TestedLength = Math.Sqrt(after);
        for (var row = 0; row < candidate.Length; row++)
        {
            candidate[row] /= TestedLength;
            leverages[row] += candidate[row] * candidate[row];
        }

        Columns++;
        return true;
    }

    [MethodImpl(Lanes.Hot)]
    private void Remove(Span<double> values, int columns)
    {
        for (var block = 0; block < blocks; block++)
        {
            var along = 0.0;
            for (var row = blockStarts[block]; row < blockStarts[block + 1]; row++)
            {
                along += blockColumn[row] * values[row];
            }

            for (var row = blockStarts[block]; row < blockStarts[block + 1]; row++)
            {
                values[row] -= along * blockColumn[row];
            }
        }

        for (var column = 0; column < columns; column++)
        {
            VectorMath.AddScaled(values, -VectorMath.Dot(Column(column), values), Column(column));
        }
    }
}
