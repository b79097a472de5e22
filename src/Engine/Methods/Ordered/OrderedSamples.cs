using RobustScreening.Engine.Data;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods.Ordered;

/// <summary>A cohort in ascending order of an outcome, or of its residuals, with the design in that order. It never changes, so threads share it.</summary>
internal sealed class OrderedSamples
{
    private readonly Cohort cohort;

    /// <param name="options">With every default filled in.</param>
    public OrderedSamples(
        OrderedMethod method,
        Cohort cohort,
        Outcome outcome,
        ScreeningOptions options,
        CancellationToken cancellation = default
    )
    {
        this.cohort = cohort;
        Method = method;
        Options = options;
        IsUnordered = outcome.IsUnordered;
        Positions = Sequence.Range(0, cohort.Samples);

        // Sorted by value before any fit, so that even a fit with several minimisers does not hang on the input's order.
        var byResponse = Positions.OrderBy(i => outcome.Values[i]);
        Rows = [.. cohort.Exposures.Aggregate(byResponse, (sorted, exposure) => sorted.ThenBy(i => exposure.Values[i]))];
        Response = Take(outcome.Values);
        if (!method.TakesExposures)
        {
            Basis = Basis.Of(Count, [], cancellation);
            Runs = [Positions];
            return;
        }

        Design = new Design(
            [.. cohort.Exposures.Select(exposure => exposure with { Values = Take(exposure.Values) })],
            method.Design,
            options.BasisSize ?? 4
        );
        Basis = Basis.Of(Count, Design.Evaluate(Exposures), cancellation);
        cohort.RequireSamplesFor(Basis);

        var residuals = FitResponse(cancellation);
        int[] order = [.. Positions.OrderBy(i => residuals[i])];
        Rows = Array.ConvertAll(order, i => Rows[i]);
        Response = Array.ConvertAll(order, i => residuals[i]);

        var exposures = Exposures;
        Basis = Basis.Of(Count, Design.Evaluate(exposures), cancellation);
        Runs = ExposureRuns.Form(
            Count,
            [.. exposures.Where((_, j) => Design.IsCategorical[j])],
            [.. exposures.Where((_, j) => !Design.IsCategorical[j])]
        );
    }

    public OrderedMethod Method { get; }

    public ScreeningOptions Options { get; }

    public VectorWidth Width { get; init; } = Lanes.Widest;

    public int Count => Positions.Length;

    /// <summary>For each sample, where it is in the cohort.</summary>
    public int[] Rows { get; }

    /// <summary>0, 1, 2, …</summary>
    public int[] Positions { get; }

    /// <summary>Ascending; residuals, where there are exposures.</summary>
    public double[] Response { get; }

    /// <summary>Whether the response's values are classes without an order, so that a feature has no direction.</summary>
    public bool IsUnordered { get; }

    public Design? Design { get; }

    public Basis Basis { get; }

    public IReadOnlyList<int[]> Runs { get; }

    public IReadOnlyList<double[]> Exposures => [.. cohort.Exposures.Select(exposure => Take(exposure.Values))];

    public int FewestSamples => SampleNeeds.UsualFewest + Basis.Columns;

    public ReadOnlySpan<double> Column(ReadOnlySpan<double> features, int feature) => features.Slice(feature * Count, Count);

    private double[] Take(double[] column) => Array.ConvertAll(Rows, row => column[row]);

    private double[] FitResponse(CancellationToken cancellation)
    {
        var residuals = (double[])Response.Clone();
        var residualizer = new Residualizer(Count, Basis.Columns, cancellation);
        var tolerance = residualizer.Fit(Basis, residuals, Method.Loss, Options.Tau ?? 0.5);
        residualizer.SettleTies(residuals, tolerance);
        return residuals.Any(residual => residual != 0) && residuals.All(double.IsFinite) ? residuals : throw Outcome.WhollyExplained();
    }
}
