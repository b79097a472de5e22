using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Methods.Moderated;

/// <summary>
/// The rounds in which <c>moderated</c> learns from all features. The first fits a plain prior. Each later one
/// reads every feature under the prior and the weights so far, and finds both anew.
/// </summary>
internal sealed class PriorStage : Stage
{
    public const string Weights = "weights";

    private const int Rounds = 5;

    // A unit's noise counts beside this many degrees of freedom of usual noise.
    private const double UsualDegrees = 50;

    // Real replicates differ in their noise, and weighing that away would make the tests too bold.
    private const double ToleratedNoise = 2;

    public override StageName Name => StageName.Prior;

    public override IReadOnlyList<Column> OwnColumns => PriorColumns.All;

    public override double Seconds(Run run) => (run.Options.Robust == true ? Rounds : 1) * RoundSeconds(run);

    public override StageRound? Plan(Run run, IParts parts, Budget budget, WorkItem? last)
    {
        var round = (last?.Cap ?? 0) + 1;
        if (round > Rounds || (round > 1 && !((ModeratedFit)run.Fit(0)).IsRobust))
        {
            return null;
        }

        var item = new WorkItem(Name) { Cap = round };
        var items = Cuts(run)
            .Select(cut =>
                run.Shortlist is { } shortlist
                    ? item with
                    {
                        Scores = shortlist.Take(Sequence.Range(cut.First, cut.Count)),
                    }
                    : item with
                    {
                        First = cut.First,
                        Count = cut.Count,
                    }
            );
        return new StageRound([.. items], RoundSeconds(run), run.Options.Robust == true ? 1.0 / (Rounds + 2 - round) : 0.5);
    }

    public override ScoreTable[] Work(Run run, WorkItem item, IFeatureSource source, CancellationToken cancellation)
    {
        var fit = (ModeratedFit)run.Fit(0, cancellation);
        var readings = new FeatureReadings(fit);
        var variances = new VarianceRows(nearFloor: 1e-2 * (fit.Prior?.MedianVariance ?? 0));
        var units = new ScoreTable(Sequence.Range(0, fit.Units.Count));
        var (noise, degrees) = (units.Of(PriorColumns.Noise), units.Of(PriorColumns.NoiseDegrees));
        Array.Clear(noise);
        Array.Clear(degrees);
        var indexes = item.Features(run);
        var chunk = run.CreateChunk(1, 1);
        void Read()
        {
            if (readings.Read(chunk.Columns, fit.IsRobust, run.Features.Levels?[indexes[chunk.FirstRow]]) != FeatureStatus.Scored)
            {
                return;
            }

            variances.Add(indexes[chunk.FirstRow], readings);
            if (fit.IsRobust)
            {
                readings.AddNoise(noise, degrees);
            }
        }

        chunk.ForEach(source, indexes, Read, cancellation);
        return [variances.ToTable(), units];
    }

    public override Findings Merge(Run run, IParts parts, WorkItem last)
    {
        var findings = run.Findings.With(Prior.Finding, PriorFit.Of(parts.Latest()));
        return last.Cap == 1 ? findings : findings.With(Weights, Weigh(((ModeratedFit)run.Fit(0)).Weights, parts.Latest(1)));
    }

    private static double RoundSeconds(Run run) =>
        Partition.SecondsToRead(run, run.MostFeatures) + (run.MostFeatures * run.Method.SecondsToScore(run));

    /// <summary>The units' sums round by where they are cut, so these cuts depend on the data's size alone.</summary>
    private static IEnumerable<(int First, int Count)> Cuts(Run run)
    {
        var features = run.Shortlist?.Count ?? run.Features.Count;
        var seconds = features * run.Method.SecondsToScore(run);
        var parts = Math.Max(Math.Min(seconds / 0.005, 4), Math.Max(seconds / 0.5, features / 100_000.0));
        return Sequence.Evenly(features, (int)Math.Clamp(parts, 1, 10_000));
    }

    /// <summary>v = (50 + A/w) / (50 + C), and then w = min(1, 2·median(v) / v).</summary>
    private static ScoreTable Weigh(double[] weights, IEnumerable<ScoreTable> parts)
    {
        var (noise, degrees) = (new double[weights.Length], new double[weights.Length]);
        foreach (var part in parts)
        {
            VectorMath.AddScaled(noise, 1, part.Of(PriorColumns.Noise));
            VectorMath.AddScaled(degrees, 1, part.Of(PriorColumns.NoiseDegrees));
        }

        double[] variances =
        [
            .. weights.Select((weight, unit) => (UsualDegrees + (noise[unit] / weight)) / (UsualDegrees + degrees[unit])),
        ];
        var tolerated = ToleratedNoise * new Quantiles(variances.Length).Median(variances);
        var table = new ScoreTable(Sequence.Range(0, weights.Length));
        Array.ConvertAll(variances, variance => Math.Min(1, tolerated / variance)).CopyTo(table.Of(PriorColumns.Weight), 0);
        return table;
    }
}
