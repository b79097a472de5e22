using System.Runtime.CompilerServices;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods.Ranks;

/// <summary>The trend of eight features at once. <see cref="RankScorer"/> is the definition, and scores all that this leaves.</summary>
internal sealed class LaneTrends(int samples)
{
    private readonly LaneColumns columns = new(samples);

    private double[] Scores => field ??= new double[samples];

    /// <returns>A bit for each feature, from <paramref name="first"/> on, that it has scored.</returns>
    [MethodImpl(Lanes.Hot)]
    public int Score(RankFit fit, FeatureChunk chunk, int first, ScoreTable table)
    {
        if (!fit.Rows.TakesLanes || fit.WithSquares || columns.Scores(chunk, first, fit.ExposureBasis) is not { Counted: not 0 } group)
        {
            return 0;
        }

        var test = fit.Complete[0];
        var sums = columns.Fit(group, fit.Basis, test.Sandwich);
        var (correlations, sandwiches, central) = test.Test(sums);
        var statuses = table.Of(Columns.Status);
        var observed = table.Of(Columns.Observed);
        var utilities = table.Of(Columns.Utility);
        var spearmans = table.Of(Columns.Spearman);
        var pValues = fit.GivesPValues ? table.Of(Columns.PValue) : null;
        var leastSquares = 2 * ResponseSide.Nothing * ResponseSide.Nothing * samples;
        var leastPValue = Math.Max(fit.Complete.LeastPValue, RankScorer.SmallestPValue);
        var done = 0;
        for (var lane = 0; lane < group.Count; lane++)
        {
            if (!group.Counts(lane) || !(sums.Meat[lane] > 0 && sums.Squares[lane] > leastSquares))
            {
                continue;
            }

            var r = correlations[lane];
            var p = central[lane] >= 0 ? central[lane] : test.PValueOf(r, sandwiches[lane]);
            var row = group.FirstRow + lane;
            statuses[row] = (byte)FeatureStatus.Scored;
            observed[row] = samples;
            utilities[row] = r * r * samples / samples;
            spearmans[row] = Math.Clamp(r, -1, 1);
            pValues?[row] = Math.Max(p, leastPValue);
            if (fit.Rows.Outcome.IsTwoGroups)
            {
                VectorMath.Rescale(chunk.RankColumns.Slice((first + lane) * samples, samples), 0, 1.0 / samples, Scores);
                table.Set(
                    Columns.Auc,
                    row,
                    Effects.AucOfScores(VectorMath.Dot(fit.Rows.Cases, Scores), fit.Rows.Outcome.Cases.Count, samples)
                );
            }

            done |= 1 << lane;
        }

        return done;
    }
}
