using MathNet.Numerics.Statistics;

namespace RobustScreening.Engine.Tests;

/// <summary>The formulas of docs/methods.md, written out pair by pair and sharing nothing with the engine.</summary>
internal static class Definitions
{
    public static (double[] X, double[] Y) Observed(double[] x, double[] y) =>
        ([.. x.Where(value => !double.IsNaN(value))], [.. y.Where((_, i) => !double.IsNaN(x[i]))]);

    public static double? Rc(double[] feature, double[] response)
    {
        var (x, y) = Observed(feature, response);
        double m = x.Length,
            sum = 0;
        for (var i = 0; i < m; i++)
        {
            double a = 0,
                b = 0,
                c = 0;
            for (var k = 0; k < m; k++)
            {
                (a, b, c) = (a + (x[k] <= x[i] ? 1 : 0), b + (y[k] <= y[i] ? 1 : 0), c + (x[k] <= x[i] && y[k] <= y[i] ? 1 : 0));
            }

            sum += a < m && b < m ? Math.Pow((m * c) - (a * b), 2) / (a * (m - a) * b * (m - b)) : 0;
        }

        return m < 5 || x.All(value => value == x[0]) ? null : sum / response.Length;
    }

    public static double? SymmetricRc(double[] x, double[] y) =>
        (Rc(x, y) + Rc(Negated(x), y) + Rc(x, Negated(y)) + Rc(Negated(x), Negated(y))) / 4;

    public static double? Spearman(double[] feature, double[] response)
    {
        var (x, y) = Observed(feature, response);
        return x.Length < 5 || x.All(value => value == x[0]) || y.All(value => value == y[0])
            ? null
            : Correlation.Pearson(Midranks(x), Midranks(y));
    }

    public static double[] Negated(double[] values) => Array.ConvertAll(values, value => -value);

    private static double[] Midranks(double[] values) =>
        Array.ConvertAll(values, value => values.Count(other => other < value) + (values.Count(other => other == value) / 2.0));
}
