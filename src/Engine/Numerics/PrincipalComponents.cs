using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;
using DenseMatrix = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix;
using Symmetricity = MathNet.Numerics.LinearAlgebra.Symmetricity;

namespace RobustScreening.Engine.Numerics;

/// <param name="Share">Of the variance.</param>
internal sealed record Component(double[] Scores, double Share);

/// <summary>Writes one feature, centred and without gaps.</summary>
internal delegate void FeatureWriter(int feature, Span<float> into);

/// <summary>
/// The samples' scores on the first principal components, by subspace iteration: V ← orth(XᵀXV), with more columns in V than are wanted, since the wanted then settle sooner.
/// It starts from fixed draws and sums in one order, so it gives the same on every run.
/// </summary>
internal static class PrincipalComponents
{
    private const int Tile = 4;
    private const int FeaturesAtOnce = 32;
    private const int FewestPasses = 8;
    private const int MostPasses = 60;
    private const double CellsToSpend = 6e8;
    private const double Settled = 1e-7;

    public static Component[] Of(double[][] features, int count) =>
        Of(
            features.Length,
            features[0].Length,
            (feature, into) => VectorMath.NarrowWithoutGaps(features[feature], into),
            count,
            CancellationToken.None
        );

    /// <returns>As many as were asked for; those beyond the rank of the data are 0.</returns>
    public static Component[] Of(int features, int samples, FeatureWriter write, int count, CancellationToken cancellation)
    {
        var width = Math.Min(samples, (count + Math.Max(6, count / 2) + Tile - 1) / Tile * Tile);
        var passes = (int)Math.Clamp(CellsToSpend / ((double)features * samples), FewestPasses, MostPasses);
        List<double[]> images = [.. Enumerable.Range(0, width).Select(column => Noise(column, samples))];
        var variances = new double[count];
        for (var pass = 1; ; pass++)
        {
            var basis = Basis.Of(samples, images, cancellation);
            (images, var total) = Multiply(basis, features, write, cancellation);
            var found = Rotate(basis, images, count, total);
            var change = found
                .Zip(variances, (component, before) => Math.Abs(component.Share - before) - (Settled * component.Share))
                .Max();
            if (pass == passes || change <= 0)
            {
                return found;
            }

            variances = Array.ConvertAll(found, component => component.Share);
        }
    }

    private static double[] Noise(int column, int samples)
    {
        var draws = new DrawSource(0, column);
        return [.. Enumerable.Range(0, samples).Select(_ => draws.NextUniform() - 0.5)];
    }

    /// <summary>The eigenvectors of VᵀXᵀXV, in the samples' space. Each has its largest score positive.</summary>
    private static Component[] Rotate(Basis basis, List<double[]> images, int count, double total)
    {
        var width = basis.Columns;
        var small = DenseMatrix.Create(Math.Max(1, width), Math.Max(1, width), (a, b) =>
            width == 0 ? 0 : VectorMath.Dot(basis.Column(Math.Min(a, b)), images[Math.Max(a, b)])
        );
        var eigen = small.Evd(Symmetricity.Symmetric);
        Component Nth(int place)
        {
            var scores = new double[basis.Rows];
            var variance = place < width ? eigen.EigenValues[width - 1 - place].Real : 0;
            if (variance <= 1e-6 * total / width)
            {
                return new Component(scores, 0);
            }

            for (var column = 0; column < width; column++)
            {
                VectorMath.AddScaled(scores, eigen.EigenVectors[column, width - 1 - place], basis.Column(column));
            }

            VectorMath.Rescale(scores, 0, Math.CopySign(Math.Sqrt(variance), scores.MaxBy(Math.Abs)));
            return new Component(scores, variance / total);
        }

        return [.. Enumerable.Range(0, count).Select(place => width == 0 ? new Component(new double[basis.Rows], 0) : Nth(place))];
    }

    /// <summary>XᵀXV, and the sum of all squares. Single precision is enough for it, and twice as fast.</summary>
    private static (List<double[]> Images, double Total) Multiply(
        Basis basis,
        int features,
        FeatureWriter write,
        CancellationToken cancellation
    )
    {
        var n = basis.Rows;
        var stride = Basis.Padded(n);
        var width = (basis.Columns + Tile - 1) / Tile * Tile;
        var (directions, images) = (new float[width * stride], new float[width * stride]);
        for (var column = 0; column < basis.Columns; column++)
        {
            VectorMath.NarrowWithoutGaps(basis.Column(column), directions.AsSpan(column * stride, n));
        }

        var atOnce = n > 1 << 16 ? 2 : FeaturesAtOnce;
        var (cells, loadings) = (new float[atOnce * stride], new float[atOnce * Tile]);
        var total = 0.0;
        for (var first = 0; first < features; first += atOnce)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(cells);
            for (var feature = first; feature < Math.Min(features, first + atOnce); feature++)
            {
                write(feature, cells.AsSpan((feature - first) * stride, n));
            }

            total += SumOfSquares(Vectors(cells));
            for (var column = 0; column < width; column += Tile)
            {
                Project(Vectors(cells), Vectors(directions.AsSpan(column * stride, Tile * stride)), loadings);
                AddBack(Vectors(cells), loadings, Vectors(images.AsSpan(column * stride, Tile * stride)));
            }
        }

        return (
            [
                .. Enumerable
                    .Range(0, basis.Columns)
                    .Select(column => Array.ConvertAll(images[(column * stride)..((column * stride) + n)], value => (double)value)),
            ],
            total
        );
    }

    private static Span<Vector<float>> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    [MethodImpl(Lanes.Hot)]
    private static double SumOfSquares(ReadOnlySpan<Vector<float>> cells)
    {
        Vector<float> sum = default;
        foreach (var cell in cells)
        {
            sum += cell * cell;
        }

        return Vector.Sum(sum);
    }

    /// <summary>Each feature's products with four directions, two features at a time.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Project(ReadOnlySpan<Vector<float>> features, ReadOnlySpan<Vector<float>> directions, Span<float> loadings)
    {
        var length = directions.Length / Tile;
        var d0 = directions[..length];
        var d1 = directions.Slice(length, length);
        var d2 = directions.Slice(2 * length, length);
        var d3 = directions.Slice(3 * length, length);
        for (var feature = 0; feature < loadings.Length / Tile; feature += 2)
        {
            var x = features.Slice(feature * length, length);
            var y = features.Slice((feature + 1) * length, length);
            Vector<float> x0 = default,
                x1 = default,
                x2 = default,
                x3 = default,
                y0 = default,
                y1 = default,
                y2 = default,
                y3 = default;
            for (var v = 0; v < length; v++)
            {
                x0 += x[v] * d0[v];
                y0 += y[v] * d0[v];
                x1 += x[v] * d1[v];
                y1 += y[v] * d1[v];
                x2 += x[v] * d2[v];
                y2 += y[v] * d2[v];
                x3 += x[v] * d3[v];
                y3 += y[v] * d3[v];
            }

            ReadOnlySpan<Vector<float>> sums = [x0, x1, x2, x3, y0, y1, y2, y3];
            for (var k = 0; k < sums.Length; k++)
            {
                loadings[(feature * Tile) + k] = Vector.Sum(sums[k]);
            }
        }
    }

    /// <summary>Adds to each of four images the features, times their loadings.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void AddBack(ReadOnlySpan<Vector<float>> features, ReadOnlySpan<float> loadings, Span<Vector<float>> images)
    {
        var length = images.Length / Tile;
        var i0 = images[..length];
        var i1 = images.Slice(length, length);
        var i2 = images.Slice(2 * length, length);
        var i3 = images.Slice(3 * length, length);
        for (var feature = 0; feature < loadings.Length / Tile; feature += 2)
        {
            var x = features.Slice(feature * length, length);
            var y = features.Slice((feature + 1) * length, length);
            var of = loadings.Slice(feature * Tile, 2 * Tile);
            Vector<float> x0 = new(of[0]),
                x1 = new(of[1]),
                x2 = new(of[2]),
                x3 = new(of[3]),
                y0 = new(of[4]),
                y1 = new(of[5]),
                y2 = new(of[6]),
                y3 = new(of[7]);
            for (var v = 0; v < length; v++)
            {
                i0[v] += (x0 * x[v]) + (y0 * y[v]);
                i1[v] += (x1 * x[v]) + (y1 * y[v]);
                i2[v] += (x2 * x[v]) + (y2 * y[v]);
                i3[v] += (x3 * x[v]) + (y3 * y[v]);
            }
        }
    }
}
