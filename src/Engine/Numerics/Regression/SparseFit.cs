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

    private readonly AlignedBuffer rows;
    private readonly double[] direction;
    private readonly double[] weights;
    private readonly double[] gram;
    private readonly int columns;
    private readonly int stride;
    private readonly double weightsLength;

    /// <param name="direction">ψ: of length 1, and orthogonal to Q.</param>
    public SparseFit(Basis basis, double[] direction, double[] weights)
    {
        (this.direction, this.weights) = (direction, weights);
        Design = basis;
        rows = basis.ByRows;
        columns = basis.Columns;
        stride = rows.As<Vector256<double>>().Length / basis.Rows;
        weightsLength = Math.Sqrt(VectorMath.Dot(weights.AsSpan(0, basis.Rows), weights.AsSpan(0, basis.Rows)));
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

    public Basis Design { get; }

    public ReadOnlySpan<double> Direction => direction.AsSpan(0, Design.Rows);

    public ReadOnlySpan<double> Weights => weights.AsSpan(0, Design.Rows);

    /// <summary>Of what <see cref="WriteRow"/> writes.</summary>
    public int RowLength => (2 * (columns + 1)) + 1;

    /// <summary>Null where the design explains so much of the column that its residuals must be made after all.</summary>
    [MethodImpl(Lanes.Hot)]
    public SandwichSums? Fit(ReadOnlySpan<double> cells, ReadOnlySpan<int> positions)
    {
        Span<Vector256<double>> plain = stackalloc Vector256<double>[stride + 1];
        Span<Vector256<double>> weighted = stackalloc Vector256<double>[stride + 1];
        (double Slope, double WeightedSlope, double WeightedSquares) own = default;
        for (var first = 0; first < stride; first += 4)
        {
            own = (stride - first) switch
            {
                1 => AddRows<One>(cells, positions, first, plain, weighted),
                2 => AddRows<Two>(cells, positions, first, plain, weighted),
                3 => AddRows<Three>(cells, positions, first, plain, weighted),
                _ => AddRows<Four>(cells, positions, first, plain, weighted),
            };
        }

        var c = MemoryMarshal.Cast<Vector256<double>, double>(plain)[..(columns + 1)];
        var d = MemoryMarshal.Cast<Vector256<double>, double>(weighted)[..(columns + 1)];
        (c[columns], d[columns]) = (own.Slope, own.WeightedSlope);
        return Finish(c, d, VectorMath.Dot(cells, cells), own.WeightedSquares);
    }

    /// <summary>A row of [U wU w], with w at length 1 so that no entry is above 1 in size. It may write a few zeros beyond its end.</summary>
    [MethodImpl(Lanes.Hot)]
    public void WriteRow(int row, Span<double> into)
    {
        var q = rows.As<Vector256<double>>().Slice(row * stride, stride);
        var w = weights[row] / weightsLength;
        var plain = MemoryMarshal.Cast<double, Vector256<double>>(into);
        var weighted = MemoryMarshal.Cast<double, Vector256<double>>(into[(columns + 1)..]);
        for (var v = 0; v < q.Length; v++)
        {
            plain[v] = q[v];
        }

        for (var v = 0; v < q.Length; v++)
        {
            weighted[v] = q[v] * w;
        }

        into[columns] = direction[row];
        into[RowLength - 2] = direction[row] * w;
        into[RowLength - 1] = w;
    }

    /// <param name="products">Σ x·row, over the rows that <see cref="WriteRow"/> writes. They are used up.</param>
    /// <param name="weightedSquares">Σwx², with the w of those rows.</param>
    public SandwichSums? FitRowSums(Span<double> products, double squares, double weightedSquares)
    {
        var d = products.Slice(columns + 1, columns + 1);
        VectorMath.Rescale(d, 0, weightsLength);
        return Finish(products[..(columns + 1)], d, squares, weightedSquares * weightsLength);
    }

    /// <param name="c">Uᵀx.</param>
    /// <param name="d">Uᵀ(wx).</param>
    [MethodImpl(Lanes.Hot)]
    public SandwichSums? Finish(ReadOnlySpan<double> c, ReadOnlySpan<double> d, double squares, double weightedSquares)
    {
        var left = squares - VectorMath.Dot(c[..columns], c[..columns]);
        var whole = weightedSquares;
        for (var j = 0; j <= columns; j++)
        {
            whole += c[j] * VectorMath.Dot(c, gram.AsSpan(j * (columns + 1), columns + 1));
        }

        var meat = whole - (2 * VectorMath.Dot(c, d));
        return left > LeastShare * squares && meat > LeastShare * whole ? new SandwichSums(left, c[columns], meat) : null;
    }

    /// <summary>Qᵀx and Qᵀ(wx) for up to sixteen columns, whose sums all stay in registers.</summary>
    /// <returns>Σxψ, Σwxψ and Σwx².</returns>
    [MethodImpl(Lanes.Hot)]
    private (double, double, double) AddRows<TCount>(
        ReadOnlySpan<double> x,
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
        var all = rows.As<Vector256<double>>()[first..];
        var step = stride;
        x = x[..positions.Length];
        var (psi, w) = (direction, weights);
        var (slope, weightedSlope, weightedSquares) = (0.0, 0.0, 0.0);
        for (var k = 0; k < positions.Length; k++)
        {
            var row = all.Slice(positions[k] * step, TCount.Value);
            var wx = x[k] * w[positions[k]];
            slope += x[k] * psi[positions[k]];
            weightedSlope += wx * psi[positions[k]];
            weightedSquares += wx * x[k];
            var (a, b) = (Vector256.Create(x[k]), Vector256.Create(wx));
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
        return (slope, weightedSlope, weightedSquares);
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
