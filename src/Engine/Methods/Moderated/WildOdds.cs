using System.Runtime.CompilerServices;
using MathNet.Numerics;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Moderated;

/// <summary>
/// The odds that each cell of a fit is wild, against the others and the prior:
/// <code>
/// z = r / √(1 − h)    ν = d₀ + d − 1    τ² = (d₀·s₀² + RSS − z²) / ν
/// o = 0.002 · Cauchy(z; 10·s₀) / (Student(z/τ; ν) / τ)
/// </code>
/// With S = d₀·s₀² + RSS this is ln o = c − ln(1 + z²/(100·s₀²)) − (ν/2)·ln(1 − z²/S), where c is the same for all cells.
/// </summary>
internal sealed class WildOdds(double priorDegrees, int mostDegrees)
{
    private const double PriorOdds = 0.002;
    private const double WildScale = 10;
    private const double LeastOdds = 1e-3;
    private const double MostLogOdds = 600;
    private const double LeastFree = 1e-6;

    // Cells that agree exactly, as small counts do, are no evidence against another.
    private const double ExactAgreement = 1e-9;

    private readonly double[] constants = [.. Enumerable.Repeat(double.NaN, mostDegrees + 1)];

    /// <returns>The greatest of them.</returns>
    [MethodImpl(Lanes.Hot)]
    public double Find(Reading fit, double priorVariance, ReadOnlySpan<double> residuals, ReadOnlySpan<double> leverages, Span<double> odds)
    {
        odds.Clear();
        if (fit.Degrees < 2)
        {
            return 0;
        }

        var isNormal = double.IsInfinity(priorDegrees);
        var half = (priorDegrees + fit.Degrees - 1) / 2;
        var total = (priorDegrees * priorVariance) + fit.Rss;
        var c = Constant(fit.Degrees) + (isNormal ? 0 : 0.5 * Math.Log(total / priorVariance));

        // As −ln(1 − x) ≤ x/(1 − x), a smaller z² cannot reach the least odds. That spares most cells their logarithms.
        var lacking = Math.Max(0, Math.Log(LeastOdds) - c);
        var least = isNormal ? 2 * priorVariance * lacking : total * lacking / (half + lacking);
        var greatest = 0.0;
        for (var row = 0; row < odds.Length; row++)
        {
            var free = 1 - leverages[row];
            var squared = residuals[row] * residuals[row] / free;
            if (free < LeastFree || squared < least || fit.Rss - squared <= ExactAgreement * fit.Rss)
            {
                continue;
            }

            var surprise = isNormal ? squared / (2 * priorVariance) : -half * double.LogP1(-squared / total);
            var found = Math.Exp(Math.Min(MostLogOdds, c + surprise - Math.Log(1 + (squared / (WildScale * WildScale * priorVariance)))));
            odds[row] = found < LeastOdds ? 0 : found;
            greatest = Math.Max(greatest, odds[row]);
        }

        return greatest;
    }

    /// <summary>The part of c that depends on the degrees of freedom alone.</summary>
    private double Constant(int degrees)
    {
        if (double.IsNaN(constants[degrees]))
        {
            var half = (priorDegrees + degrees - 1) / 2;
            var student = double.IsInfinity(half) ? Math.Log(2) / 2 : SpecialFunctions.GammaLn(half) - SpecialFunctions.GammaLn(half + 0.5);
            constants[degrees] = Math.Log(PriorOdds / (WildScale * Math.Sqrt(Math.PI))) + student;
        }

        return constants[degrees];
    }
}
