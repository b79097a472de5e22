using Npgsql;
using RobustScreening.Domain.Jobs;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Stages;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>Takes the runs of a screening or a batch through the engine's stages, with an order for each shard.</summary>
internal sealed class ScreeningRounds(
    AppDbContext db,
    NpgsqlDataSource source,
    ScreeningPlanner planner,
    DatasetReader datasets,
    ScreeningFinisher finisher,
    JobQueue queue
) : IJobRounds
{
    public static Round FirstRound(ScreeningPlan plan, Budget budget)
    {
        var rounds = plan.Runs.Select(run => Pipeline.Advance(run, NoParts.Instance, budget, null).Round).ToList();
        return Combine(rounds, progress: 0)! with { Seconds = plan.Seconds };
    }

    public async Task<byte[]> RunShardAsync(Job job, byte[] input, CancellationToken cancellation)
    {
        var plan = await planner.PlanAsync(job, cancellation);
        var (run, item) = ShardInput.Parse(input, plan.Runs[0].Options);
        using var features = (await datasets.SourcesAsync(plan.Dataset, cancellation))();
        var tables = Pipeline.Work(plan.Runs[run], item, features, cancellation);
        Telemetry.Features.Add(item.Stage == StageName.Score ? tables.Sum(table => table.Count) : 0);
        return ShardOutput.ToBytes(tables);
    }

    public async Task<RoundEnd> EndRoundAsync(Job job, CancellationToken cancellation)
    {
        var plan = await planner.PlanAsync(job, cancellation);
        var outputs = await ShardOutputs.OpenAsync(db, source, job, plan, cancellation);
        var runs = new List<Run>();
        var rounds = new List<StageRound?>();
        foreach (var (place, run) in plan.Runs.Index())
        {
            var budget = queue.Budget with { Seconds = queue.Budget.Seconds - job.WorkSeconds };
            var (measured, round) = outputs.ItemOf(place, job.Round) is { } last
                ? Pipeline.Advance(run, outputs.Of(place), budget, last)
                : (run, null);
            job.WorkSeconds += round is { IsExtra: true } ? round.Seconds : 0;
            runs.Add(measured);
            rounds.Add(round);
            foreach (var (name, table) in measured.Findings.Since(run.Findings))
            {
                db.Add(new StoredFinding(0, job.Id, place, name, StoredTable.ToBytes(table)));
                job.Measurements = job.Round;
            }
        }

        return Combine(rounds, job.Progress) is { } next
            ? new RoundEnd(next)
            : new RoundEnd(null, await finisher.PrepareAsync(job, plan with { Runs = runs }, outputs, cancellation));
    }

    /// <param name="rounds">One for each run; null for one that needs no more.</param>
    private static Round? Combine(List<StageRound?> rounds, double progress)
    {
        byte[][] inputs = [.. rounds.SelectMany((round, run) => round?.Items.Select(item => new ShardInput(run, item).ToBytes()) ?? [])];
        var share = rounds.Min(round => round?.Share);
        return share is null
            ? null
            : new Round(inputs, rounds.Sum(round => round?.Seconds ?? 0), progress + (share.Value * (1 - progress)));
    }
}
