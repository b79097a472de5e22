using System.Numerics;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Data;

/// <summary>
/// Ranks the non-zeros of up to <see cref="Lanes.Features"/> features at once. Gaps pad them to one length,
/// so that they can share a sorting network. An instance serves one thread.
/// </summary>
internal sealed class SparseRanker(VectorWidth width)
{
    private const int Shortest = 64;

    private readonly Dictionary<int, Ranker> byLength = [];
    private double[] columns = [];
    private double[] ranks = [];
    private int length;

    /// <summary>Whether the network, which always sorts every lane in full, beats sorting each by itself.</summary>
    public static bool Pays(int longest, int together) => longest is >= Shortest / 2 and <= Ranker.MostForLanes && together >= 3 * longest;

    /// <summary>Lengths go up by a quarter of a power of two, so that there are few networks and little padding.</summary>
    public void Start(int longest)
    {
        var step = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(longest, Shortest)) / 8;
        length = (longest + step - 1) / step * step;
        Buffers.Grow(ref columns, Lanes.Features * length);
        Buffers.Grow(ref ranks, Lanes.Features * length);
    }

    public void Put(int lane, ReadOnlySpan<double> values)
    {
        var column = columns.AsSpan(lane * length, length);
        values.CopyTo(column);
        column[values.Length..].Fill(double.NaN);
    }

    public void Rank(Span<RankCounts> counts)
    {
        if (!byLength.TryGetValue(length, out var ranker))
        {
            byLength[length] = ranker = new Ranker(length, width);
        }

        ranker.RankLanes(columns, ranks, counts);
    }

    public void Take(int lane, Span<double> into) => ranks.AsSpan(lane * length, into.Length).CopyTo(into);
}
