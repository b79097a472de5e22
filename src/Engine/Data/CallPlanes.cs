using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Data;

/// <summary>
/// A chunk's variants, each as four sets of samples: those with 0, 1 and 2 copies, and those without a call.
/// The bits are in the input's order, so two bits a call become planes with no trip through doubles.
/// A variant is any feature that holds only such values, whatever its storage. An instance serves one thread.
/// </summary>
/// <param name="takesGaps">Whether a gap gets the variant's mean. Otherwise a variant with gaps needs a fit of its own.</param>
internal sealed class CallPlanes(SampleSubset cohort, int capacity, bool takesGaps) : FeatureBlock
{
    public const int Classes = 4;
    public const int Gap = 3;

    // A variant with fewer carriers than one in this many costs less as a sparse feature.
    private const int RareBelow = 16;

    private readonly ulong[] kept = new SampleBits(cohort.InputSamples, sample => cohort.Places[sample] >= 0).Words;
    private readonly ulong[] planes = new ulong[capacity * Classes * ((cohort.InputSamples + 63) / 64)];
    private readonly int[] sizes = new int[capacity * Classes];
    private readonly bool[] isHeld = new bool[capacity];
    private readonly Dictionary<SampleBits, ulong[]> inInputOrder = [];

    public SampleSubset Cohort => cohort;

    public int Words => kept.Length;

    public override bool IsSparse => true;

    /// <summary>Whether the chunk's feature is a variant to be fitted from its planes.</summary>
    public bool Holds(int k) => isHeld[k];

    public Span<ulong> Plane(int k, int call) => planes.AsSpan(((k * Classes) + call) * Words, Words);

    public ReadOnlySpan<int> Sizes(int k) => sizes.AsSpan(k * Classes, Classes);

    /// <summary>Of the calls that there are.</summary>
    public double Mean(int k) => (Sizes(k)[1] + (2.0 * Sizes(k)[2])) / (cohort.Samples - Sizes(k)[Gap]);

    public int Carriers(int k) => Sizes(k)[1] + Sizes(k)[2];

    /// <summary>Each class's value.</summary>
    public void WriteValues(int k, Span<double> values) => ((ReadOnlySpan<double>)[0, 1, 2, Mean(k)]).CopyTo(values);

    /// <summary>Each class's 2·midrank − n − 1: the samples below it, less those above.</summary>
    public void WriteRanks(int k, Span<double> ranks)
    {
        Span<double> values = stackalloc double[Classes];
        WriteValues(k, values);
        ranks.Clear();
        for (var call = 0; call < Classes; call++)
        {
            for (var other = 0; other < Classes; other++)
            {
                ranks[call] += Math.Sign(values[call] - values[other]) * Sizes(k)[other];
            }
        }
    }

    /// <param name="among">In the cohort's order.</param>
    [MethodImpl(Lanes.Hot)]
    public int CountAmong(int k, int call, SampleBits among)
    {
        ref var marked = ref CollectionsMarshal.GetValueRefOrAddDefault(inInputOrder, among, out _);
        marked ??= InInputOrder(among);
        var plane = Plane(k, call);
        var count = 0;
        for (var word = 0; word < plane.Length; word++)
        {
            count += BitOperations.PopCount(plane[word] & marked[word]);
        }

        return count;
    }

    /// <summary>False where the block is of another form.</summary>
    [MethodImpl(Lanes.Hot)]
    public bool TryTake(int k, FeatureBlock block, int index)
    {
        isHeld[k] = false;
        if (block.CallsOf(index) is not { IsEmpty: false } calls)
        {
            return false;
        }

        GenotypeCodec.ToPlanes(calls, kept, planes.AsSpan(k * Classes * Words, Classes * Words));
        Count(k);
        return true;
    }

    /// <summary>Takes a feature of any other form, if it is a variant.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Offer(int k, FeatureValues feature)
    {
        if (RareBelow * feature.Cells.Length <= cohort.Samples || !AreCalls(feature.Cells))
        {
            return;
        }

        var own = planes.AsSpan(k * Classes * Words, Classes * Words);
        own.Clear();
        for (var cell = 0; cell < feature.Cells.Length; cell++)
        {
            var sample = cohort.Rows[feature.PositionOf(cell)];
            var call = double.IsNaN(feature.Cells[cell]) ? Gap : (int)feature.Cells[cell];
            own[(call * Words) + (sample >> 6)] |= 1UL << sample;
        }

        for (var word = 0; word < Words; word++)
        {
            own[word] = kept[word] & ~(own[Words + word] | own[(2 * Words) + word] | own[(Gap * Words) + word]);
        }

        Count(k);
    }

    /// <param name="index">The variant's place in the chunk.</param>
    public override void Read(int index, Span<double> values)
    {
        var samples = new int[cohort.InputSamples];
        var count = ReadNonZeros(index, samples, values);
        SparseCodec.Spread(samples.AsSpan(0, count), values[..cohort.InputSamples]);
    }

    [MethodImpl(Lanes.Hot)]
    public override int ReadNonZeros(int index, Span<int> samples, Span<double> values)
    {
        var zeros = Plane(index, 0);
        var twos = Plane(index, 2);
        var gaps = Plane(index, Gap);
        var count = 0;
        for (var word = 0; word < zeros.Length; word++)
        {
            for (var left = kept[word] & ~zeros[word]; left != 0; left &= left - 1)
            {
                var bit = BitOperations.TrailingZeroCount(left);
                samples[count] = (word << 6) + bit;
                values[count++] = ((gaps[word] >> bit) & 1) != 0 ? double.NaN : 1 + (int)((twos[word] >> bit) & 1);
            }
        }

        return count;
    }

    private static bool AreCalls(ReadOnlySpan<double> cells)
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

    private ulong[] InInputOrder(SampleBits among) =>
        new SampleBits(cohort.InputSamples, sample => cohort.Places[sample] is >= 0 and var place && among.Has(place)).Words;

    [MethodImpl(Lanes.Hot)]
    private void Count(int k)
    {
        for (var call = 0; call < Classes; call++)
        {
            var size = 0;
            foreach (var word in Plane(k, call))
            {
                size += BitOperations.PopCount(word);
            }

            sizes[(k * Classes) + call] = size;
        }

        isHeld[k] = RareBelow * Carriers(k) > cohort.Samples && (takesGaps || Sizes(k)[Gap] == 0);
    }
}
