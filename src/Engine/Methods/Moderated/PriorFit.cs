using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;
using MathNet.Numerics.Interpolation;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;

namespace RobustScreening.Engine.Methods.Moderated;

/// <summary>
/// Smyth's moment estimates, over readings with shares:
/// <code>
/// e     = ln max(s², 1e-5·M) − digamma(d/2) + ln(d/2),   and ê its fit on a spline of the level
/// extra = Σ share·(e − ê)² / (G − columns)  −  Σ share·trigamma(d/2) / G
/// d₀    = 2·trigamma⁻¹(extra),   s₀² = exp(ê + digamma(d₀/2) − ln(d₀/2))
/// </code>
/// </summary>
internal static class PriorFit
{
    private const int FewestForPrior = 3;

    /// <param name="parts">As <see cref="VarianceRows"/> makes them. They are read twice.</param>
    public static ScoreTable Of(IEnumerable<ScoreTable> parts)
    {
        var (levels, medianVariance, rootMeanSquare, allDegrees) = Survey(parts);
        var features = levels.Length;
        var (knots, atKnots, degrees) = (new double[1], new double[1], 0.0);
        if (features >= FewestForPrior)
        {
            var (means, scatter, expected) = Centre(parts, features, Math.Log(1e-5 * medianVariance));
            knots = Knots(levels, rootMeanSquare);
            atKnots = FitTrend(knots, levels, means);
            var extra = ((scatter + VectorMath.Dot(means, means)) / (features - knots.Length)) - (expected / features);
            degrees = extra > 0 ? 2 * Trigamma.Inverse(extra) : double.PositiveInfinity;
            VectorMath.Rescale(atKnots, extra > 0 ? Bias(degrees) : 0);
        }

        var table = new ScoreTable(Sequence.Range(0, knots.Length));
        knots.CopyTo(table.Of(PriorColumns.Level), 0);
        atKnots.CopyTo(table.Of(PriorColumns.LogVariance), 0);
        Array.Fill(table.Of(PriorColumns.PriorDegrees), degrees);
        Array.Fill(table.Of(PriorColumns.AllDegrees), allDegrees);
        Array.Fill(table.Of(PriorColumns.MedianVariance), medianVariance);
        Array.Fill(table.Of(PriorColumns.Features), features);
        return table;
    }

    /// <summary>How far ln s² on d degrees of freedom lies below ln σ², on average.</summary>
    private static double Bias(double degrees) => Math.Log(degrees / 2) - SpecialFunctions.DiGamma(degrees / 2);

    [MethodImpl(Lanes.Hot)]
    private static (double[] Levels, double MedianVariance, double RootMeanSquare, double Degrees) Survey(IEnumerable<ScoreTable> parts)
    {
        var levels = new List<double>();
        var variances = new List<double>();
        var (squares, degrees) = (0.0, 0.0);
        foreach (var part in parts)
        {
            var level = part.Of(PriorColumns.Level);
            for (var row = 0; row < level.Length; row++)
            {
                if (!double.IsNaN(level[row]))
                {
                    levels.Add(level[row]);
                    variances.Add(Math.Exp(part.Of(PriorColumns.LogVariance)[row]));
                    squares += part.Of(PriorColumns.MeanSquare)[row];
                    degrees += part.Of(PriorColumns.WholeDegrees)[row];
                }
            }
        }

        double[] all = [.. levels];
        var median = all.Length == 0 ? 0 : new Quantiles(all.Length).Median(CollectionsMarshal.AsSpan(variances));
        var isRounding = median * all.Length <= 1e-20 * VectorMath.Dot(all, all);
        return (all, isRounding ? 1 : median, Math.Sqrt(squares / all.Length), degrees);
    }

    /// <returns>Each feature's Σ share·e; the sum of share·(e − that)²; and Σ share·trigamma(d/2).</returns>
    [MethodImpl(Lanes.Hot)]
    private static (double[] Means, double Scatter, double Expected) Centre(IEnumerable<ScoreTable> parts, int features, double floor)
    {
        var known = new Dictionary<int, (double Bias, double Variance)>();
        var means = new double[features];
        var feature = -1;
        var (seen, scatter, expected) = (0.0, 0.0, 0.0);
        foreach (var part in parts)
        {
            var (levels, shares) = (part.Of(PriorColumns.Level), part.Of(PriorColumns.Share));
            var (logs, degrees) = (part.Of(PriorColumns.LogVariance), part.Of(PriorColumns.Degrees));
            for (var row = 0; row < part.Count; row++)
            {
                (feature, seen) = double.IsNaN(levels[row]) ? (feature, seen) : (feature + 1, 0);
                if (!known.TryGetValue(degrees[row], out var moments))
                {
                    known[degrees[row]] = moments = (Bias(degrees[row]), Trigamma.Of(degrees[row] / 2.0));
                }

                var e = Math.Max(logs[row], floor) + moments.Bias;
                var step = e - means[feature];
                seen += shares[row];
                means[feature] += step * (shares[row] / seen);
                scatter += part.Of(PriorColumns.Scatter)[row] + (shares[row] * step * (e - means[feature]));
                expected += shares[row] * moments.Variance;
            }
        }

        return (means, scatter, expected);
    }

    /// <summary>One knot stands for no trend.</summary>
    private static double[] Knots(double[] levels, double rootMeanSquare)
    {
        var quantiles = new Quantiles(levels.Length);
        double[] knots = [.. Enumerable.Range(0, 4).Select(third => quantiles.Type7(levels, third / 3.0))];
        var areApart = knots.Zip(knots[1..]).All(pair => pair.Second - pair.First > 1e-9 * rootMeanSquare);
        return areApart && levels.Length >= Prior.FewestForRobust ? knots : [knots[0]];
    }

    /// <summary>
    /// Least squares on the splines that are 1 at one knot and 0 at the others, so that the coefficients are the
    /// fit at the knots. The values become its residuals.
    /// </summary>
    private static double[] FitTrend(double[] knots, double[] levels, double[] values)
    {
        var columns = Array.ConvertAll(knots, knot =>
            knots.Length == 1 ? Array.ConvertAll(levels, _ => 1.0) : Cardinal(knots, knot, levels)
        );
        var count = columns.Length;
        var triangle = new double[count, count + 1];

        // Modified Gram–Schmidt, with the values as the last column. Normal equations would fail on the skewed levels of raw counts.
        double[][] all = [.. columns, values];
        for (var column = 0; column < count; column++)
        {
            triangle[column, column] = Math.Sqrt(VectorMath.Dot(all[column], all[column]));
            VectorMath.Rescale(all[column], 0, 1 / triangle[column, column]);
            for (var later = column + 1; later <= count; later++)
            {
                triangle[column, later] = VectorMath.Dot(all[column], all[later]);
                VectorMath.AddScaled(all[later], -triangle[column, later], all[column]);
            }
        }

        var coefficients = new double[count];
        for (var column = count - 1; column >= 0; column--)
        {
            var rest = Enumerable.Range(column + 1, count - column - 1).Sum(later => triangle[column, later] * coefficients[later]);
            coefficients[column] = (triangle[column, count] - rest) / triangle[column, column];
        }

        return coefficients;
    }

    private static double[] Cardinal(double[] knots, double own, double[] levels) =>
        Array.ConvertAll(
            levels,
            CubicSpline.InterpolateNaturalSorted(knots, Array.ConvertAll(knots, knot => knot == own ? 1.0 : 0)).Interpolate
        );
}
