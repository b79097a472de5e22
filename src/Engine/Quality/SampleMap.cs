using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Ordering;

namespace RobustScreening.Engine.Quality;

/// <summary>Samples on the first two principal components of some features.</summary>
/// <param name="Shares">Of the variance, for each of the two.</param>
internal sealed record SampleMap(double[] Across, double[] Up, (double Across, double Up) Shares)
{
    /// <param name="features">On the samples, with NaN for gaps. Their ranks are used, so that no scale and no wild value counts.</param>
    public static SampleMap OfRanks(IEnumerable<double[]> features)
    {
        double[][] scores =
        [
            .. features.Select(values => Array.ConvertAll(Ranker.Of(values), rank => double.IsNaN(rank) ? 0 : rank / values.Length)),
        ];
        var components = PrincipalComponents.Of(scores, 2);
        return new SampleMap(components[0].Scores, components[1].Scores, (components[0].Share, components[1].Share));
    }
}
