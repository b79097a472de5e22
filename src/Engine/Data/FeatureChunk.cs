using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Data;

/// <summary>What a chunk's users need of it, besides its features' cells.</summary>
[Flags]
internal enum ChunkForm
{
    Dense = 0,

    /// <summary>Features that are mostly 0 come sparse.</summary>
    SkipsZeros = 1,

    /// <summary>Variants come as <see cref="CallPlanes"/>, and their cells are read only if someone asks for them.</summary>
    CountsCalls = 2,

    /// <summary>Nobody asks in which samples a feature is present.</summary>
    WithoutPresence = 4,
}

/// <summary>
/// A few features on a cohort's samples, filtered and scaled, which is all that a method sees of the data. They are ranked
/// at most once, however many outcomes they are scored against. An instance serves one thread.
/// </summary>
internal sealed class FeatureChunk
{
    private const int Dense = -1;
    private const int Unread = -2;

    private readonly int n;
    private readonly Scaling scaling;
    private readonly SubsetReader reader;
    private readonly PresenceBits presence;
    private readonly bool notesPresence;
    private readonly bool skipsZeros;
    private readonly int[] nonZeros;
    private readonly int[] gaps;
    private readonly (SetSums Values, SetSums Ranks)[] sums;
    private readonly ChunkRanks ranks;
    private double[]? cells;
    private int[]? positions;

    public FeatureChunk(SampleSubset cohort, Scaling scaling, int capacity, ChunkForm form, VectorWidth width)
    {
        n = cohort.Samples;
        this.scaling = scaling;
        reader = new SubsetReader(cohort);
        ranks = new ChunkRanks(n, capacity, width);
        skipsZeros = form.HasFlag(ChunkForm.SkipsZeros) && scaling.KeepsZeros;
        Calls =
            form.HasFlag(ChunkForm.CountsCalls) && scaling.KeepsValues ? new CallPlanes(cohort, capacity, scaling.FillsGapsWithMean) : null;
        notesPresence = !form.HasFlag(ChunkForm.WithoutPresence);
        nonZeros = new int[capacity];
        gaps = new int[capacity];
        presence = new PresenceBits(capacity, n);
        sums = [.. gaps.Select(_ => (new SetSums(), new SetSums()))];
    }

    /// <summary>The first feature's row in the table of scores. The others follow it.</summary>
    public int FirstRow { get; private set; }

    public int Count { get; private set; }

    public CallPlanes? Calls { get; }

    /// <summary>The features one after another, where none is sparse.</summary>
    public ReadOnlySpan<double> Columns => Cells.AsSpan(0, Count * n);

    /// <summary>The same for the ranks that have been asked for.</summary>
    public ReadOnlySpan<double> RankColumns => ranks.Ranks.AsSpan(0, Count * n);

    // A chunk of variants may never need them.
    private double[] Cells => cells ??= Spares<double>.Take(nonZeros.Length * n);

    private int[] Positions => positions ??= Spares<int>.Take(nonZeros.Length * n);

    /// <summary>Reads the features chunk by chunk, and hands each chunk over.</summary>
    /// <param name="indexes">Ascending. Those that the filter keeps are moved to the front.</param>
    /// <param name="fillsGaps">False for the step that comes before the rule for gaps.</param>
    /// <returns>How many the filter kept.</returns>
    public int ForEach(IFeatureSource source, int[] indexes, Action use, CancellationToken cancellation, bool fillsGaps = true)
    {
        FirstRow = 0;
        Count = 0;
        for (var next = 0; next < indexes.Length; next++)
        {
            if (TryAdd(source, indexes[next], fillsGaps))
            {
                indexes[FirstRow + Count - 1] = indexes[next];
            }

            cancellation.ThrowIfCancellationRequested();
            if (Count == nonZeros.Length || (Count > 0 && next == indexes.Length - 1))
            {
                ranks.Forget();
                use();
                FirstRow += Count;
                Count = 0;
            }
        }

        // Sparse features touch little of these, but allocating them anew would bring on collections.
        Spares<double>.Leave(ref cells);
        Spares<int>.Leave(ref positions);
        ranks.GiveBack();
        return FirstRow;
    }

    /// <summary>How many of its gaps the screening's rule has filled in.</summary>
    public int FilledGaps(int k) => gaps[k];

    /// <summary>The samples in which the feature, as uploaded, is observed and not 0; and how many of them are among some.</summary>
    public (int All, int Among) CountPresent(int k, SampleBits among) =>
        Calls?.Holds(k) == true
            ? (Calls.Carriers(k), Calls.CountAmong(k, 1, among) + Calls.CountAmong(k, 2, among))
            : presence.Count(k, among);

    [MethodImpl(Lanes.Hot)]
    public FeatureValues Values(int k)
    {
        if (nonZeros[k] == Unread)
        {
            Keep(k, Read(k, Calls!, k), fillsGaps: true);
        }

        return View(k) with
        {
            Sums = sums[k].Values,
        };
    }

    /// <summary>2·midrank − m − 1 for each of the feature's m observed values.</summary>
    public FeatureValues Ranks(int k) => ranks.Of(this, k) with { Sums = sums[k].Ranks };

    /// <summary>Of a sparse feature; below 0 for any other.</summary>
    public int NonZeros(int k) => nonZeros[k];

    public bool IsDense(int k) => nonZeros[k] == Dense;

    [MethodImpl(Lanes.Hot)]
    private bool TryAdd(IFeatureSource source, int index, bool fillsGaps)
    {
        var block = source.BlockOf(index);
        var hasPlanes = Calls?.TryTake(Count, block, index) == true;
        if (hasPlanes && Calls!.Holds(Count))
        {
            return TryAddUnread();
        }

        // A rare variant's planes are the quickest way to its non-zeros.
        var feature = hasPlanes && 2 * Calls!.Sizes(Count)[0] > n ? Read(Count, Calls, Count) : Read(Count, block, index);
        scaling.RefuseNegatives(feature.Cells, source, index);
        if (!scaling.IsPresentEnough(feature) || !scaling.IsHighEnough(feature))
        {
            return false;
        }

        if (!hasPlanes)
        {
            Calls?.Offer(Count, feature);
        }

        if (notesPresence)
        {
            presence.Note(Count, feature);
        }

        Keep(Count++, feature, fillsGaps);
        return true;
    }

    private bool TryAddUnread()
    {
        if (!scaling.Keeps(Calls!.Carriers(Count), Calls.Mean(Count)))
        {
            return false;
        }

        gaps[Count] = Calls.Sizes(Count)[CallPlanes.Gap];
        nonZeros[Count++] = Unread;
        return true;
    }

    private FeatureValues Read(int k, FeatureBlock block, int index) =>
        reader.Read(block, index, Cells.AsSpan(k * n, n), skipsZeros ? Positions.AsSpan(k * n, n) : []);

    private void Keep(int k, FeatureValues feature, bool fillsGaps)
    {
        scaling.Scale(feature);
        gaps[k] = fillsGaps ? scaling.FillGaps(feature.Cells) : 0;
        sums[k].Values.Forget();
        sums[k].Ranks.Forget();
        nonZeros[k] = feature.IsSparse ? feature.Cells.Length : Dense;
    }

    private FeatureValues View(int k) =>
        nonZeros[k] == Dense
            ? new FeatureValues(Cells.AsSpan(k * n, n), [], isSparse: false)
            : new FeatureValues(Cells.AsSpan(k * n, nonZeros[k]), Positions.AsSpan(k * n, nonZeros[k]), isSparse: true);
}
