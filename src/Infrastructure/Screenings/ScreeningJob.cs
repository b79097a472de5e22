using System.Runtime.InteropServices;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Engine.Inference;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>A screening's rounds: variances if it filters by them, then scores, then more draws for as long as they are needed.</summary>
internal sealed class ScreeningJob(AppDbContext db, ScreeningPlanner planner, DatasetReader datasets, ResultStore results, JobQueue queue)
    : IJobKind
{
    public async Task<byte[]> RunShardAsync(Job job, byte[] input, CancellationToken cancellation)
    {
        var (plan, order) = (await planner.PlanAsync((Screening)job, cancellation), ShardOrder.Parse(input));
        var scores =
            order.Count == 0 ? order.Scores : [.. plan.CandidatesIn(order.First, order.Count).Select(index => new FeatureScore(index))];
        var screener = new BlockScreener(plan.Problem);
        await foreach (
            var (start, count, values) in datasets.ReadAsync(plan.Dataset, Array.ConvertAll(scores, score => score.Index), cancellation)
        )
        {
            var batch = scores.AsSpan(start, count);
            if (order.Stage == Stage.Variance)
            {
                screener.MeasureVariance(values.Span, batch);
                continue;
            }

            if (order.Stage == Stage.Score)
            {
                screener.Score(values.Span, batch, cancellation);
                Telemetry.Features.Add(count);
            }

            screener.Draw(values.Span, batch, order.Cap, cancellation);
        }

        return [.. MemoryMarshal.AsBytes(scores.AsSpan())];
    }

    public async Task<RoundEnd> EndRoundAsync(Job job, CancellationToken cancellation)
    {
        var screening = (Screening)job;
        var plan = await planner.PlanAsync(screening, cancellation);
        var options = plan.Problem.Options;
        var last = ShardOrder.Parse(
            await db
                .Shards.Where(shard => shard.JobId == job.Id && shard.Round == job.Round)
                .OrderBy(shard => shard.Id)
                .Select(shard => shard.Input)
                .FirstAsync(cancellation)
        );
        if (last.Stage == Stage.Variance)
        {
            var kept = Ranking.KeepMostVariable(await GatherAsync(job, 1, plan.Candidates, cancellation), plan.Features);
            return new RoundEnd(Sharding.Later(plan, Stage.Score, last.Cap, kept, job.Progress, queue.Workers));
        }

        var scores = await GatherAsync(job, options.TopVariance is null ? 1 : 2, plan.Features, cancellation);
        if (Stopping.NextCap(scores, last.Cap, options) is { } cap)
        {
            var round = Sharding.Later(
                plan,
                Stage.Draw,
                cap,
                Array.FindAll(scores, score => Stopping.GoesOn(score, options)),
                job.Progress,
                queue.Workers
            );
            if (queue.IsWithinWorkLimit(round))
            {
                return new RoundEnd(round);
            }

            job.Warnings =
            [
                .. job.Warnings,
                new(
                    "draws-limited",
                    $"Draws stopped at {last.Cap:N0}, because more would pass the limit on work. The p-values marked 'atFloor' could be smaller."
                ),
            ];
        }

        var (ranking, names) = (new Ranking(scores, options), await datasets.AllFeatureNamesAsync(plan.Dataset, cancellation));
        job.Warnings = [.. job.Warnings, .. Remarks(scores, names, plan)];
        return new RoundEnd(null, async () =>
            (screening.Selected, screening.StoredBytes) = await results.WriteAsync(job.Id, ranking, names, cancellation)
        );
    }

    private static IEnumerable<Warning> Remarks(FeatureScore[] scores, string[] names, ScreeningPlan plan)
    {
        string[] infinite = [.. scores.Where(score => score.DroppedInfinity).Select(score => names[score.Index])];
        if (infinite.Length > 0)
        {
            yield return new(
                "infinite-values",
                $"The method '{plan.Request.Method}' takes Inf and -Inf as missing. They occur in {Wording.FirstFew(infinite)}."
            );
        }

        string[] unscored = [.. scores.Where(score => !score.IsScored).Select(score => names[score.Index])];
        if (unscored.Length > 0)
        {
            yield return new(
                "unscored-features",
                $"These features are constant or have too few samples, and rank last: {Wording.FirstFew(unscored)}."
            );
        }
    }

    /// <summary>One round's scores, which come in the order of their indexes, overlaid with those of later rounds.</summary>
    private async Task<FeatureScore[]> GatherAsync(Job job, int firstRound, int count, CancellationToken cancellation)
    {
        var (scores, filled) = (new FeatureScore[count], 0);
        var byIndex = Comparer<FeatureScore>.Create((a, b) => a.Index.CompareTo(b.Index));
        var shards = db
            .Shards.Where(shard => shard.JobId == job.Id && shard.Round >= firstRound)
            .OrderBy(shard => shard.Id)
            .Select(shard => new { shard.Round, shard.Output });
        await foreach (var shard in shards.AsAsyncEnumerable().WithCancellation(cancellation))
        {
            foreach (var score in ShardOrder.ParseScores(shard.Output))
            {
                scores[shard.Round == firstRound ? filled++ : Array.BinarySearch(scores, score, byIndex)] = score;
            }
        }

        return filled == count ? scores : throw new InvalidOperationException($"The shards hold {filled} scores of {count}.");
    }
}
