using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Regression;
using RobustScreening.Engine.Vectors;

namespace RobustScreening.Engine;

/// <summary>
/// All of a screening that does not depend on the features: the samples kept, in ascending order of the (adjusted)
/// response, and the design. It never changes, so threads share it.
/// </summary>
internal sealed class Problem
{
    private const int FewestWithoutDesign = 5;

    /// <param name="candidates">The samples to consider, in the order that breaks ties; by default all, as they come.</param>
    public Problem(double[] response, ScreeningOptions options, IEnumerable<int>? candidates = null)
    {
        Method = OptionRules.Check(options);
        InputSamples = response.Length;
        if (options.Exposures.FirstOrDefault(exposure => exposure.Values.Length != response.Length) is { } misfit)
        {
            throw new ScreeningException($"An exposure has {misfit.Values.Length} values, but the response has {response.Length}.");
        }

        Rows = KeepComplete(response, options.Exposures, candidates ?? Enumerable.Range(0, response.Length));
        RequireSamples(FewestWithoutDesign);
        Options = OptionRules.Complete(options, Method, Samples);
        Positions = [.. Enumerable.Range(0, Samples)];
        Response = Take(response);
        if (Response[0] == Response[^1])
        {
            throw new ScreeningException("The response has the same value in every sample that is kept. Choose one that varies.");
        }

        var distinct = Response.Distinct().Count();
        HasManyValues = distinct > 2;
        if (Method.TakesClasses && HasManyValues && 2 * distinct > Samples)
        {
            throw new ScreeningException(
                $"The method '{Method.Name}' needs a response of classes, but this one has {distinct} values in {Samples} samples. Use 'rc'."
            );
        }

        if (!Method.NeedsExposures)
        {
            (Basis, Runs) = (Basis.Of(Samples, []), [Positions]);
            return;
        }

        Design = new Design(
            [.. options.Exposures.Select(exposure => exposure with { Values = Take(exposure.Values) })],
            Method.Design,
            Options.BasisSize ?? 4
        );
        Basis = Basis.Of(Samples, Design.Evaluate(Exposures));
        RequireSamples(FewestSamples);
        var residuals = FitResponse();
        int[] order = [.. Positions.OrderBy(i => residuals[i])];
        (Rows, Response) = (Array.ConvertAll(order, i => Rows[i]), Array.ConvertAll(order, i => residuals[i]));

        var exposures = Exposures;
        Basis = Basis.Of(Samples, Design.Evaluate(exposures));
        Runs = ExposureRuns.Form(
            Samples,
            [.. exposures.Where((_, j) => Design.IsCategorical[j])],
            [.. exposures.Where((_, j) => !Design.IsCategorical[j])]
        );
    }

    public Method Method { get; }

    /// <summary>With every default filled in.</summary>
    public ScreeningOptions Options { get; }

    public VectorWidth Width { get; init; } = Lanes.Widest;

    /// <summary>The length of a feature as it is handed in.</summary>
    public int InputSamples { get; }

    public int Samples => Rows.Length;

    /// <summary>For each kept sample, where it is in the input.</summary>
    public int[] Rows { get; }

    /// <summary>0, 1, 2, … for the kept samples.</summary>
    public int[] Positions { get; }

    /// <summary>Ascending; residuals, where there are exposures.</summary>
    public double[] Response { get; }

    /// <summary>Whether the response has more than two values.</summary>
    public bool HasManyValues { get; }

    public Design? Design { get; }

    public Basis Basis { get; }

    public IReadOnlyList<int[]> Runs { get; }

    /// <summary>Each exposure on the kept samples.</summary>
    public IReadOnlyList<double[]> Exposures => [.. Options.Exposures.Select(exposure => Take(exposure.Values))];

    public int FewestSamples => FewestWithoutDesign + Basis.Columns;

    /// <summary>The draws that a feature gets at most before anything is known of the others.</summary>
    public int FirstCap => Options.Inference == InferenceMethod.None ? 0 : Options.Replicates ?? Stopping.FirstCap;

    public ReadOnlySpan<double> Column(ReadOnlySpan<double> features, int feature) => features.Slice(feature * InputSamples, InputSamples);

    public double[] Take(double[] column) => Array.ConvertAll(Rows, row => column[row]);

    public FeatureStatus StatusOf(int observed, bool isConstant) =>
        observed < FewestSamples ? FeatureStatus.TooFewSamples
        : isConstant ? FeatureStatus.Constant
        : FeatureStatus.Scored;

    // Sorted by value before any fit, so that even a fit with several minimisers does not hang on the input's order.
    private int[] KeepComplete(double[] response, IReadOnlyList<Exposure> exposures, IEnumerable<int> candidates)
    {
        var kept = candidates
            .Where(i => Method.KeepsInfinities ? !double.IsNaN(response[i]) : double.IsFinite(response[i]))
            .Where(i => exposures.All(exposure => double.IsFinite(exposure.Values[i])))
            .OrderBy(i => response[i]);
        return [.. exposures.Aggregate(kept, (sorted, exposure) => sorted.ThenBy(i => exposure.Values[i]))];
    }

    private double[] FitResponse()
    {
        var residuals = (double[])Response.Clone();
        var residualizer = new Residualizer(Samples, Basis.Columns);
        residualizer.SettleTies(residuals, residualizer.Fit(Basis, residuals, Method.Loss, Options.Tau ?? 0.5));
        return residuals.Any(residual => residual != 0) && residuals.All(double.IsFinite)
            ? residuals
            : throw new ScreeningException(
                "The exposures explain the response wholly, which leaves nothing for a feature to explain. Choose other exposures."
            );
    }

    private void RequireSamples(int fewest)
    {
        if (Samples < fewest)
        {
            throw new ScreeningException(
                fewest == FewestWithoutDesign
                    ? $"Only {Samples} samples have a response{(Method.NeedsExposures ? " and every exposure" : "")}, "
                        + $"and at least {fewest} are needed."
                    : $"Only {Samples} samples have a response and every exposure, and a design of {Basis.Columns} columns needs {fewest}. "
                        + "Use fewer exposures or a smaller 'basisSize'."
            );
        }
    }
}
