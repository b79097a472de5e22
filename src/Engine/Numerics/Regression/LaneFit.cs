using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Numerics.Regression;

/// <summary>The <see cref="SandwichSums"/> of eight columns. A meat is NaN where too many of its digits have canceled.</summary>
internal readonly record struct LaneSums(Eight Squares, Eight Slope, Eight Meat);

/// <summary>
/// <see cref="Basis.Subtract"/> and <see cref="Sandwich.Fit"/>, which are its definition, for eight columns side by side. Each
/// number of the design is then read once for all eight, and no sum is taken across a vector.
/// </summary>
internal static class LaneFit
{
    private const int ColumnsAtOnce = 4;

    /// <param name="firstColumn">Those before it have been taken out already.</param>
    [MethodImpl(Lanes.Hot)]
    public static void Subtract(Basis design, int firstColumn, Span<Eight> rows)
    {
        for (var column = firstColumn; column < design.Columns; column += ColumnsAtOnce)
        {
            SubtractFour(design, column, rows);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static Eight SumOfSquares(ReadOnlySpan<Eight> rows)
    {
        Eight even = default,
            odd = default;
        for (var i = 1; i < rows.Length; i += 2)
        {
            even = even.Plus(rows[i - 1], rows[i - 1]);
            odd = odd.Plus(rows[i], rows[i]);
        }

        return rows.Length % 2 == 0 ? even + odd : (even + odd).Plus(rows[^1], rows[^1]);
    }

    [MethodImpl(Lanes.Hot)]
    public static LaneSums Fit(Sandwich sandwich, ReadOnlySpan<Eight> residuals, in Eight squares)
    {
        var psi = sandwich.Direction[..residuals.Length];
        var weights = sandwich.Weights[..residuals.Length];
        Eight slope = default,
            square = default,
            product = default;
        for (var i = 0; i < residuals.Length; i++)
        {
            var x = residuals[i];
            var weighted = x * weights[i];
            var direction = Eight.Of(psi[i]);
            slope = slope.Plus(x, direction);
            square = square.Plus(weighted, x);
            product = product.Plus(weighted, direction);
        }

        var whole = square + (slope * slope * sandwich.WeightedSquares);
        var meat = whole - (slope * product * 2);
        return new LaneSums(squares, slope, Eight.IfBelow(whole * Sandwich.LeastShare, meat, meat, Eight.Of(double.NaN)));
    }

    /// <summary>Where fewer than four columns are left, the last stands in for the others, with no coefficient.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void SubtractFour(Basis design, int column, Span<Eight> rows)
    {
        var left = design.Columns - column;
        var first = design.Column(column)[..rows.Length];
        var second = design.Column(column + Math.Min(1, left - 1))[..rows.Length];
        var third = design.Column(column + Math.Min(2, left - 1))[..rows.Length];
        var fourth = design.Column(column + Math.Min(3, left - 1))[..rows.Length];
        Eight a = default,
            b = default,
            c = default,
            d = default;
        for (var i = 0; i < rows.Length; i++)
        {
            var x = rows[i];
            a = a.Plus(x, first[i]);
            b = b.Plus(x, second[i]);
            c = c.Plus(x, third[i]);
            d = d.Plus(x, fourth[i]);
        }

        a *= -1;
        b *= left > 1 ? -1 : 0;
        c *= left > 2 ? -1 : 0;
        d *= left > 3 ? -1 : 0;
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = rows[i].Plus(a, first[i]).Plus(b, second[i]).Plus(c, third[i]).Plus(d, fourth[i]);
        }
    }
}
