using System.Runtime.CompilerServices;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods.Ranks;

/// <summary>The trend of eight features at once. <see cref="RankScorer"/> is the definition, and scores all that this leaves.</summary>
internal sealed class LaneTrends(int samples)
{
    private readonly LaneColumns columns = new(samples);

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
        var (correlations, central) = test.Test(sums);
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
            var own = new SandwichSums(sums.Squares[lane], sums.Slope[lane], sums.Meat[lane]);
            if (!group.Counts(lane) || !(own.Meat > 0 && own.Squares > leastSquares) || test.HangsOnLastBits(own))
            {
                continue;
            }

            var p = central[lane] >= 0 ? central[lane] : test.Test(own).P;
            var r = correlations[lane];
            var row = group.FirstRow + lane;
            statuses[row] = (byte)FeatureStatus.Scored;
            observed[row] = samples;
            utilities[row] = r * r * samples / samples;
            spearmans[row] = Math.Clamp(r, -1, 1);
            pValues?[row] = Math.Clamp(p, leastPValue, 1);
            if (fit.Rows.Outcome.IsTwoGroups)
            {
                var ofCases = VectorMath.Dot(fit.Rows.Cases, chunk.RankColumns.Slice((first + lane) * samples, samples));
                table.Set(Columns.Auc, row, Effects.Auc(ofCases, fit.Rows.Outcome.Cases.Count, samples));
            }

            done |= 1 << lane;
        }

        return done;
    }
}
