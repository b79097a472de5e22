using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Data;

/// <summary>
/// Gives a variant as its non-zeros, however many they are: summing over those costs less than taking a design
/// out of all its samples. A variant is any feature that holds only 0, 1, 2 and gaps, whatever its storage. An
/// instance serves one thread.
/// </summary>
internal sealed class CallReader(SampleSubset cohort)
{
    private readonly byte[] calls = new byte[cohort.InputSamples + 3];
    private readonly byte[] kept = new byte[cohort.Samples + 1];

    public static bool AreCalls(ReadOnlySpan<double> cells)
    {
        foreach (var cell in cells)
        {
            if (cell is not (0 or 1 or 2 or double.NaN))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Straight from two bits a call. False where the block is of another kind, or the variant has gaps.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public bool TryRead(FeatureBlock block, int index, Span<double> cells, Span<int> positions, out FeatureValues feature)
    {
        feature = default;
        if (!block.TryReadCalls(index, calls) || calls.AsSpan(0, cohort.InputSamples).Contains(GenotypeCodec.Gap))
        {
            return false;
        }

        var (all, copies, rows) = (calls, kept, cohort.Rows);
        var count = 0;
        for (var place = 0; place < rows.Length; place++)
        {
            var call = all[rows[place]];
            copies[count] = call;
            positions[count] = place;
            count += (call + 3) >> 2;
        }

        CellCodec.FromBytes(copies.AsSpan(0, count), cells[..count]);
        feature = new FeatureValues(cells[..count], positions[..count], isSparse: true);
        return true;
    }
}
