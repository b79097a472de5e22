using System.Numerics;
using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Numerics.Regression;

/// <summary>A direction ψ of length 1 with a weight w for each row: what the sandwich variance of a slope along ψ is made of.</summary>
/// <param name="weightedSquares">Σ wψ², which is the same for every feature.</param>
internal readonly ref struct Sandwich(ReadOnlySpan<double> direction, ReadOnlySpan<double> weights, double weightedSquares)
{
    // Where less of the expanded sum is left, too many of its digits have canceled.
    public const double LeastShare = 1e-2;

    private readonly ReadOnlySpan<double> direction = direction;
    private readonly ReadOnlySpan<double> weights = weights;

    public ReadOnlySpan<double> Direction => direction;

    public ReadOnlySpan<double> Weights => weights;

    public double WeightedSquares => weightedSquares;

    public static double WeightedSquaresOf(ReadOnlySpan<double> direction, ReadOnlySpan<double> weights) =>
        VectorMath.WeightedDistance(weights, direction, 0, direction);

    /// <summary>The slope b = Σ xψ, and the meat Σ w(x − bψ)² = Σ wx² − 2bΣ wxψ + b²Σ wψ², which so takes no second pass.</summary>
    /// <param name="within">The squares of x within each row, which add to the meat; empty where a row is one sample.</param>
    [MethodImpl(Lanes.Hot)]
    public (double Slope, double Meat) Fit(ReadOnlySpan<double> x, ReadOnlySpan<double> within)
    {
        var xs = VectorMath.Whole(x);
        var psi = VectorMath.Whole(direction)[..xs.Length];
        var w = VectorMath.Whole(weights)[..xs.Length];

        // Two sets of sums, so that each addition need not wait for the last.
        Sums even = default,
            odd = default;
        var v = 0;
        for (; v < xs.Length - 1; v += 2)
        {
            even.Add(xs[v], psi[v], w[v]);
            odd.Add(xs[v + 1], psi[v + 1], w[v + 1]);
        }

        var slope = Vector.Sum(even.Slopes + odd.Slopes);
        var square = Vector.Sum(even.Squares + odd.Squares);
        var product = Vector.Sum(even.Products + odd.Products);
        for (var i = v * Vector<double>.Count; i < x.Length; i++)
        {
            slope += x[i] * direction[i];
            square += weights[i] * x[i] * x[i];
            product += weights[i] * x[i] * direction[i];
        }

        var whole = square + (slope * slope * weightedSquares);
        var expanded = whole - (2 * slope * product);
        var between = expanded > LeastShare * whole ? expanded : VectorMath.WeightedDistance(weights, x, slope, direction);
        return (slope, within.IsEmpty ? between : between + VectorMath.Dot(within, weights[..within.Length]));
    }

    private struct Sums
    {
        public Vector<double> Slopes;
        public Vector<double> Squares;
        public Vector<double> Products;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector<double> x, Vector<double> psi, Vector<double> weight)
        {
            var weighted = weight * x;
            Slopes = Vector.MultiplyAddEstimate(x, psi, Slopes);
            Squares = Vector.MultiplyAddEstimate(weighted, x, Squares);
            Products = Vector.MultiplyAddEstimate(weighted, psi, Products);
        }
    }
}
