using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Numerics.Regression;

/// <summary>
/// Exact quantile regression by the simplex method, in the manner of Barrodale and Roberts. A vertex is a fit through
/// as many samples as there are columns. Each step lets go of one of them and follows that edge as far as the loss falls.
/// </summary>
internal sealed class QuantileSimplex(int maxRows, int maxColumns, CancellationToken cancellation = default)
{
    // Data such as counts put many samples on one vertex, where the simplex could cycle. A fixed jitter separates them.
    // It lies between rounding error and the tolerance for ties, and the last vertex is solved again without it.
    private const double Jitter = ResidualTies.Tolerance / 10;
    private const double Flat = 1e-9;
    private const int Free = -1;

    private readonly double[] jitter = [.. Enumerable.Range(0, maxRows).Select(i => new DrawSource(0, i).NextUniform() - 0.5)];
    private readonly EdgeSearch edge = new(maxRows);

    // Row j holds the change in the coefficients that moves the fit by 1 at anchor j and by 0 at the other anchors.
    private readonly double[] edges = new double[maxColumns * maxColumns];
    private readonly int[] anchors = new int[maxColumns];
    private readonly double[] gradient = new double[maxColumns];
    private readonly double[] row = new double[maxColumns];
    private readonly double[] coefficients = new double[maxColumns];

    /// <param name="values">Centred near their quantile, which is where the search starts.</param>
    /// <param name="scale">The size of a typical value, above 0.</param>
    /// <param name="fitted">Room for <see cref="Basis.Padded"/> rows.</param>
    public void Fit(Basis basis, ReadOnlySpan<double> values, double tau, double scale, Span<double> fitted)
    {
        var p = basis.Columns;
        edges.AsSpan(0, p * p).Clear();
        for (var j = 0; j < p; j++)
        {
            edges[(j * p) + j] = 1;
            anchors[j] = Free;
        }

        values.CopyTo(fitted);
        VectorMath.AddScaled(fitted[..values.Length], Jitter * scale, jitter);
        edge.Start(basis, fitted[..values.Length], tau, scale, gradient.AsSpan(0, p));
        for (var steps = 0; ChooseEdge(p, tau) is var (leaving, direction, descent); steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (steps > 1000 + (100 * p) + values.Length)
            {
                throw new InvalidOperationException("The quantile regression did not reach its minimum.");
            }

            var entering = edge.Follow(basis, Edge(leaving, p), direction, descent, anchors[leaving], gradient.AsSpan(0, p));
            Pivot(basis, leaving, entering);
        }

        Solve(basis, values);
        basis.Combine(coefficients, fitted);
    }

    private Span<double> Edge(int j, int p) => edges.AsSpan(j * p, p);

    /// <summary>The steepest way down, or none at the minimum. Coefficients that no sample anchors yet go first.</summary>
    private (int Leaving, double Direction, double Descent)? ChooseEdge(int p, double tau)
    {
        (int, double, double)? best = null;
        var steepest = -1.0;
        var anyFree = anchors.AsSpan(0, p).Contains(Free);
        for (var j = 0; j < p; j++)
        {
            if (anyFree && anchors[j] != Free)
            {
                continue;
            }

            double pull = 0,
                length = 0;
            var along = Edge(j, p);
            for (var k = 0; k < along.Length; k++)
            {
                pull = pull + (gradient[k] * along[k]);
                length = length + (along[k] * along[k]);
            }

            var ownSlope = pull > 0 ? 1 - tau : tau;
            var descent = Math.Abs(pull) - (anyFree ? 0 : ownSlope);
            if ((anyFree || descent > Flat) && descent * descent > steepest * length)
            {
                steepest = descent * descent / length;
                best = (j, pull > 0 ? 1 : -1, descent);
            }
        }

        return best;
    }

    private void Pivot(Basis basis, int leaving, int entering)
    {
        var p = basis.Columns;
        var sample = Row(basis, entering);
        var pivot = Edge(leaving, p);
        var inverse = 1 / Dot(sample, pivot);
        foreach (ref var cell in pivot)
        {
            cell *= inverse;
        }

        for (var j = 0; j < p; j++)
        {
            if (j != leaving)
            {
                var other = Edge(j, p);
                VectorMath.AddScaled(other, -Dot(sample, other), pivot);
            }
        }

        anchors[leaving] = entering;
    }

    // The second sweep corrects the rounding that the pivots have piled up.
    private void Solve(Basis basis, ReadOnlySpan<double> values)
    {
        var p = basis.Columns;
        var solution = coefficients.AsSpan(0, p);
        solution.Clear();
        for (var sweep = 0; sweep < 2 * p; sweep++)
        {
            var j = sweep % p;
            VectorMath.AddScaled(solution, values[anchors[j]] - Dot(Row(basis, anchors[j]), solution), Edge(j, p));
        }
    }

    private Span<double> Row(Basis basis, int sample)
    {
        var cells = row.AsSpan(0, basis.Columns);
        cells.Clear();
        basis.AddRow(sample, 1, cells);
        return cells;
    }

    // These are a handful of numbers, for which a vector loop costs more to set up than it saves.
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var k = 0; k < a.Length; k++)
        {
            sum += a[k] * b[k];
        }

        return sum;
    }
}
