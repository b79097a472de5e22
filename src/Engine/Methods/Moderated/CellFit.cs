using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Moderated;

/// <summary>A fit to some of a feature's cells.</summary>
/// <param name="Explained">The sum of squares that the tested columns explain beyond the others.</param>
/// <param name="Coefficient">Where one column is tested, its coefficient.</param>
/// <param name="Unscaled">That coefficient's variance, for a residual variance of 1.</param>
internal readonly record struct Reading(double Rss, int Degrees, double Explained, double Coefficient, double Unscaled)
{
    public double Share { get; init; } = 1;

    /// <summary>The row of the first reading that this one lacks; −1 for the first itself.</summary>
    public int Without { get; init; } = -1;
}

/// <summary>
/// Weighted least squares of one feature, and what it would be without any one cell. An instance serves one
/// thread.
/// </summary>
internal sealed class CellFit(int capacity)
{
    private readonly double[] residuals = new double[capacity];
    private readonly double[] untestedResiduals = new double[capacity];
    private readonly double[] hat = new double[capacity];

    public UnitDesign Design { get; private set; } = null!;

    public Reading Whole { get; private set; }

    public ReadOnlySpan<double> Residuals => residuals.AsSpan(0, Design.Rows);

    /// <param name="level">Taken off first, so that a large mean costs no digits.</param>
    [MethodImpl(Lanes.Hot)]
    public void Fit(UnitDesign design, ReadOnlySpan<double> byUnit, double level)
    {
        Design = design;
        var left = residuals.AsSpan(0, design.Rows);
        design.Residuals(byUnit, level, design.UntestedColumns, left);
        left.CopyTo(untestedResiduals);
        var explained = 0.0;
        var along = 0.0;
        for (var column = design.UntestedColumns; column < design.Columns; column++)
        {
            along = VectorMath.Dot(design.Column(column), left);
            VectorMath.AddScaled(left, -along, design.Column(column));
            explained += along * along;
        }

        var length = design.TestedLength;
        Whole = new Reading(VectorMath.Dot(left, left), design.Degrees, explained, along / length, 1 / (length * length));
    }

    /// <summary>By the rank-one update. The row's leverage must be below 1.</summary>
    [MethodImpl(Lanes.Hot)]
    public Reading Without(int row)
    {
        var free = 1 - Design.Leverages[row];
        var lost = residuals[row] * residuals[row] / free;
        var pull = Design.Column(Design.Columns - 1)[row] / Design.TestedLength;
        var coefficient = Whole.Coefficient - (pull * residuals[row] / free);
        var unscaled = Whole.Unscaled + (pull * pull / free);
        var lostUntested = untestedResiduals[row] * untestedResiduals[row] / (1 - Design.UntestedLeverages[row]);

        // The first form has no difference of sums in it, and keeps its digits beside a huge cell.
        var explained =
            Design.Columns - Design.UntestedColumns == 1
                ? coefficient * coefficient / unscaled
                : Math.Max(0, Whole.Explained + lost - lostUntested);
        return new Reading(Math.Max(0, Whole.Rss - lost), Whole.Degrees - 1, explained, coefficient, unscaled) { Without = row };
    }

    /// <summary>The residuals and leverages without a row, which itself gets 0 and 1.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Without(int row, Span<double> newResiduals, Span<double> newLeverages)
    {
        var leverages = Design.Leverages;
        var column = hat.AsSpan(0, leverages.Length);
        Design.HatColumn(row, column);
        var inverseFree = 1 / (1 - leverages[row]);
        var shift = residuals[row] * inverseFree;
        for (var other = 0; other < column.Length; other++)
        {
            newResiduals[other] = residuals[other] + (column[other] * shift);
            newLeverages[other] = leverages[other] + (column[other] * column[other] * inverseFree);
        }

        newResiduals[row] = 0;
        newLeverages[row] = 1;
    }
}
