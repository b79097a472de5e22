using System.Globalization;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Sets;

/// <summary>
/// A screening's scored features, ranked by t = direction·√utility. A set's members are places in it.
/// </summary>
internal sealed class SignedRanking
{
    // 2·midrank − G − 1, which is twice R − R̄.
    private readonly double[] ranks;
    private readonly double squares;

    /// <param name="indexes">Each scored feature's position in the dataset; ascending.</param>
    public SignedRanking(int[] indexes, double[] signed)
    {
        Indexes = indexes;

        // Utilities that are equal on paper must tie.
        ranks = Ranker.Of(
            Array.ConvertAll(signed, t => double.Parse(t.ToString("E9", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
        );
        squares = VectorMath.Dot(ranks, ranks) / 4;
    }

    public int[] Indexes { get; }

    public int Count => Indexes.Length;

    public static double Signed(int direction, double utility) => direction * Math.Sqrt(utility);

    /// <summary>From 0 for the furthest down to 1 for the furthest up.</summary>
    public double Percentile(int place) => 0.5 + (ranks[place] / (2.0 * Count));

    /// <summary>Wilcoxon's test of the members against the other features: U − k(G − k)/2 = Σ (R − R̄).</summary>
    public (double Auc, double Z) Compare(int[] members)
    {
        var pairs = (double)members.Length * (Count - members.Length);
        var excess = members.Sum(member => ranks[member]) / 2;
        return (0.5 + (excess / pairs), squares > 0 ? excess / Math.Sqrt(pairs * squares / (Count * (Count - 1.0))) : 0);
    }

    public IEnumerable<int> Furthest(int[] members, SetDirection direction) =>
        members.OrderBy(member => direction == SetDirection.Up ? -ranks[member] : ranks[member]);
}
