using System.Runtime.InteropServices;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Sets;

/// <summary>
/// A sample's score for a set is the mean rank score of the set's members, less that of all scored features.
/// </summary>
internal static class SetScores
{
    /// <summary>One pass over the features, which adds each to the sets that hold it.</summary>
    /// <returns>For each set, a score for each of the cohort's samples.</returns>
    public static double[][] Of(
        Run run,
        IFeatureSource source,
        SignedRanking ranking,
        IReadOnlyList<int[]> sets,
        CancellationToken cancellation
    )
    {
        var n = run.Cohort.Samples;
        double[][] sums = [.. sets.Select(_ => new double[n])];
        var holders = new List<double[]>?[ranking.Count];
        foreach (var (members, sum) in sets.Zip(sums))
        {
            Array.ForEach(members, member => (holders[member] ??= []).Add(sum));
        }

        var (all, scores) = (new double[n], new double[n]);
        var chunk = run.CreateChunk(ranking.Count, 1 << 14);
        void Add()
        {
            for (var k = 0; k < chunk.Count && !run.Method.Needs.KeepsInfinities; k++)
            {
                chunk.Values(k).Cells.Replace(double.PositiveInfinity, double.NaN);
                chunk.Values(k).Cells.Replace(double.NegativeInfinity, double.NaN);
            }

            for (var k = 0; k < chunk.Count; k++)
            {
                var ranks = chunk.Ranks(k);
                VectorMath.Rescale(ranks.Cells, 0, 1.0 / ranks.Observed, scores);
                scores.AsSpan().Replace(double.NaN, 0);
                VectorMath.AddScaled(all, 1, scores);
                foreach (var sum in CollectionsMarshal.AsSpan(holders[chunk.FirstRow + k]))
                {
                    VectorMath.AddScaled(sum, 1, scores);
                }
            }
        }

        chunk.ForEach(source, [.. ranking.Indexes], Add, cancellation);
        foreach (var (members, sum) in sets.Zip(sums))
        {
            for (var sample = 0; sample < n; sample++)
            {
                // Scores that are equal on paper must tie.
                sum[sample] = Math.Round((sum[sample] / members.Length) - (all[sample] / ranking.Count), 10);
            }
        }

        return sums;
    }
}
