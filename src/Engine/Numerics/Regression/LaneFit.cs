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
        var column = firstColumn;
        for (; design.Columns - column > 2; column += ColumnsAtOnce)
        {
            SubtractFour(design, column, rows);
        }

        if (column < design.Columns)
        {
            SubtractTwo(design, column, rows);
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

    /// <summary>Where only three columns are left, the third stands in for the fourth, with no coefficient.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void SubtractFour(Basis design, int column, Span<Eight> rows)
    {
        var left = design.Columns - column;
        var first = design.Column(column)[..rows.Length];
        var second = design.Column(column + 1)[..rows.Length];
        var third = design.Column(column + 2)[..rows.Length];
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
        b *= -1;
        c *= -1;
        d *= left > 3 ? -1 : 0;
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = rows[i].Plus(a, first[i]).Plus(b, second[i]).Plus(c, third[i]).Plus(d, fourth[i]);
        }
    }

    /// <summary>Likewise for two columns, or one.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void SubtractTwo(Basis design, int column, Span<Eight> rows)
    {
        var first = design.Column(column)[..rows.Length];
        var second = design.Column(design.Columns - 1)[..rows.Length];
        Eight a = default,
            b = default;
        for (var i = 0; i < rows.Length; i++)
        {
            a = a.Plus(rows[i], first[i]);
            b = b.Plus(rows[i], second[i]);
        }

        a *= -1;
        b *= column + 1 < design.Columns ? -1 : 0;
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = rows[i].Plus(a, first[i]).Plus(b, second[i]);
        }
    }
}
