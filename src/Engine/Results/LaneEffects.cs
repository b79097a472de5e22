using System.Runtime.CompilerServices;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Results;

/// <summary>The means and effects of eight features at once. <see cref="Effects"/> is the definition, and does all that this leaves.</summary>
internal sealed class LaneEffects(int samples)
{
    private readonly LaneColumns columns = new(samples);

    /// <returns>A bit for each feature, from <paramref name="first"/> on, that it has done.</returns>
    [MethodImpl(Lanes.Hot)]
    public int Add(OutcomeRows rows, FeatureChunk chunk, int first, ScoreTable table)
    {
        if (
            rows is not { TakesLanes: true, Effect: { Length: > 0 } fit }
            || columns.Values(chunk, first, fit.Basis) is not { Counted: not 0 } group
        )
        {
            return 0;
        }

        var sums = columns.Fit(group, fit.Basis, fit.Sandwich);
        var slopes = sums.Slope / Eight.Of(fit.Length);
        var errors = (sums.Meat * fit.Correction(samples, samples)).Sqrt() / Eight.Of(fit.Length);
        var reversed = sums.Slope * fit.Length / sums.Squares;
        var finite = slopes + errors + reversed;
        var statuses = table.Of(Columns.Status);
        var means = table.Of(Columns.Mean);
        var effects = table.Of(Columns.Effect);
        var standardErrors = table.Of(Columns.StandardError);
        var responseEffects = table.Of(Columns.ResponseEffect);
        var done = 0;
        for (var lane = 0; lane < group.Count; lane++)
        {
            var row = group.FirstRow + lane;
            if (group.Counts(lane) && statuses[row] == (byte)FeatureStatus.Scored && double.IsFinite(finite[lane]))
            {
                means[row] = group.Means[lane];
                effects[row] = slopes[lane];
                standardErrors[row] = errors[lane];
                responseEffects[row] = reversed[lane];
                done |= 1 << lane;
            }
        }

        return done;
    }
}
