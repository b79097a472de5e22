using MathNet.Numerics.Statistics;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Quality;

/// <summary>The small statistics that plots and warnings show.</summary>
internal static class Descriptives
{
    /// <summary>Each value's midrank among the observed, from 0 to 100; NaN at gaps.</summary>
    public static double[] Percentiles(double[] values)
    {
        var ranks = Ranker.Of(values);
        var observed = ranks.Count(rank => !double.IsNaN(rank));
        return Array.ConvertAll(ranks, rank => 50 + (50 * rank / observed));
    }

    /// <summary>Each value's third, from 0; −1 at gaps. Equal values stay together.</summary>
    public static int[] Thirds(double[] values)
    {
        var ranks = Ranker.Of(values);
        var observed = ranks.Count(rank => !double.IsNaN(rank));
        return Array.ConvertAll(ranks, rank => double.IsNaN(rank) ? -1 : (int)(1.5 * (rank + observed) / observed));
    }

    public static double Spearman(double[] x, double[] y) => Correlation.Pearson(Ranker.Of(x), Ranker.Of(y));

    public static double StandardDeviation(double[] values) => Math.Sqrt(FiniteValues.Variance(values));

    /// <summary>S(t) is the product of 1 − dᵢ/nᵢ over the times up to t, with dᵢ events among the nᵢ samples still at risk.</summary>
    public static List<(double Time, double Share, bool HasCensored)> KaplanMeier((double Time, bool Came)[] samples)
    {
        List<(double Time, double Share, bool HasCensored)> curve = [(0, 1, false)];
        var atRisk = (double)samples.Length;
        foreach (var tied in samples.GroupBy(sample => sample.Time, sample => sample.Came).OrderBy(tied => tied.Key))
        {
            curve.Add((tied.Key, curve[^1].Share * (1 - (tied.Count(came => came) / atRisk)), tied.Contains(false)));
            atRisk -= tied.Count();
        }

        return curve;
    }
}
