using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Data;

/// <summary>Some of a cohort's samples, at a bit each.</summary>
internal sealed class SampleBits
{
    public SampleBits(int samples, Func<int, bool> holds)
    {
        Words = new ulong[(samples + 63) / 64];
        for (var sample = 0; sample < samples; sample++)
        {
            var bit = holds(sample) ? 1 : 0;
            Words[sample >> 6] |= (ulong)bit << sample;
            Count += bit;
        }
    }

    public ulong[] Words { get; }

    public int Count { get; }

    public bool Has(int sample) => ((Words[sample >> 6] >> sample) & 1) != 0;

    /// <summary>
    /// Of the cells at these samples. They must be whole numbers, whose sum is the same in any order.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public long SumOver(ReadOnlySpan<double> cells, ReadOnlySpan<int> positions)
    {
        var words = Words;
        var sum = 0L;
        cells = cells[..positions.Length];
        for (var k = 0; k < positions.Length; k++)
        {
            sum += double.ConvertToIntegerNative<long>(cells[k]) & -(long)((words[positions[k] >> 6] >> positions[k]) & 1);
        }

        return sum;
    }
}

/// <summary>
/// For each feature of a chunk, the samples in which it is observed and not 0. A batch's outcomes all count in
/// the same bits.
/// </summary>
internal sealed class PresenceBits(int features, int samples)
{
    private readonly int length = (samples + 63) / 64;
    private readonly ulong[] words = new ulong[features * ((samples + 63) / 64)];

    [MethodImpl(Lanes.Hot)]
    public void Note(int k, FeatureValues feature)
    {
        var bits = words.AsSpan(k * length, length);
        bits.Clear();
        if (feature.IsSparse)
        {
            NoteNonZeros(feature, bits);
            return;
        }

        // The word in hand is kept apart, or each cell would wait for the last one's store.
        var fours = MemoryMarshal.Cast<double, Vector256<double>>(feature.Cells);
        var held = 0UL;
        for (var v = 0; v < fours.Length; v++)
        {
            var isPresent = Vector256.GreaterThan(Vector256.Abs(fours[v]), Vector256<double>.Zero);
            held = (v % 16 == 0 ? 0 : held) | ((ulong)isPresent.ExtractMostSignificantBits() << (4 * v));
            bits[v / 16] = held;
        }

        for (var sample = 4 * fours.Length; sample < feature.Cells.Length; sample++)
        {
            bits[sample >> 6] |= (Math.Abs(feature.Cells[sample]) > 0 ? 1UL : 0) << sample;
        }
    }

    [MethodImpl(Lanes.Hot)]
    public (int All, int Among) Count(int k, SampleBits among)
    {
        var bits = words.AsSpan(k * length, length);
        var marked = among.Words.AsSpan(0, length);
        var all = 0;
        var both = 0;
        for (var word = 0; word < bits.Length; word++)
        {
            all += BitOperations.PopCount(bits[word]);
            both += BitOperations.PopCount(bits[word] & marked[word]);
        }

        return (all, both);
    }

    [MethodImpl(Lanes.Hot)]
    private static void NoteNonZeros(FeatureValues feature, Span<ulong> bits)
    {
        foreach (var sample in feature.Positions)
        {
            bits[sample >> 6] |= 1UL << sample;
        }
    }
}
