using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Quality;

/// <summary>What one pass over a dataset shows of it.</summary>
/// <param name="Totals">Each sample's sum of finite values.</param>
/// <param name="Density">The share of the cells that are not 0.</param>
/// <param name="CountShare">The share of the features that hold only whole numbers from 0 up.</param>
/// <param name="Largest">The largest value of those.</param>
/// <param name="Negatives">The first few features that have a negative value.</param>
internal sealed record Profile(double[] Totals, int[] Gaps, double Density, double CountShare, double Largest, int[] Negatives);

/// <summary>Sums up a dataset as its blocks go by.</summary>
internal sealed class Profiler(FeatureSet dataset)
{
    private const int MostNegatives = 32;

    private readonly double[] totals = new double[dataset.Samples];
    private readonly long[] gaps = new long[dataset.Samples];
    private readonly double[] values = new double[dataset.Samples];
    private readonly int[] samples = new int[dataset.Samples];
    private readonly List<int> negatives = [];
    private long nonZeros;
    private int counts;
    private double largest;

    public Profile Profile =>
        new(
            totals,
            Array.ConvertAll(gaps, count => (int)count),
            (double)nonZeros / dataset.Samples / dataset.Count,
            (double)counts / dataset.Count,
            largest,
            [.. negatives]
        );

    public void Add(FeatureBlock block, int first, int count)
    {
        for (var index = first; index < first + count; index++)
        {
            Add(block, index);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void Add(FeatureBlock block, int index)
    {
        var cells = block.IsSparse ? AddSparse(block, index) : AddDense(block, index);
        var (least, most, isWhole) = Survey(cells);
        nonZeros += cells.Length - VectorMath.CountEqual(cells, 0);
        if (least < 0 && negatives.Count < MostNegatives)
        {
            negatives.Add(index);
        }

        if (least >= 0 && isWhole)
        {
            counts++;
            largest = Math.Max(largest, most);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static (double Least, double Most, bool IsWhole) Survey(ReadOnlySpan<double> cells)
    {
        Vector<double> least = default;
        Vector<double> most = default;
        Vector<long> fractions = default;
        Span<double> tail = stackalloc double[Vector<double>.Count];
        var vectors = VectorMath.Whole(cells);
        cells[(vectors.Length * tail.Length)..].CopyTo(tail);
        for (var v = 0; v <= vectors.Length; v++)
        {
            var cell = v < vectors.Length ? vectors[v] : new Vector<double>(tail);
            least = Vector.ConditionalSelect(Vector.LessThan(cell, least), cell, least);
            most = Vector.ConditionalSelect(Vector.GreaterThan(cell, most), cell, most);
            fractions |= Vector.GreaterThan(cell, Vector.Floor(cell));
        }

        least.CopyTo(tail);
        var lowest = VectorMath.Summarise(tail).Min;
        most.CopyTo(tail);
        return (lowest, VectorMath.Summarise(tail).Max, fractions == default);
    }

    [MethodImpl(Lanes.Hot)]
    private ReadOnlySpan<double> AddDense(FeatureBlock block, int index)
    {
        block.Read(index, values);
        var cells = VectorMath.Whole(values.AsSpan());
        var sums = VectorMath.Whole(totals.AsSpan());
        var missing = MemoryMarshal.Cast<long, Vector<long>>(gaps.AsSpan());
        for (var v = 0; v < cells.Length; v++)
        {
            sums[v] += cells[v] & Vector.IsFinite(cells[v]);
            missing[v] -= ~Vector.Equals(cells[v], cells[v]);
        }

        for (var i = cells.Length * Vector<double>.Count; i < values.Length; i++)
        {
            AddCell(i, values[i]);
        }

        return values;
    }

    [MethodImpl(Lanes.Hot)]
    private ReadOnlySpan<double> AddSparse(FeatureBlock block, int index)
    {
        var count = block.ReadNonZeros(index, samples, values);
        for (var k = 0; k < count; k++)
        {
            AddCell(samples[k], values[k]);
        }

        return values.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddCell(int sample, double value)
    {
        if (double.IsFinite(value))
        {
            totals[sample] += value;
        }
        else if (double.IsNaN(value))
        {
            gaps[sample]++;
        }
    }
}
