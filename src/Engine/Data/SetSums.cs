using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Data;

/// <summary>The sums of one feature's first four powers within sets of samples, and its gaps there. They are kept for the next outcome that has the same sets.</summary>
internal sealed class SetSums
{
    // With few sets, neighbouring samples take turns among four sums, so that no addition waits for the one before.
    private const int FewSets = 256;

    private Vector256<double>[] powers = [];
    private int[] gaps = [];
    private int turnBits;
    private SampleSets? summed;

    /// <summary>Another feature has taken its place.</summary>
    public void Forget() => summed = null;

    public void Sum(SampleSets sets, FeatureValues feature, double centre)
    {
        if (!ReferenceEquals(sets, summed))
        {
            summed = sets;
            turnBits = sets.Count <= FewSets ? 2 : 0;
            Buffers.Grow(ref powers, sets.Count << turnBits);
            Buffers.Grow(ref gaps, sets.Count);
            Array.Clear(powers, 0, sets.Count << turnBits);
            Array.Clear(gaps, 0, sets.Count);
            Add(sets.SetOf, feature, centre);
        }
    }

    /// <summary>Adds the sets up into an outcome's rows.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Fold(int[] rowOfSet, Span<Vector256<double>> rowPowers, Span<int> rowGaps)
    {
        rowPowers.Clear();
        rowGaps.Clear();
        for (var set = 0; set < rowOfSet.Length; set++)
        {
            Vector256<double> sum = default;
            foreach (var turn in powers.AsSpan(set << turnBits, 1 << turnBits))
            {
                sum += turn;
            }

            rowPowers[rowOfSet[set]] += sum;
            rowGaps[rowOfSet[set]] += gaps[set];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Add(int[] setOf, FeatureValues feature, double centre)
    {
        var sums = powers;
        var shift = turnBits;
        var turns = (1 << shift) - 1;
        var cells = feature.Cells;
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void AddCell(int k, int set, double cell)
        {
            if (double.IsFinite(cell))
            {
                var x = cell - centre;
                var low = Vector128.Create(x, x * x);
                sums[(set << shift) | (k & turns)] += Vector256.Create(low, low * (x * x));
            }
            else
            {
                gaps[set]++;
            }
        }

        var k = 0;
        for (; k <= cells.Length - Lanes.ReadAhead; k += Lanes.ReadAhead)
        {
            var (a, b) = (setOf[feature.PositionOf(k)], setOf[feature.PositionOf(k + 1)]);
            var (c, d) = (setOf[feature.PositionOf(k + 2)], setOf[feature.PositionOf(k + 3)]);
            AddCell(k, a, cells[k]);
            AddCell(k + 1, b, cells[k + 1]);
            AddCell(k + 2, c, cells[k + 2]);
            AddCell(k + 3, d, cells[k + 3]);
        }

        for (; k < cells.Length; k++)
        {
            AddCell(k, setOf[feature.PositionOf(k)], cells[k]);
        }
    }
}
