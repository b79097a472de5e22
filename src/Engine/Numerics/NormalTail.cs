using MathNet.Numerics;

namespace RobustScreening.Engine.Numerics;

internal static class NormalTail
{
    public const double Smallest = 1e-300;

    /// <summary>The two-sided tail.</summary>
    public static double Of(double z) => Math.Max(Smallest, SpecialFunctions.Erfc(Math.Abs(z) / Math.Sqrt(2)));

    /// <summary>The size of the z that has this two-sided tail.</summary>
    public static double Inverse(double p) => Math.Sqrt(2) * SpecialFunctions.ErfcInv(p);
}
