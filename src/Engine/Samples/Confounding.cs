using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Samples;

/// <summary>How far exposures stand in for a response.</summary>
internal static class Confounding
{
    /// <summary>The share of the variance of the response's ranks that the design explains, less what as many columns of noise would.</summary>
    public static double Explained(Basis design, Outcome outcome)
    {
        var ranks = Ranker.Of(outcome.Values);
        var total = VectorMath.Dot(ranks, ranks);
        design.Remove(ranks);
        var spare = ranks.Length - design.Columns;
        return spare < 1 ? 1 : 1 - (VectorMath.Dot(ranks, ranks) / spare / (total / (ranks.Length - 1)));
    }
}
