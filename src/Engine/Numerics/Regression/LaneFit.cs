using System.Numerics;
using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Numerics.Regression;

/// <summary>The <see cref="SandwichSums"/> of eight columns. A meat is NaN where too many of its digits have canceled.</summary>
internal readonly record struct LaneSums(Eight Squares, Eight Slope, Eight Meat);

/// <summary>
/// <see cref="Basis.Subtract"/>, <see cref="VectorMath.Dot"/> and <see cref="Sandwich.Fit"/> for eight columns side by side, so that
/// each number of the design is read once for all eight. Every sum is made in their order, and has their bits: many rank
/// statistics tie but for rounding, and would otherwise change places. Where they add up a vector's worth of rows at once,
/// a pass here takes the rows that fall in one place of that vector.
/// </summary>
internal static class LaneFit
{
    private const int ColumnsAtOnce = 4;

    private static int Width => Vector<double>.Count;

    /// <param name="firstColumn">Those before it have been taken out already.</param>
    [MethodImpl(Lanes.Hot)]
    public static void Subtract(Basis design, int firstColumn, Span<Eight> rows)
    {
        var column = firstColumn;
        for (; column + ColumnsAtOnce <= design.Columns; column += ColumnsAtOnce)
        {
            SubtractFour(design, column, rows);
        }

        for (; column < design.Columns; column++)
        {
            AddScaled(rows, Dot(rows, new Shared(design.Column(column))) * -1, design.Column(column));
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static Eight SumOfSquares(ReadOnlySpan<Eight> rows) => Dot(rows, default(Itself));

    [MethodImpl(Lanes.Hot)]
    public static LaneSums Fit(Sandwich sandwich, ReadOnlySpan<Eight> residuals, in Eight squares)
    {
        var psi = sandwich.Direction[..residuals.Length];
        var weights = sandwich.Weights[..residuals.Length];
        var step = 2 * Width;
        var whole = residuals.Length / step * step;
        Span<Eight> slopes = stackalloc Eight[Width];
        Span<Eight> weightedSquares = stackalloc Eight[Width];
        Span<Eight> products = stackalloc Eight[Width];
        for (var place = 0; place < step; place++)
        {
            Eight a = default,
                b = default,
                c = default;
            for (var i = place; i < whole; i += step)
            {
                var x = residuals[i];
                var weighted = x * weights[i];
                var direction = Eight.Of(psi[i]);
                a = a.Plus(x, direction);
                b = b.Plus(weighted, x);
                c = c.Plus(weighted, direction);
            }

            slopes[place % Width] += a;
            weightedSquares[place % Width] += b;
            products[place % Width] += c;
        }

        var (slope, square, product) = (Total(slopes), Total(weightedSquares), Total(products));
        for (var i = whole; i < residuals.Length; i++)
        {
            slope += residuals[i] * psi[i];
            square += residuals[i] * weights[i] * residuals[i];
            product += residuals[i] * weights[i] * psi[i];
        }

        var both = square + (slope * slope * sandwich.WeightedSquares);
        var meat = both - (slope * 2 * product);
        return new LaneSums(squares, slope, Eight.IfBelow(both * Sandwich.LeastShare, meat, meat, Eight.Of(double.NaN)));
    }

    [MethodImpl(Lanes.Hot)]
    private static void SubtractFour(Basis design, int column, Span<Eight> rows)
    {
        var whole = rows[..(rows.Length / Width * Width)];
        var first = design.Column(column)[..whole.Length];
        var second = design.Column(column + 1)[..whole.Length];
        var third = design.Column(column + 2)[..whole.Length];
        var fourth = design.Column(column + 3)[..whole.Length];
        Span<Eight> sums = stackalloc Eight[ColumnsAtOnce * Width];
        for (var place = 0; place < Width; place++)
        {
            Eight a = default,
                b = default,
                c = default,
                d = default;
            for (var i = place; i < whole.Length; i += Width)
            {
                var x = whole[i];
                a = a.Plus(x, first[i]);
                b = b.Plus(x, second[i]);
                c = c.Plus(x, third[i]);
                d = d.Plus(x, fourth[i]);
            }

            (sums[place], sums[Width + place], sums[(2 * Width) + place], sums[(3 * Width) + place]) = (a, b, c, d);
        }

        var rest = rows[whole.Length..];
        for (var j = 0; j < ColumnsAtOnce; j++)
        {
            var ofRest = rest.IsEmpty ? default : Dot(rest, new Shared(design.Column(column + j)[whole.Length..]));
            sums[j] = (Total(sums.Slice(j * Width, Width)) + ofRest) * -1;
        }

        var (p, q, r, s) = (sums[0], sums[1], sums[2], sums[3]);
        for (var i = 0; i < whole.Length; i++)
        {
            whole[i] = whole[i].Plus(p, first[i]).Plus(q, second[i]).Plus(r, third[i]).Plus(s, fourth[i]);
        }

        for (var j = 0; j < ColumnsAtOnce && !rest.IsEmpty; j++)
        {
            AddScaled(rest, sums[j], design.Column(column + j)[whole.Length..]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static Eight Dot<TFactor>(ReadOnlySpan<Eight> rows, TFactor factor)
        where TFactor : IFactor, allows ref struct
    {
        var whole = rows.Length / Width * Width;
        var inFours = rows.Length / (4 * Width) * (4 * Width);
        Span<Eight> sums = stackalloc Eight[Width];
        for (var place = 0; place < Width; place++)
        {
            Eight a = default,
                b = default,
                c = default,
                d = default;
            var i = place;
            for (; i < inFours; i += 4 * Width)
            {
                a += factor.Times(rows[i], i);
                b += factor.Times(rows[i + Width], i + Width);
                c += factor.Times(rows[i + (2 * Width)], i + (2 * Width));
                d += factor.Times(rows[i + (3 * Width)], i + (3 * Width));
            }

            for (; i < whole; i += Width)
            {
                a += factor.Times(rows[i], i);
            }

            sums[place] = a + b + (c + d);
        }

        var sum = Total(sums);
        for (var i = whole; i < rows.Length; i++)
        {
            sum += factor.Times(rows[i], i);
        }

        return sum;
    }

    [MethodImpl(Lanes.Hot)]
    private static void AddScaled(Span<Eight> rows, Eight factor, ReadOnlySpan<double> column)
    {
        column = column[..rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] += factor * column[i];
        }
    }

    /// <summary>Neighbour with neighbour, as <see cref="Vector.Sum{T}(Vector{T})"/> adds. The sums are used up.</summary>
    [MethodImpl(Lanes.Hot)]
    private static Eight Total(Span<Eight> sums)
    {
        for (var count = sums.Length / 2; count > 0; count /= 2)
        {
            for (var k = 0; k < count; k++)
            {
                sums[k] = sums[2 * k] + sums[(2 * k) + 1];
            }
        }

        return sums[0];
    }

    /// <summary>The other side of a dot product.</summary>
    private interface IFactor
    {
        Eight Times(Eight x, int row);
    }

    private readonly struct Itself : IFactor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Eight Times(Eight x, int row) => x * x;
    }

    /// <summary>One column for all eight.</summary>
    private readonly ref struct Shared(ReadOnlySpan<double> column) : IFactor
    {
        private readonly ReadOnlySpan<double> column = column;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Eight Times(Eight x, int row) => x * column[row];
    }
}
