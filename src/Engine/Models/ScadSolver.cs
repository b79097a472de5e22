using RobustScreening.Engine.Vectors;

namespace RobustScreening.Engine.Models;

/// <summary>RSS / 2n + Σ SCAD(‖βⱼ‖) at λ√(the group's size), with a = 3.7. With one column in each group it is the linear SCAD model.</summary>
internal sealed class ScadSolver : PathSolver
{
    private const double A = 3.7;

    private readonly double[] target;

    public ScadSolver(GroupedDesign design, double[] response)
        : base(design)
    {
        (Intercept, Residuals, target) = (response.Average(), [.. response], new double[design.Groups.Max(group => group.Length)]);
        VectorMath.Rescale(Residuals, Intercept);
        Tolerance = 1e-7 * Math.Sqrt(Loss / response.Length);
        Update(0, 0);
    }

    public override double Loss => VectorMath.Dot(Residuals, Residuals);

    protected override double[] Residuals { get; }

    protected override double Tolerance { get; }

    protected override double Update(int group, double penalty)
    {
        var (columns, coefficients, squares, largest) = (Groups[group], Coefficients[group], 0.0, 0.0);
        for (var k = 0; k < columns.Length; k++)
        {
            target[k] = coefficients[k] + Gradient(columns[k]);
            squares += target[k] * target[k];
        }

        var share = squares == 0 ? 0 : Shrink(Math.Sqrt(squares), penalty * Math.Sqrt(columns.Length)) / Math.Sqrt(squares);
        for (var k = 0; k < columns.Length; k++)
        {
            if ((share * target[k]) - coefficients[k] is not 0 and var change)
            {
                VectorMath.AddScaled(Residuals, -change, columns[k]);
                (coefficients[k], largest) = (share * target[k], Math.Max(largest, Math.Abs(change)));
            }
        }

        return largest;
    }

    // The margin keeps rounding from letting a feature in at the very penalty that just keeps it out.
    private static double Shrink(double length, double penalty) =>
        length <= penalty * (1 + 1e-12) ? 0
        : length <= 2 * penalty ? length - penalty
        : length <= A * penalty ? (((A - 1) * length) - (A * penalty)) / (A - 2)
        : length;
}
