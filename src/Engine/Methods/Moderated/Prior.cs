using MathNet.Numerics.Interpolation;
using RobustScreening.Engine.Results;

namespace RobustScreening.Engine.Methods.Moderated;

/// <summary>
/// What the features together say of any one's variance: s₀², which follows its level, on d₀ degrees of
/// freedom. It is stored as the logarithm of s₀² at the knots of a natural cubic spline, or at one level where
/// it is constant.
/// </summary>
internal sealed class Prior
{
    public const string Finding = "prior";

    /// <summary>Fewer features tell neither a trend nor a wild cell.</summary>
    public const int FewestForRobust = 30;

    private readonly CubicSpline? trend;
    private readonly double constant;

    public Prior(ScoreTable table)
    {
        Degrees = table.Of(PriorColumns.PriorDegrees)[0];
        MostDegrees = table.Of(PriorColumns.AllDegrees)[0];
        MedianVariance = table.Of(PriorColumns.MedianVariance)[0];
        Features = table.Of(PriorColumns.Features)[0];
        constant = Math.Exp(table.Of(PriorColumns.LogVariance)[0]);
        trend =
            table.Count == 1
                ? null
                : CubicSpline.InterpolateNaturalSorted(table.Of(PriorColumns.Level), table.Of(PriorColumns.LogVariance));
    }

    /// <summary>d₀, from 0 to ∞.</summary>
    public double Degrees { get; }

    /// <summary>Of all features together. No test can have more.</summary>
    public double MostDegrees { get; }

    public double MedianVariance { get; }

    public int Features { get; }

    public double VarianceAt(double level) => trend is null ? constant : Math.Exp(trend.Interpolate(level));

    /// <summary>s̃² = (d₀·s₀² + RSS) / (d₀ + d).</summary>
    public double Moderate(double priorVariance, Reading reading) =>
        double.IsInfinity(Degrees) ? priorVariance : ((Degrees * priorVariance) + reading.Rss) / (Degrees + reading.Degrees);
}
