using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Samples;

/// <summary>
/// The response, with the plain design W taken out, on the rows where a feature is finite. With ψ that residual at length
/// 1 and L its length before, the response's coefficient in the feature's fit on W and the response is ψ·x / L.
/// </summary>
internal sealed class EffectFit(int capacity, int columns)
{
    // The share of its length that the response must keep beside W, as for any column of a design.
    private const double Redundant = 1e-7;

    private readonly double[] direction = new double[capacity];
    private readonly double[] weights = new double[capacity];
    private Basis? restricted;
    private int count;
    private double weightedSquares;

    public Basis Basis { get; private set; } = null!;

    /// <summary>0 where the response does not vary beside W.</summary>
    public double Length { get; private set; }

    public ReadOnlySpan<double> Direction => direction.AsSpan(0, count);

    /// <summary>ψ² of one sample of each row.</summary>
    private ReadOnlySpan<double> Weights => weights.AsSpan(0, count);

    public Sandwich Sandwich => new(Direction, Weights, weightedSquares);

    /// <summary>Only for the fit that complete features share.</summary>
    public SparseFit Sparse => LazyInitializer.EnsureInitialized(ref field, () => new SparseFit(Basis, direction, weights));

    /// <summary>G/(G − 1) · (m − 1)/(m − columns), for m samples of G subjects; NaN where they are too few for an error.</summary>
    public double Correction(int samples, int subjects)
    {
        double freedom = samples - Basis.Columns - 1;
        return freedom > 0 && subjects > 1 ? subjects / (subjects - 1.0) * (samples - 1) / freedom : double.NaN;
    }

    public void Fit(OutcomeRows rows, ObservedRows seen)
    {
        count = seen.Count;
        Basis = rows.Plain;
        if (!seen.IsComplete)
        {
            restricted ??= new Basis(capacity, columns);
            restricted.Restrict(rows.Plain, seen.Rows, seen.Shrinkage);
            Basis = restricted;
        }

        var psi = direction.AsSpan(0, count);
        seen.Gather(rows.CentredResponse, psi);
        var before = Math.Sqrt(VectorMath.Dot(psi, psi));
        Basis.Remove(psi);
        Basis.Remove(psi);
        var after = Math.Sqrt(VectorMath.Dot(psi, psi));
        Length = after > Redundant * before ? after : 0;
        VectorMath.Rescale(psi, 0, 1 / after);

        var sizes = seen.Sizes;
        for (var k = 0; k < count; k++)
        {
            weights[k] = psi[k] * psi[k] / sizes[k];
        }

        weightedSquares = Sandwich.WeightedSquaresOf(Direction, Weights);
    }
}
