using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Data;

/// <summary>The ranks of a chunk's features. Each is ranked when it is first asked for, and at most once.</summary>
internal sealed class ChunkRanks(int n, int capacity, VectorWidth width)
{
    private readonly Ranker ranker = new(n, width);
    private readonly SparseRanker sparseRanker = new(width);
    private readonly RankCounts[] counts = new RankCounts[capacity];
    private readonly double[] zerosRanks = new double[capacity];
    private readonly bool[] isRanked = new bool[capacity];
    private double[]? ranks;

    /// <summary>Feature after feature, for those that have been ranked.</summary>
    public double[] Ranks => ranks ??= Spares<double>.Take(capacity * n);

    public void GiveBack() => Spares<double>.Leave(ref ranks);

    /// <summary>Other features have taken their places.</summary>
    public void Forget() => Array.Clear(isRanked);

    [MethodImpl(Lanes.Hot)]
    public FeatureValues Of(FeatureChunk chunk, int k)
    {
        if (!isRanked[k])
        {
            RankFrom(chunk, k);
        }

        var values = chunk.Values(k);
        return new FeatureValues(Ranks.AsSpan(k * n, values.Cells.Length), values.Positions, values.IsSparse)
        {
            Observed = counts[k].Observed,
            Distinct = counts[k].Distinct,
            ZerosRank = zerosRanks[k],
        };
    }

    /// <summary>Ranks a feature, and with it others of its kind, as many as there are lanes.</summary>
    private void RankFrom(FeatureChunk chunk, int first)
    {
        if (chunk.Values(first).IsSparse)
        {
            RankSparse(chunk, first);
            return;
        }

        var end = first + 1;
        while (end < Math.Min(chunk.Count, first + Lanes.Features) && chunk.IsDense(end))
        {
            end++;
        }

        ranker.RankLanes(chunk.Columns[(first * n)..], Ranks.AsSpan(first * n), counts.AsSpan(first..end));
        isRanked.AsSpan(first..end).Fill(true);
    }

    [MethodImpl(Lanes.Hot)]
    private void RankSparse(FeatureChunk chunk, int first)
    {
        Span<int> alike = stackalloc int[Lanes.Features];
        var (count, longest, together) = (0, 0, 0);
        for (var k = first; k < chunk.Count && count < alike.Length; k++)
        {
            if (!isRanked[k] && 2 * chunk.NonZeros(k) >= chunk.NonZeros(first) && chunk.NonZeros(k) <= 2 * chunk.NonZeros(first))
            {
                alike[count++] = k;
                (longest, together) = (Math.Max(longest, chunk.NonZeros(k)), together + chunk.NonZeros(k));
            }
        }

        if (!SparseRanker.Pays(longest, together))
        {
            PlaceZeros(chunk, first, ranker.Rank(chunk.Values(first).Cells, Ranks.AsSpan(first * n, chunk.NonZeros(first))).Distinct);
            return;
        }

        Span<RankCounts> found = stackalloc RankCounts[count];
        sparseRanker.Start(longest);
        for (var lane = 0; lane < count; lane++)
        {
            sparseRanker.Put(lane, chunk.Values(alike[lane]).Cells);
        }

        sparseRanker.Rank(found);
        for (var lane = 0; lane < count; lane++)
        {
            sparseRanker.Take(lane, Ranks.AsSpan(alike[lane] * n, chunk.NonZeros(alike[lane])));
            PlaceZeros(chunk, alike[lane], found[lane].Distinct);
        }
    }

    /// <summary>The zeros share one midrank, so with it taken off, the ranks are as sparse as the values.</summary>
    /// <param name="distinct">Among the non-zeros, which have been ranked by themselves.</param>
    [MethodImpl(Lanes.Hot)]
    private void PlaceZeros(FeatureChunk chunk, int k, int distinct)
    {
        isRanked[k] = true;
        var values = chunk.Values(k).Cells;
        var own = Ranks.AsSpan(k * n, values.Length);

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
