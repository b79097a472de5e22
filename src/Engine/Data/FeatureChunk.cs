using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Ordering;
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
    private readonly Ranker ranker;
    private readonly SparseRanker sparseRanker;
    private readonly PresenceBits presence;
    private readonly bool notesPresence;
    private readonly bool skipsZeros;
    private readonly int[] nonZeros;
    private readonly int[] gaps;
    private readonly RankCounts[] counts;
    private readonly double[] zerosRanks;
    private readonly (SetSums Values, SetSums Ranks)[] sums;
    private readonly bool[] isRanked;
    private double[]? ranks;

    public FeatureChunk(SampleSubset cohort, Scaling scaling, int capacity, ChunkForm form, VectorWidth width)
    {
        n = cohort.Samples;
        this.scaling = scaling;
        reader = new SubsetReader(cohort);
        ranker = new Ranker(n, width);
        sparseRanker = new SparseRanker(width);
        skipsZeros = form.HasFlag(ChunkForm.SkipsZeros) && scaling.KeepsZeros;
        Calls =
            form.HasFlag(ChunkForm.CountsCalls) && scaling.KeepsValues ? new CallPlanes(cohort, capacity, scaling.FillsGapsWithMean) : null;
        isRanked = new bool[capacity];
        notesPresence = !form.HasFlag(ChunkForm.WithoutPresence);
        nonZeros = new int[capacity];
        gaps = new int[capacity];
        counts = new RankCounts[capacity];
        presence = new PresenceBits(capacity, n);
        zerosRanks = new double[capacity];
        sums = [.. counts.Select(_ => (new SetSums(), new SetSums()))];
    }

    /// <summary>The first feature's row in the table of scores. The others follow it.</summary>
    public int FirstRow { get; private set; }

    public int Count { get; private set; }

    public CallPlanes? Calls { get; }

    /// <summary>The features one after another, where none is sparse.</summary>
    public ReadOnlySpan<double> Columns => Cells.AsSpan(0, Count * n);

    // A chunk of variants may never need them.
    private double[] Cells => field ??= GC.AllocateUninitializedArray<double>(nonZeros.Length * n);

    private int[] Positions => field ??= GC.AllocateUninitializedArray<int>(nonZeros.Length * n);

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
                Array.Clear(isRanked);
                use();
                FirstRow += Count;
                Count = 0;
            }
        }

        return FirstRow;
    }

    /// <summary>How many of its gaps the screening's rule has filled in.</summary>
    public int FilledGaps(int k) => gaps[k];

    /// <summary>The samples in which the feature, as uploaded, is observed and not 0; and how many of them are among some.</summary>
    public (int All, int Among) CountPresent(int k, SampleBits among) =>
        Calls?.Holds(k) == true
            ? (Calls.Carriers(k), Calls.CountAmong(k, 1, among) + Calls.CountAmong(k, 2, among))
            : presence.Count(k, among);

    public FeatureValues Values(int k)
    {
        if (nonZeros[k] == Unread)
        {
            Keep(k, Read(k, Calls!, k), fillsGaps: true);
        }

        return View(Cells, k) with
        {
            Sums = sums[k].Values,
        };
    }

    /// <summary>2·midrank − m − 1 for each of the feature's m observed values.</summary>
    [MethodImpl(Lanes.Hot)]
    public FeatureValues Ranks(int k)
    {
        if (!isRanked[k])
        {
            RankFrom(k);
        }

        return View(ranks!, k) with
        {
            Observed = counts[k].Observed,
            Distinct = counts[k].Distinct,
            ZerosRank = zerosRanks[k],
            Sums = sums[k].Ranks,
        };
    }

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

    private FeatureValues View(double[] all, int k) =>
        nonZeros[k] == Dense
            ? new FeatureValues(all.AsSpan(k * n, n), [], isSparse: false)
            : new FeatureValues(all.AsSpan(k * n, nonZeros[k]), Positions.AsSpan(k * n, nonZeros[k]), isSparse: true);

    /// <summary>Ranks a feature, and with it others of its kind, as many as there are lanes.</summary>
    private void RankFrom(int first)
    {
        ranks ??= GC.AllocateUninitializedArray<double>(Cells.Length);
        if (Values(first).IsSparse)
        {
            RankSparse(first);
            return;
        }

        var end = first + 1;
        while (end < Math.Min(Count, first + Lanes.Features) && nonZeros[end] == Dense)
        {
            end++;
        }

        ranker.RankLanes(Cells.AsSpan(first * n), ranks.AsSpan(first * n), counts.AsSpan(first..end));
        isRanked.AsSpan(first..end).Fill(true);
    }

    [MethodImpl(Lanes.Hot)]
    private void RankSparse(int first)
    {
        Span<int> alike = stackalloc int[Lanes.Features];
        var (count, longest, together) = (0, 0, 0);
        for (var k = first; k < Count && count < alike.Length; k++)
        {
            if (!isRanked[k] && 2 * nonZeros[k] >= nonZeros[first] && nonZeros[k] <= 2 * nonZeros[first])
            {
                alike[count++] = k;
                (longest, together) = (Math.Max(longest, nonZeros[k]), together + nonZeros[k]);
            }
        }

        if (!SparseRanker.Pays(longest, together))
        {
            PlaceZeros(first, ranker.Rank(Values(first).Cells, ranks.AsSpan(first * n, nonZeros[first])).Distinct);
            return;
        }

        Span<RankCounts> found = stackalloc RankCounts[count];
        sparseRanker.Start(longest);
        for (var lane = 0; lane < count; lane++)
        {
            sparseRanker.Put(lane, Values(alike[lane]).Cells);
        }

        sparseRanker.Rank(found);
        for (var lane = 0; lane < count; lane++)
        {
            sparseRanker.Take(lane, ranks.AsSpan(alike[lane] * n, nonZeros[alike[lane]]));
            PlaceZeros(alike[lane], found[lane].Distinct);
        }
    }

    /// <summary>The zeros share one midrank, so with it taken off, the ranks are as sparse as the values.</summary>
    /// <param name="distinct">Among the non-zeros, which have been ranked by themselves.</param>
    [MethodImpl(Lanes.Hot)]
    private void PlaceZeros(int k, int distinct)
    {
        isRanked[k] = true;
        var values = Values(k).Cells;
        var own = ranks.AsSpan(k * n, values.Length);

        var arePositive = VectorMath.Summarise(values).Min > 0;
        var negatives = 0;
        foreach (var value in arePositive ? [] : values)
        {
            negatives += value < 0 ? 1 : 0;
        }

        // A value too small for its logarithm has become 0, and ties with the zeros that were left out.
        var vanished = VectorMath.CountEqual(values, 0);
        var leftOut = n - values.Length;
        zerosRanks[k] = (2 * negatives) + vanished - values.Length;
        if (arePositive)
        {
            VectorMath.Rescale(own, zerosRanks[k] - leftOut);
        }

        for (var i = 0; !arePositive && i < own.Length; i++)
        {
            own[i] += (Math.Sign(values[i]) * leftOut) - zerosRanks[k];
        }

        counts[k] = new RankCounts(n, distinct + (vanished > 0 ? 0 : 1));
    }
}
