using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Samples;

/// <summary>
/// A <see cref="SparseFit"/> of all of a chunk's variants as one product. A variant's samples fall into four classes, so its fit needs
/// only each class's sum of the fit's rows, and no multiplication. Sixty-four rows at a time stay in the nearest cache for every variant.
/// They are summed as whole multiples of 2⁻⁵¹, which gives the same in any order of the samples. An instance serves one thread.
/// </summary>
internal sealed class CallFit(VectorWidth vectors)
{
    private const int Classes = CallPlanes.Classes;
    private const int RowsOfATile = 64;
    private const int VectorsAtOnce = 4;

    // From −1 to 1 around this number, a double's bits count in steps of 2⁻⁵¹.
    private const double Offset = 3;
    private const double Step = 1.0 / (1L << 51);

    private AlignedBuffer tile = new(0);
    private AlignedBuffer sums = new(0);
    private int[] commonest = [];
    private SparseFit fit = null!;
    private CallPlanes calls = null!;
    private int width;

    /// <param name="count">The features in the chunk.</param>
    public void Sum(SparseFit of, CallPlanes planes, int count)
    {
        (fit, calls) = (of, planes);
        Buffers.Grow(ref commonest, count);
        var hasAny = false;
        for (var k = 0; k < count; k++)
        {
            commonest[k] = calls.Holds(k) ? PlaceOfLargest(calls.Sizes(k)) : -1;
            hasAny |= calls.Holds(k);
        }

        switch (vectors)
        {
            case var _ when !hasAny:
                break;
            case VectorWidth.Bits512:
                SumTiles<Lanes512>(count);
                break;
            case VectorWidth.Bits256:
                SumTiles<Lanes256>(count);
                break;
            default:
                SumTiles<Lanes128>(count);
                break;
        }
    }

    /// <summary>The design takes any constant out, so the commonest class is moved to 0, and was not summed.</summary>
    /// <param name="values">What each class of the variant stands for.</param>
    [MethodImpl(Lanes.Hot)]
    public SandwichSums? Fit(int k, ReadOnlySpan<double> values)
    {
        Span<double> products = stackalloc double[fit.RowLength];
        var (squares, weightedSquares) = (0.0, 0.0);
        for (var call = 0; call < Classes; call++)
        {
            var x = values[call] - values[commonest[k]];
            var own = sums.As<long>().Slice(((k * Classes) + call) * width, products.Length);
            for (var j = 0; j < own.Length; j++)
            {
                products[j] += x * Step * own[j];
            }

            squares += x * x * calls.Sizes(k)[call];
            weightedSquares += x * x * Step * own[^1];
        }

        return fit.FitRowSums(products, squares, weightedSquares);
    }

    private static int PlaceOfLargest(ReadOnlySpan<int> sizes) =>
        sizes.IndexOf(Math.Max(Math.Max(sizes[0], sizes[1]), Math.Max(sizes[2], sizes[3])));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRows<T>(ReadOnlySpan<T> rows, int stride, ulong which, Span<T> into)
        where T : unmanaged, ILanes<T>
    {
        Debug.Assert(rows.Length >= ((RowsOfATile - 1) * stride) + VectorsAtOnce, "Every bit of a word has its row.");
        ref var first = ref MemoryMarshal.GetReference(rows);
        var (a, b, c, d) = (into[0], into[1], into[2], into[3]);
        for (; which != 0; which &= which - 1)
        {
            ref var row = ref Unsafe.Add(ref first, (nuint)(ulong.TrailingZeroCount(which) * (uint)stride));
            a = T.AddBits(a, row);
            b = T.AddBits(b, Unsafe.Add(ref row, 1));
            c = T.AddBits(c, Unsafe.Add(ref row, 2));
            d = T.AddBits(d, Unsafe.Add(ref row, 3));
        }

        into[0] = a;
        into[1] = b;
        into[2] = c;
        into[3] = d;
    }

    private void SumTiles<T>(int count)
        where T : unmanaged, ILanes<T>
    {
        var atOnce = VectorsAtOnce * T.Count;
        width = (fit.RowLength + atOnce - 1) / atOnce * atOnce;
        tile = tile.Span.Length < (RowsOfATile + 1) * width ? new((RowsOfATile + 1) * width) : tile;
        sums = sums.Span.Length < count * Classes * width ? new(count * Classes * width) : sums;
        sums.Span.Clear();
        for (var word = 0; word < calls.Words; word++)
        {
            FillTile<T>(word);
            AddTile<T>(word, count);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void FillTile<T>(int word)
        where T : unmanaged, ILanes<T>
    {
        var places = calls.Cohort.Places.AsSpan(word * RowsOfATile);
        for (var row = 0; row < Math.Min(RowsOfATile, places.Length); row++)
        {
            // A sample that was dropped is in no plane.
            fit.WriteRow(Math.Max(places[row], 0), tile.Span[(row * width)..]);
        }

        var offset = T.Number(Offset);
        foreach (ref var entries in tile.As<T>()[..(RowsOfATile * width / T.Count)])
        {
            entries = T.SubtractBits(entries + offset, offset);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddTile<T>(int word, int count)
        where T : unmanaged, ILanes<T>
    {
        var stride = width / T.Count;
        var rows = tile.As<T>();
        var totals = sums.As<T>();
        for (var k = 0; k < count; k++)
        {
            for (var call = 0; call < Classes && commonest[k] >= 0; call++)
            {
                var which = call == commonest[k] ? 0 : calls.Plane(k, call)[word];
                for (var first = 0; which != 0 && first < stride; first += VectorsAtOnce)
                {
                    AddRows<T>(rows[first..], stride, which, totals.Slice((((k * Classes) + call) * stride) + first, VectorsAtOnce));
                }
            }
        }
    }
}
