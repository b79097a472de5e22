using System.Runtime.CompilerServices;
using MathNet.Numerics;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Inference;

/// <summary>The two-sided tail of Student's t with d degrees of freedom: the regularised incomplete beta function Iₓ(d/2, 1/2) at x = d/(d + t²).</summary>
internal readonly struct StudentTail(double freedom)
{
    /// <summary>Below this, ln(1 − explained) would lose digits, and two terms of its series do not.</summary>
    public const double LeastForLog = 1e-6;

    private const double SmallestX = 1e-12;

    // Within these bounds the series is good to about 1e-10, and ten times as fast as the continued fraction.
    private const double LeastForSeries = 20;
    private const double FarthestForSeries = 0.35;

    private readonly double half = freedom / 2;
    private readonly double inverseRoot = 1 / Math.Sqrt((freedom / 2) - 0.25);
    private readonly double inverseBeta = freedom > 0 ? InverseBeta(freedom / 2) : 0;

    public double Freedom => 2 * half;

    public bool HasSeries => half >= LeastForSeries;

    /// <summary>The rounding of 1 − explained makes the tail a staircase. Beyond this its steps are under 1e-12 high.</summary>
    public double MostWithSteps => 2e-9 * Freedom;

    /// <summary>Of (sinh(z/2) / (z/2))^(−1/2), in powers of z².</summary>
    private static ReadOnlySpan<double> Series => [1, -1.0 / 48, 1.0 / 2560, -61.0 / 7_741_440, 1261.0 / 7_431_782_400];

    /// <summary>Whether so small an error in the correlation could carry this over a high step.</summary>
    public bool IsAtStep(double explained, double error)
    {
        var doubt = 2 * error * Math.Sqrt(explained);
        return explained >= LeastForLog && explained < MostWithSteps && 1 - (explained + doubt) != 1 - (explained - doubt);
    }

    /// <param name="explained">1 − x, which unlike x keeps its digits where t is small.</param>
    [MethodImpl(Lanes.Hot)]
    public double At(double explained)
    {
        if (!HasSeries || explained > FarthestForSeries)
        {
            return SpecialFunctions.BetaRegularized(half, 0.5, Math.Clamp(1 - explained, SmallestX, 1));
        }

        return BySeries(explained < LeastForLog ? explained * (1 + (explained / 2)) : -Math.Log(1 - explained));
    }

    /// <summary>With x = exp(−z) and T = d/2 − 1/4, each power z²ᵏ of the series integrates to Γ(2k + 1/2, Tz) / T^(2k + 1/2).</summary>
    [MethodImpl(Lanes.Hot)]
    public double BySeries(double z)
    {
        var t = half - 0.25;
        var u = t * z;
        var gamma = Constants.SqrtPi * SpecialFunctions.Erfc(Math.Sqrt(u));
        var edge = Math.Sqrt(u) * Math.Exp(-u);
        var order = 0.5;
        var power = inverseRoot;
        var step = 1 / (t * t);
        var sum = 0.0;
        foreach (var coefficient in Series)
        {
            sum += coefficient * gamma * power;
            gamma = ((order + 1) * ((order * gamma) + edge)) + (edge * u);
            edge *= u * u;
            order += 2;
            power *= step;
        }

        return Math.Clamp(sum * inverseBeta, 0, 1);
    }

    // A difference of log-gammas would lose digits for large a, where Stirling's series needs few terms.
    private static double InverseBeta(double a) =>
        a < 1000
            ? Math.Exp(SpecialFunctions.GammaLn(a + 0.5) - SpecialFunctions.GammaLn(a)) / Constants.SqrtPi
            : Math.Sqrt(a / Math.PI) * (1 - (1 / (8 * a)) + (1 / (128 * a * a)));
}
