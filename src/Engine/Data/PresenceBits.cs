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
        foreach (var sample in Enumerable.Range(0, samples).Where(holds))
        {
            Words[sample >> 6] |= 1UL << sample;
            Count++;
        }
    }

    public ulong[] Words { get; }

    public int Count { get; }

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
        var fours = feature.IsSparse ? [] : MemoryMarshal.Cast<double, Vector256<double>>(feature.Cells);
        for (var v = 0; v < fours.Length; v++)
        {
            var isPresent = Vector256.GreaterThan(Vector256.Abs(fours[v]), Vector256<double>.Zero);
            bits[v >> 4] |= (ulong)isPresent.ExtractMostSignificantBits() << (4 * v);
        }

        // The word in hand is kept apart, or each cell would wait for the last one's store.
        var (word, held) = (-1, 0UL);
        for (var cell = 4 * fours.Length; cell < feature.Cells.Length; cell++)
        {
            var sample = feature.PositionOf(cell);
            var before = feature.IsSparse ? (sample >> 6 == word ? held : 0) : bits[sample >> 6];
            word = sample >> 6;
            bits[word] = held = before | ((Math.Abs(feature.Cells[cell]) > 0 ? 1UL : 0) << sample);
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
}
