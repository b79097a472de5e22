using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Numerics.Regression;

/// <summary>What a test or an effect needs of a column x, once the design Q is taken out of it.</summary>
/// <param name="Squares">Σe², for its residuals e.</param>
/// <param name="Slope">Σeψ.</param>
/// <param name="Meat">Σw(e − slope·ψ)².</param>
internal readonly record struct SandwichSums(double Squares, double Slope, double Meat);

/// <summary>
/// A <see cref="Sandwich"/> from a column's non-zeros alone, with no residuals made. With U = [Q ψ] and c =
/// Uᵀx, Σe² = Σx² − ‖Qᵀx‖², and the meat is Σwx² − 2cᵀUᵀ(wx) + cᵀ(UᵀwU)c. Threads share it.
/// </summary>
internal sealed class SparseFit
{
    // Where less than this of a sum is left, too many of its digits have canceled.
    private const double LeastShare = 1e-2;
    private const int Lane = 4;

    private readonly Vector256<double>[] rows;
    private readonly double[] direction;
    private readonly double[] weights;
    private readonly double[] gram;
    private readonly int columns;
    private readonly int stride;

    /// <param name="direction">ψ: of length 1, and orthogonal to Q.</param>
    public SparseFit(Basis basis, double[] direction, double[] weights)
    {
        (this.direction, this.weights) = (direction, weights);
        rows = basis.ByRows;
        columns = basis.Columns;
        stride = rows.Length / basis.Rows;
        gram = new double[(columns + 1) * (columns + 1)];
        var weighted = new double[basis.Rows];
        ReadOnlySpan<double> Column(int j) => j < columns ? basis.Column(j) : direction.AsSpan(0, basis.Rows);
        for (var j = 0; j <= columns; j++)
        {
            VectorMath.Multiply(Column(j), weights, weighted);
            for (var k = 0; k <= j; k++)
            {
                gram[(j * (columns + 1)) + k] = gram[(k * (columns + 1)) + j] = VectorMath.Dot(weighted, Column(k));
            }
        }
    }

    /// <summary>Null where the design explains so much of the column that its residuals must be made after all.</summary>
    /// <param name="room">As long as the cells.</param>
    [MethodImpl(Lanes.Hot)]
    public SandwichSums? Fit(ReadOnlySpan<double> cells, ReadOnlySpan<int> positions, Span<double> room)
    {
        Span<Vector256<double>> plain = stackalloc Vector256<double>[stride + 1];
        Span<Vector256<double>> weighted = stackalloc Vector256<double>[stride + 1];
        var (slope, weightedSlope) = Weigh(cells, positions, room);
        for (var first = 0; first < stride; first += 4)
        {
            switch (stride - first)
            {
                case 1:
                    AddRows<One>(cells, room, positions, first, plain, weighted);
                    break;
                case 2:
                    AddRows<Two>(cells, room, positions, first, plain, weighted);
                    break;
                case 3:
                    AddRows<Three>(cells, room, positions, first, plain, weighted);
                    break;
                default:
                    AddRows<Four>(cells, room, positions, first, plain, weighted);
                    break;
            }
        }

        var c = MemoryMarshal.Cast<Vector256<double>, double>(plain)[..(columns + 1)];
        var d = MemoryMarshal.Cast<Vector256<double>, double>(weighted)[..(columns + 1)];
        var squares = VectorMath.Dot(cells, cells);
        var left = squares - VectorMath.Dot(c[..columns], c[..columns]);
        (c[columns], d[columns]) = (slope, weightedSlope);
        var whole = VectorMath.Dot(cells, room);
        for (var j = 0; j <= columns; j++)
        {
            whole += c[j] * VectorMath.Dot(c, gram.AsSpan(j * (columns + 1), columns + 1));
        }

        var meat = whole - (2 * VectorMath.Dot(c, d));
        return left > LeastShare * squares && meat > LeastShare * whole ? new SandwichSums(left, slope, meat) : null;
    }

    /// <summary>Leaves wx in the room, and gives Σxψ and Σwxψ.</summary>
    [MethodImpl(Lanes.Hot)]
    private (double Slope, double Weighted) Weigh(ReadOnlySpan<double> cells, ReadOnlySpan<int> positions, Span<double> room)
    {
        var (psi, w) = (direction, weights);
        Vector256<double> slopes = default,
            weighted = default;
        var k = 0;
        for (; k <= cells.Length - Lane; k += Lane)
        {
            var at = positions.Slice(k, Lane);
            var x = Vector256.Create(cells.Slice(k, Lane));
            var wx = x * Vector256.Create(w[at[0]], w[at[1]], w[at[2]], w[at[3]]);
            var along = Vector256.Create(psi[at[0]], psi[at[1]], psi[at[2]], psi[at[3]]);
            wx.CopyTo(room.Slice(k, Lane));
            slopes += x * along;
            weighted += wx * along;
        }

        var (slope, weightedSlope) = (Vector256.Sum(slopes), Vector256.Sum(weighted));
        for (; k < cells.Length; k++)
        {
            room[k] = w[positions[k]] * cells[k];
            slope += cells[k] * psi[positions[k]];
            weightedSlope += room[k] * psi[positions[k]];
        }

        return (slope, weightedSlope);
    }

    /// <summary>Qᵀx and Qᵀ(wx) for up to sixteen columns, whose sums all stay in registers.</summary>
    [MethodImpl(Lanes.Hot)]
    private void AddRows<TCount>(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> wx,
        ReadOnlySpan<int> positions,
        int first,
        Span<Vector256<double>> plain,
        Span<Vector256<double>> weighted
    )
        where TCount : struct, ICount
    {
        Vector256<double> c0 = default,
            c1 = default,
            c2 = default,
            c3 = default,
            d0 = default,
            d1 = default,
            d2 = default,
            d3 = default;
        var all = rows.AsSpan(first);
        var step = stride;
        x = x[..positions.Length];
        wx = wx[..positions.Length];
        for (var k = 0; k < positions.Length; k++)
        {
            var row = all.Slice(positions[k] * step, TCount.Value);
            var (a, b) = (Vector256.Create(x[k]), Vector256.Create(wx[k]));
            Add(row[0], a, b, ref c0, ref d0);
            if (TCount.Value > 1)
            {
                Add(row[1], a, b, ref c1, ref d1);
            }

            if (TCount.Value > 2)
            {
                Add(row[2], a, b, ref c2, ref d2);
            }

            if (TCount.Value > 3)
            {
                Add(row[3], a, b, ref c3, ref d3);
            }
        }

        ((ReadOnlySpan<Vector256<double>>)[c0, c1, c2, c3])[..TCount.Value].CopyTo(plain[first..]);
        ((ReadOnlySpan<Vector256<double>>)[d0, d1, d2, d3])[..TCount.Value].CopyTo(weighted[first..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(
        Vector256<double> q,
        Vector256<double> x,
        Vector256<double> wx,
        ref Vector256<double> plain,
        ref Vector256<double> weighted
    )
    {
        plain = Vector256.MultiplyAddEstimate(q, x, plain);
        weighted = Vector256.MultiplyAddEstimate(q, wx, weighted);
    }

    /// <summary>A number that the compiler knows, so that one loop serves four widths.</summary>
    private interface ICount
    {
        static abstract int Value { get; }
    }

    private struct One : ICount
    {
        public static int Value => 1;
    }

    private struct Two : ICount
    {
        public static int Value => 2;
    }

    private struct Three : ICount
    {
        public static int Value => 3;
    }

    private struct Four : ICount
    {
        public static int Value => 4;
    }
}
