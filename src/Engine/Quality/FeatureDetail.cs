using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Methods.Ordered;
using RobustScreening.Engine.Methods.Rc;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Quality;

/// <summary>The fits of feature and response along one exposure, the others being held at their medians.</summary>
internal sealed record ExposureCurve(bool IsCategorical, double[] At, double[] Feature, double[] Response);

/// <summary>One feature as its method saw it.</summary>
/// <param name="Rows">Its observed samples, as places in the cohort.</param>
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

    /// <summary>The rank methods fit scores and not values, so their features are shown as <c>rpc-l1</c> or <c>rc</c> sees them.</summary>
    /// <param name="feature">On the cohort's samples.</param>
    public static FeatureDetail Of(Run run, double[] feature, CancellationToken cancellation = default)
    {
        var outcome = run.Outcomes[0];
        if (run.Fit(0, cancellation) is OrderedFit ordered)
        {
            return Of(ordered.Samples, feature, outcome.Values);
        }

        if (run.Cohort.Samples < SampleNeeds.UsualFewest)
        {
            int[] rows = [.. Enumerable.Range(0, feature.Length).Where(row => !double.IsNaN(feature[row]))];
            return new FeatureDetail(rows, [], [], [], []);
        }

        var canFit = run.Cohort.Design is not null && outcome.Events is null && !feature.Concat(outcome.Values).Any(double.IsInfinity);
        try
        {
            return Of(
                new OrderedSamples(canFit ? RcScorer.RpcL1 : RcScorer.Rc, run.Cohort, outcome, run.Options, cancellation),
                feature,
                outcome.Values
            );
        }
        catch (ScreeningException)
        {
            return Of(new OrderedSamples(RcScorer.Rc, run.Cohort, outcome, run.Options, cancellation), feature, outcome.Values);
        }
    }

    private static FeatureDetail Of(OrderedSamples samples, double[] feature, double[] response)
    {
        var scorer = samples.Method.CreateKernel(samples);
        double[] x = [.. scorer.Prepare(feature, new double[samples.Count])],
            y = [.. scorer.Observed.Response];
        int[] positions = [.. scorer.Observed.Positions],
            rows = Array.ConvertAll(positions, position => samples.Rows[position]);
        if (x.Length < samples.FewestSamples)
        {
            return new FeatureDetail(rows, samples.Design is null ? x : [], samples.Design is null ? y : [], [], []);
        }

        var surface = Pointwise.Surface(x, y, Levels);
        if (samples.Design is not { } design)
        {
            return new FeatureDetail(rows, x, y, [], surface);
        }

        var exposures = samples.Exposures;
        var whole = Matrix<double>.Build.DenseOfColumnArrays(design.Evaluate(exposures));
        var ofFeature = Coefficients(
            Matrix<double>.Build.DenseOfRowVectors(positions.Select(whole.Row)),
            rows.Select((row, i) => feature[row] - x[i])
        );
        var ofResponse = Coefficients(whole, samples.Rows.Select((row, i) => response[row] - samples.Response[i]));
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
