using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Stages;

namespace RobustScreening.Engine;

/// <summary>A sample that a screening used; with <see cref="ScreeningSettings.Pool"/>, a pool.</summary>
public readonly record struct SampleResult
{
    /// <summary>Its position in the input, from 0; for a pool, that of its first sample.</summary>
    public int Index { get; init; }

    /// <summary>For <c>moderated</c>: 1, or less where it is over twice as noisy as the median.</summary>
    public double? Weight { get; init; }

    /// <summary>With <see cref="ScreeningSettings.Normalize"/>, what its values were divided by.</summary>
    public double? SizeFactor { get; init; }

/// <summary>Its scores on the <see cref="ScreeningSettings.Components"/>.</summary>
public IReadOnlyList<double> Components { get; init; }
}

/// <summary>A screening's ranking, with what it found of the study as a whole.</summary>
public sealed class ScreeningAnalysis
{
    private readonly Run run;

    internal ScreeningAnalysis(Run start, LocalRunner runner)
    {
        var ranking = runner.Screen(start, out run)[0]; Results = [.. ranking.Results]; Inflation = ranking.Inflation;
        var model = run.Fit(0).Model;
        var factors = run.Scaling.SizeFactors();
        PriorDegrees = model?.PriorDegrees;
        Samples =
        [
            .. run.Cohort.Rows.Select(
                (row, position) =>
                    new SampleResult
                    {
                        Index = run.Pools?.FirstSamples[row] ?? row,
                        Weight = model?.Weights[position],
                        SizeFactor = factors?[position], Components = run.ComponentsOf(position),
                    }
            ),
        ];
    }

    /// <summary>The method that was used, which is never <c>auto</c>.</summary>
    public string Method => run.Method.Name;

    /// <summary>The features screened, best first.</summary>
    public IReadOnlyList<FeatureResult> Results { get; }

    /// <summary>Those that were kept.</summary>
    public IReadOnlyList<SampleResult> Samples { get; }

    /// <summary>
    /// For <c>moderated</c>, the degrees of freedom that each feature borrows. They may be infinite.
    /// </summary>
    public double? PriorDegrees { get; }

/// <summary>The median of the χ² values that match the p-values, over that of noise.</summary>
public double? Inflation { get; }
}
