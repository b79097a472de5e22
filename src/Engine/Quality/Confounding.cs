using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Quality;

/// <summary>How far exposures stand in for a response.</summary>
internal static class Confounding
{
    /// <summary>The share of the variance of the response's ranks that the method's design explains, less what as many columns of noise would.</summary>
    public static double Explained(Cohort cohort, Outcome outcome) =>
        cohort.Design is null || outcome.Term is not { Columns.Count: 1 }
            ? 0
            : Explained(cohort.FitDesign(CancellationToken.None), outcome);

    /// <summary>The exposure that explains the most of it alone.</summary>
    public static Exposure Closest(Cohort cohort, Outcome outcome) =>
        cohort.Exposures.MaxBy(exposure => Explained(cohort.BasisOf(exposure), outcome))!;

    private static double Explained(Basis design, Outcome outcome)
    {
        var ranks = Ranker.Of(outcome.Values);
        var total = VectorMath.Dot(ranks, ranks);
        design.Remove(ranks);
        var spare = ranks.Length - design.Columns;
        return spare < 1 ? 1 : 1 - (VectorMath.Dot(ranks, ranks) / spare / (total / (ranks.Length - 1)));
    }
}
