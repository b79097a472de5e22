using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Ordering;

namespace RobustScreening.Engine;

/// <summary>The fits of feature and response along one exposure, the others being held at their medians.</summary>
internal sealed record ExposureCurve(bool IsCategorical, double[] At, double[] Feature, double[] Response);

/// <summary>One feature as its method saw it.</summary>
/// <param name="Rows">Its observed samples, as places in the input.</param>
/// <param name="X">Its values there; residuals, where there are exposures.</param>
/// <param name="Y">The response's, likewise.</param>
internal sealed record FeatureDetail(
    int[] Rows,
    double[] X,
    double[] Y,
    IReadOnlyList<ExposureCurve> Curves,
    IReadOnlyList<Pointwise> Surface
)
{
    private const int CurvePoints = 51;

    public static IReadOnlyList<double> Levels { get; } = [.. Enumerable.Range(1, 19).Select(step => step / 20.0)];

    public static FeatureDetail Of(Problem problem, double[] feature, double[] response)
    {
        var scorer = problem.Method.CreateScorer(problem);
        double[] x = [.. scorer.Prepare(feature, new double[problem.Samples])],
            y = [.. scorer.Observed.Response];
        int[] positions = [.. scorer.Observed.Positions],
            rows = Array.ConvertAll(positions, position => problem.Rows[position]);
        if (x.Length < problem.FewestSamples)
        {
            return new FeatureDetail(rows, problem.Design is null ? x : [], problem.Design is null ? y : [], [], []);
        }

        var surface = Pointwise.Surface(x, y, Levels);
        if (problem.Design is not { } design)
        {
            return new FeatureDetail(rows, x, y, [], surface);
        }

        var exposures = problem.Exposures;
        var whole = Matrix<double>.Build.DenseOfColumnArrays(design.Evaluate(exposures));
        var ofFeature = Coefficients(
            Matrix<double>.Build.DenseOfRowVectors(positions.Select(whole.Row)),
            rows.Select((row, i) => feature[row] - x[i])
        );
        var ofResponse = Coefficients(whole, problem.Rows.Select((row, i) => response[row] - problem.Response[i]));
        double[] medians = [.. exposures.Select(exposure => new Quantiles(exposure.Length).Type1(exposure, 0.5))];
        ExposureCurve Curve(double[] exposure, int which)
        {
            var at = design.IsCategorical[which] ? [.. exposure.Distinct().Order()] : Grid(exposure);
            var along = Matrix<double>.Build.DenseOfColumnArrays(
                design.Evaluate([.. medians.Select((median, j) => j == which ? at : Array.ConvertAll(at, _ => median))])
            );
            return new ExposureCurve(design.IsCategorical[which], at, [.. along * ofFeature], [.. along * ofResponse]);
        }

        return new FeatureDetail(rows, x, y, [.. exposures.Select(Curve)], surface);
    }

    public static double[] Grid(double[] exposure) => Generate.LinearSpaced(CurvePoints, exposure.Min(), exposure.Max());

    // The fitted values lie in the design's span, whatever the loss was; the pseudo-inverse copes with redundant columns.
    private static Vector<double> Coefficients(Matrix<double> design, IEnumerable<double> fitted) =>
        design.TransposeThisAndMultiply(design).PseudoInverse()
        * design.TransposeThisAndMultiply(Vector<double>.Build.DenseOfEnumerable(fitted));
}
