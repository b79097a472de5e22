using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Data;

/// <summary>
/// Reads features, as they were uploaded, on a cohort's samples. Whether one comes sparse depends on its values alone, so
/// that the form in which it is stored changes no bit of a result. An instance serves one thread.
/// </summary>
internal sealed class SubsetReader(SampleSubset cohort)
{
    private double[]? input;
    private int[]? inputSamples;
    private double[]? byPlace;
    private ulong[]? marks;

    private double[] Input => input ??= new double[cohort.InputSamples];

    /// <param name="cells">Room for every sample.</param>
    /// <param name="positions">As much room, or none to have the feature dense in any case.</param>
    public FeatureValues Read(FeatureBlock block, int index, Span<double> cells, Span<int> positions)
    {
        if (!block.IsSparse || positions.IsEmpty)
        {
            ReadDense(block, index, cells);
            var isSparse = !positions.IsEmpty && IsSparse(cells, cells.Length - VectorMath.CountEqual(cells, 0));
            return isSparse ? Compress(cells, positions) : new FeatureValues(cells, [], isSparse: false);
        }

        var count = ReadNonZeros(block, index, cells, positions);
        if (IsSparse(cells[..count], count))
        {
            return new FeatureValues(cells[..count], positions[..count], isSparse: true);
        }

        SparseCodec.Spread(positions[..count], cells);
        return new FeatureValues(cells, [], isSparse: false);
    }

    [MethodImpl(Lanes.Hot)]
    public static FeatureValues Compress(Span<double> cells, Span<int> positions)
    {
        var count = 0;
        for (var i = 0; i < cells.Length; i++)
        {
            var value = cells[i];
            cells[count] = value;
            positions[count] = i;
            count += value == 0 ? 0 : 1;
        }

        return new FeatureValues(cells[..count], positions[..count], isSparse: true);
    }

    private bool IsSparse(ReadOnlySpan<double> cells, int nonZeros) =>
        2 * nonZeros <= cohort.Samples && double.IsFinite(VectorMath.Sum(cells));

    [MethodImpl(Lanes.Hot)]
    private void ReadDense(FeatureBlock block, int index, Span<double> cells)
    {
        if (cohort.IsWholeInput)
        {
            block.Read(index, cells);
            return;
        }

        var all = Input;
        block.Read(index, all);
        var rows = cohort.Rows.AsSpan(0, cells.Length);
        var fours = MemoryMarshal.Cast<double, Vector256<double>>(cells);
        for (var v = 0; v < fours.Length; v++)
        {
            var at = rows.Slice(4 * v, 4);
            fours[v] = Vector256.Create(all[at[0]], all[at[1]], all[at[2]], all[at[3]]);
        }

        for (var i = 4 * fours.Length; i < cells.Length; i++)
        {
            cells[i] = all[rows[i]];
        }
    }

    /// <summary>The cohort has its own order, so the values are laid out by place and picked up again by a bit for each.</summary>
    [MethodImpl(Lanes.Hot)]
    private int ReadNonZeros(FeatureBlock block, int index, Span<double> cells, Span<int> positions)
    {
        if (cohort.IsWholeInput)
        {
            return block.ReadNonZeros(index, positions, cells);
        }

        inputSamples ??= new int[cohort.InputSamples];
        var laid = byPlace ??= new double[cohort.Samples];
        var bits = marks ??= new ulong[(cohort.Samples + 63) / 64];
        var values = Input;
        var places = cohort.Places;
        var stored = block.ReadNonZeros(index, inputSamples, values);
        var kept = inputSamples.AsSpan(0, stored);
        foreach (ref var sample in kept)
        {
            sample = places[sample];
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Lay(int place, double value)
        {
            if (place >= 0)
            {
                laid[place] = value;
                bits[place >> 6] |= 1UL << place;
            }
        }

        var k = 0;
        for (; k <= stored - Lanes.ReadAhead; k += Lanes.ReadAhead)
        {
            var (a, b, c, d) = (kept[k], kept[k + 1], kept[k + 2], kept[k + 3]);
            Lay(a, values[k]);
            Lay(b, values[k + 1]);
            Lay(c, values[k + 2]);
            Lay(d, values[k + 3]);
        }

        for (; k < stored; k++)
        {
            Lay(kept[k], values[k]);
        }

        var count = 0;
        for (var word = 0; word < bits.Length; word++)
        {
            for (var left = bits[word]; left != 0; left &= left - 1)
            {
                var place = (word << 6) + (int)ulong.TrailingZeroCount(left);
                positions[count] = place;
                cells[count++] = laid[place];
            }
        }

        Array.Clear(bits);
        return count;
    }
}
