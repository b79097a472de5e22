using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Regression;

namespace RobustScreening.Engine.Samples;

/// <summary>Which of a run's sparse fits go through a feature together. Threads share it.</summary>
internal sealed class SparseBundles
{
    // A bundle is a copy of its fits' numbers. Beyond this, the memory is worth more than the time.
    private const long MostBytes = 100_000_000;

    private readonly Dictionary<SparseFit, (Lazy<SparseBundle> Bundle, int Lane)> places = [];

    /// <param name="members">In the order in which they are asked for.</param>
    public SparseBundles(IEnumerable<(SparseFit Fit, SampleBits? Cases)> members)
    {
        var alike = members.GroupBy(member => member.Fit.Design).SelectMany(same => same.Chunk(SparseBundle.Most));
        var bytes = 0L;
        foreach (var together in alike.Where(together => together.Length > 1))
        {
            bytes += (long)SparseBundle.BytesASample * together[0].Fit.Design.Rows;
            var bundle = new Lazy<SparseBundle>(() => new SparseBundle(together));
            for (var lane = 0; lane < together.Length && bytes <= MostBytes; lane++)
            {
                places[together[lane].Fit] = (bundle, lane);
            }
        }
    }

    /// <summary>Null for a fit that goes by itself.</summary>
    public (SparseBundle Bundle, int Lane)? Of(SparseFit fit) =>
        places.TryGetValue(fit, out var place) ? (place.Bundle.Value, place.Lane) : null;
}
