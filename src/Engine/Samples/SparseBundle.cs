using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Samples;

/// <summary>What a sparse feature comes to against one outcome.</summary>
/// <param name="Sums">Null where its residuals must be made after all.</param>
/// <param name="OfCases">The sum of its cells in the cases.</param>
internal readonly record struct NonZeroSums(SandwichSums? Sums, double OfCases);

/// <summary>
/// The <see cref="SparseFit"/>s of up to four outcomes with one design, one in each lane, so that a non-zero visits its
/// sample once for them all. Every sum is made in the order of <see cref="SparseFit.Fit"/>, and has its bits. Threads share it.
/// </summary>
internal sealed class SparseBundle
{
    public const int Most = 4;
    public const int BytesASample = 2 * Most * sizeof(double);

    // Σxψ, Σwxψ, Σwx² and the sum in the cases.
    private const int OwnSums = 4;

    // Qᵀx, and Qᵀ(wx) of each of its four columns.
    private const int SumsAVector = 5;

    private readonly SparseFit[] fits;
    private readonly int stride;

    // For each sample, the outcomes' directions and then their weights: one cache line. A case's weight is negated.
    private readonly AlignedBuffer samples;

    public SparseBundle(IReadOnlyList<(SparseFit Fit, SampleBits? Cases)> members)
    {
        fits = [.. members.Select(member => member.Fit)];
        stride = fits[0].Design.ByRows.As<Vector256<double>>().Length / Samples;
        samples = new AlignedBuffer(2 * Most * Samples, mayMove: true);
        for (var lane = 0; lane < members.Count; lane++)
        {
            Put(members[lane].Fit, members[lane].Cases, samples.Span[lane..]);
        }
    }

    public int Samples => fits[0].Design.Rows;

    /// <summary>Of a feature's running sums: <see cref="OwnSums"/>, and then <see cref="SumsAVector"/> for each vector of a row of Q.</summary>
    public int SumsLength => OwnSums + (SumsAVector * stride);

    /// <summary>Reads a stretch of samples in order, which memory serves many times as fast as it would the features' jumps.</summary>
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    public double Fetch(int first, int count)
    {
        const int CacheLine = 8;
        var width = stride * Vector256<double>.Count;
        var own = samples.Span.Slice(first * CacheLine, count * CacheLine);
        var rows = fits[0].Design.ByRows.Span.Slice(first * width, count * width);
        var bits = 0L;
        for (var i = 0; i < own.Length; i += CacheLine)
        {
            bits |= BitConverter.DoubleToInt64Bits(own[i]);
        }

        for (var i = 0; i < rows.Length; i += CacheLine)
        {
            bits |= BitConverter.DoubleToInt64Bits(rows[i]);
        }

        return bits;
    }

    /// <summary>Adds a feature's next non-zeros to its sums.</summary>
    /// <param name="weighted">Room for each of the cells.</param>
    [MethodImpl(Lanes.Hot)]
    public void Add(ReadOnlySpan<double> cells, ReadOnlySpan<int> positions, Span<Vector256<double>> weighted, Span<Vector256<double>> sums)
    {
        Weigh(cells, positions, weighted, sums);
        var rows = fits[0].Design.ByRows.As<Vector256<double>>();
        for (var v = 0; v < stride; v++)
        {
            var own = sums[(OwnSums + (SumsAVector * v))..];
            if (fits[0].Design.Columns - (v * Vector256<double>.Count) > 2)
            {
                AddRows(cells, positions, weighted, rows[v..], stride, own);
            }
            else
            {
                AddHalfRows(cells, positions, weighted, rows[v..], stride, own);
            }
        }
    }

    /// <param name="cells">All of the feature's.</param>
    [MethodImpl(Lanes.Hot)]
    public void Finish(ReadOnlySpan<double> cells, ReadOnlySpan<Vector256<double>> sums, Span<NonZeroSums> results)
    {
        var squares = VectorMath.Dot(cells, cells);
        var (slope, weightedSlope, weightedSquares, ofCases) = (sums[0], sums[1], sums[2], sums[3]);
        Span<double> c = stackalloc double[fits[0].Design.Columns + 1];
        Span<double> d = stackalloc double[c.Length];
        for (var lane = 0; lane < fits.Length; lane++)
        {
            for (var column = 0; column < c.Length - 1; column++)
            {
                var (vector, place) = Math.DivRem(column, Vector256<double>.Count);
                var own = sums[(OwnSums + (SumsAVector * vector))..];
                (c[column], d[column]) = (own[0][place], own[1 + place][lane]);
            }

            (c[^1], d[^1]) = (slope[lane], weightedSlope[lane]);
            results[lane] = new NonZeroSums(fits[lane].Finish(c, d, squares, weightedSquares[lane]), ofCases[lane]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Put(SparseFit fit, SampleBits? cases, Span<double> lane)
    {
        var direction = fit.Direction;
        var weights = fit.Weights;
        for (var sample = 0; sample < direction.Length; sample++)
        {
            lane[2 * Most * sample] = direction[sample];
            lane[(2 * Most * sample) + Most] = double.CopySign(weights[sample], cases?.Has(sample) == true ? -1 : 1);
        }
    }

    /// <summary>For four columns of Q.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void AddRows(
        ReadOnlySpan<double> x,
        ReadOnlySpan<int> positions,
        ReadOnlySpan<Vector256<double>> weighted,
        Span<Vector256<double>> rows,
        int stride,
        Span<Vector256<double>> sums
    )
    {
        var (plain, a, b, c, d) = (sums[0], sums[1], sums[2], sums[3], sums[4]);
        x = x[..positions.Length];
        weighted = weighted[..positions.Length];
        for (var k = 0; k < positions.Length; k++)
        {
            ref var row = ref rows[positions[k] * stride];
            ref var q = ref Unsafe.As<Vector256<double>, double>(ref row);
            var wx = weighted[k];
            plain = Vector256.MultiplyAddEstimate(row, Vector256.Create(x[k]), plain);
            a = Vector256.MultiplyAddEstimate(Vector256.Create(q), wx, a);
            b = Vector256.MultiplyAddEstimate(Vector256.Create(Unsafe.Add(ref q, 1)), wx, b);
            c = Vector256.MultiplyAddEstimate(Vector256.Create(Unsafe.Add(ref q, 2)), wx, c);
            d = Vector256.MultiplyAddEstimate(Vector256.Create(Unsafe.Add(ref q, 3)), wx, d);
        }

        (sums[0], sums[1], sums[2], sums[3], sums[4]) = (plain, a, b, c, d);
    }

    /// <summary>The same where the last two are padding, as beside one plain exposure.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void AddHalfRows(
        ReadOnlySpan<double> x,
        ReadOnlySpan<int> positions,
        ReadOnlySpan<Vector256<double>> weighted,
        Span<Vector256<double>> rows,
        int stride,
        Span<Vector256<double>> sums
    )
    {
        var (plain, a, b) = (sums[0], sums[1], sums[2]);
        x = x[..positions.Length];
        weighted = weighted[..positions.Length];
        for (var k = 0; k < positions.Length; k++)
        {
            ref var row = ref rows[positions[k] * stride];
            ref var q = ref Unsafe.As<Vector256<double>, double>(ref row);
            plain = Vector256.MultiplyAddEstimate(row, Vector256.Create(x[k]), plain);
            a = Vector256.MultiplyAddEstimate(Vector256.Create(q), weighted[k], a);
            b = Vector256.MultiplyAddEstimate(Vector256.Create(Unsafe.Add(ref q, 1)), weighted[k], b);
        }

        (sums[0], sums[1], sums[2]) = (plain, a, b);
    }

    /// <summary>Leaves wx for each cell.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Weigh(
        ReadOnlySpan<double> cells,
        ReadOnlySpan<int> positions,
        Span<Vector256<double>> weighted,
        Span<Vector256<double>> sums
    )
    {
        var all = samples.As<Eight>();
        var (slope, weightedSlope, weightedSquares, ofCases) = (sums[0], sums[1], sums[2], sums[3]);
        cells = cells[..positions.Length];
        weighted = weighted[..positions.Length];
        for (var k = 0; k < positions.Length; k++)
        {
            ref var sample = ref all[positions[k]];
            var x = Vector256.Create(cells[k]);
            var wx = x * Vector256.Abs(sample.High);
            slope += x * sample.Low;
            weightedSlope += wx * sample.Low;
            weightedSquares += wx * x;
            ofCases += x & Vector256.IsNegative(sample.High);
            weighted[k] = wx;
        }

        (sums[0], sums[1], sums[2], sums[3]) = (slope, weightedSlope, weightedSquares, ofCases);
    }
}
