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

    /// <summary>So does every variant without gaps, or with its mean in them.</summary>
    SkipsZerosOfCalls = 2,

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

    private readonly int n;
    private readonly Scaling scaling;
    private readonly SubsetReader reader;
    private readonly Ranker ranker;
    private readonly CallReader? calls;
    private readonly bool notesPresence;
    private readonly double[] cells;
    private readonly int[] positions;
    private readonly int[] nonZeros;
    private readonly int[] gaps;
    private readonly RankCounts[] counts;
    private readonly double[] zerosRanks;
    private readonly (SetSums Values, SetSums Ranks)[] sums;
    private double[]? ranks;
    private bool isRanked;

    public FeatureChunk(SampleSubset cohort, Scaling scaling, int capacity, ChunkForm form, VectorWidth width)
    {
        n = cohort.Samples;
        this.scaling = scaling;
        reader = new SubsetReader(cohort);
        ranker = new Ranker(n, width);
        cells = GC.AllocateUninitializedArray<double>(capacity * n);
        positions = new int[form.HasFlag(ChunkForm.SkipsZeros) && scaling.KeepsZeros ? capacity * n : 0];
        calls = form.HasFlag(ChunkForm.SkipsZerosOfCalls) && positions.Length > 0 ? new CallReader(cohort) : null;
        notesPresence = !form.HasFlag(ChunkForm.WithoutPresence);
        nonZeros = new int[capacity];
        gaps = new int[capacity];
        counts = new RankCounts[capacity];
        Presence = new PresenceBits(capacity, n);
        zerosRanks = new double[capacity];
        sums = [.. counts.Select(_ => (new SetSums(), new SetSums()))];
    }

    /// <summary>The first feature's row in the table of scores. The others follow it.</summary>
    public int FirstRow { get; private set; }

    public int Count { get; private set; }

    /// <summary>As uploaded.</summary>
    public PresenceBits Presence { get; }

    /// <summary>The features one after another, where none is sparse.</summary>
    public ReadOnlySpan<double> Columns => cells.AsSpan(0, Count * n);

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
                isRanked = false;
                use();
                FirstRow += Count;
                Count = 0;
            }
        }

        return FirstRow;
    }

    /// <summary>How many of its gaps the screening's rule has filled in.</summary>
    public int FilledGaps(int k) => gaps[k];

    public FeatureValues Values(int k) => View(cells, k) with { Sums = sums[k].Values };

    /// <summary>2·midrank − m − 1 for each of the feature's m observed values.</summary>
    [MethodImpl(Lanes.Hot)]
    public FeatureValues Ranks(int k)
    {
        if (!isRanked)
        {
            RankAll();
            isRanked = true;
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
        var room = positions.Length > 0 ? positions.AsSpan(Count * n, n) : [];
        var feature = Read(source.BlockOf(index), index, cells.AsSpan(Count * n, n), room, out var isVariant);
        scaling.RefuseNegatives(feature.Cells, source, index);
        if (!scaling.IsPresentEnough(feature) || !scaling.IsHighEnough(feature))
        {
            return false;
        }

        if (notesPresence)
        {
            Presence.Note(Count, feature);
        }

        scaling.Scale(feature);
        gaps[Count] = fillsGaps ? scaling.FillGaps(feature.Cells) : 0;

        if (isVariant && gaps[Count] > 0 && double.IsFinite(VectorMath.Sum(feature.Cells)))
        {
            feature = SubsetReader.Compress(feature.Cells, room);
        }

        sums[Count].Values.Forget();
        sums[Count].Ranks.Forget();
        nonZeros[Count++] = feature.IsSparse ? feature.Cells.Length : Dense;
        return true;
    }

    private FeatureValues Read(FeatureBlock block, int index, Span<double> room, Span<int> places, out bool isVariant)
    {
        isVariant = false;
        if (calls is not null && calls.TryRead(block, index, room, places, out var variant))
        {
            return variant;
        }

        var feature = reader.Read(block, index, room, places);
        isVariant = calls is not null && !feature.IsSparse && CallReader.AreCalls(feature.Cells);
        return isVariant && double.IsFinite(VectorMath.Sum(feature.Cells)) ? SubsetReader.Compress(feature.Cells, places) : feature;
    }

    private FeatureValues View(double[] all, int k) =>
        nonZeros[k] == Dense
            ? new FeatureValues(all.AsSpan(k * n, n), [], isSparse: false)
            : new FeatureValues(all.AsSpan(k * n, nonZeros[k]), positions.AsSpan(k * n, nonZeros[k]), isSparse: true);

    private void RankAll()
    {
        ranks ??= GC.AllocateUninitializedArray<double>(cells.Length);
        for (int first = 0, end; first < Count; first = end)
        {
            end = first + 1;
            if (nonZeros[first] != Dense)
            {
                RankSparse(first);
                continue;
            }

            while (end < Math.Min(Count, first + Lanes.Features) && nonZeros[end] == Dense)
            {
                end++;
            }

            ranker.RankLanes(cells.AsSpan(first * n), ranks.AsSpan(first * n), counts.AsSpan(first..end));
        }
    }

    /// <summary>The zeros share one midrank, so with it taken off, the ranks are as sparse as the values.</summary>
    [MethodImpl(Lanes.Hot)]
    private void RankSparse(int k)
    {
        var values = Values(k).Cells;
        var own = ranks.AsSpan(k * n, values.Length);
        var distinct = ranker.Rank(values, own).Distinct;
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
