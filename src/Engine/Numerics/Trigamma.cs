namespace RobustScreening.Engine.Numerics;

/// <summary>The second derivative of ln Γ, which is the variance of the logarithm of a gamma variable.</summary>
internal static class Trigamma
{
    public static double Of(double x)
    {
        var sum = 0.0;
        for (; x < 20; x++)
        {
            sum += 1 / (x * x);
        }

        // The asymptotic series, whose coefficients are Bernoulli numbers.
        var t = 1 / (x * x);
        return sum + (1 / x) + (t / 2) + (t / x * ((1.0 / 6) - (t * ((1.0 / 30) - (t * ((1.0 / 42) - (t / 30)))))));
    }

    /// <param name="y">Above 0.</param>
    public static double Inverse(double y)
    {
        // From 1/x < trigamma(x) < 1/x + 1/x², and the function falls.
        var low = 1 / y;
        var high = (1 + Math.Sqrt(1 + (4 * y))) / (2 * y);
        for (var step = 0; step < 100; step++)
        {
            var middle = Math.Sqrt(low * high);
            (low, high) = Of(middle) > y ? (middle, high) : (low, middle);
        }

        return low;
    }
}
