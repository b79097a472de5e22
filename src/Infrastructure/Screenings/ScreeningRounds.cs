using Npgsql;
using RobustScreening.Domain.Jobs;
using RobustScreening.Engine;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Stages;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>
/// Takes the runs of a screening or a batch through the engine's stages, with a work item for each shard.
/// </summary>
internal sealed class ScreeningRounds(
    AppDbContext db,
    NpgsqlDataSource source,
    ScreeningPlanner planner,
    DatasetReader datasets,
    ScreeningFinisher finisher,
    FailedRuns failed,
    JobQueue queue,
    HeadStart headStart,
    WorkerCount workers
) : IJobRounds
{
    // A round costs some 30 ms in the queue. A job this short has its later rounds worked by whoever ends the first.
    private const double MostSecondsUnqueued = 0.6;

    // Where all workers are in one process, shards gain a small job nothing, and its scores need not go through the database twice.
    private const double MostSecondsWhole = 5;
    private const int MostScoresWhole = 3_000_000;

    /// <summary>Whether one shard can work the whole job in threads, where all workers are in one process.</summary>
    public static bool IsSmall(ScreeningPlan plan) =>
        plan.Runs[0].Pools is null
        && (long)plan.Screenings.Count * plan.Dataset.Features <= MostScoresWhole
        && EndsWithin(plan, MostSecondsWhole);

    public static Round WholeRound(ScreeningPlan plan) =>
        new([new ShardInput(0, new WorkItem(StageName.Whole)).ToBytes()], plan.Seconds, Goal: 0.05);

    /// <param name="hasPlaces">Whether workers keep the dataset on their disks.</param>
    public static Round FirstRound(ScreeningPlan plan, Budget budget, bool hasPlaces)
    {
        if (plan.Runs[0].Pools is not null)
        {
            var pooling = PoolRound.Of(plan, budget);
            return pooling with { Places = hasPlaces ? [.. Places(pooling.Inputs.Count)] : null };
        }

        StageRound?[] rounds = [.. plan.Runs.Select(run => Pipeline.Advance(run, NoParts.Instance, budget, null).Round)];
        return Combine(rounds, progress: 0, hasPlaces)! with { Seconds = plan.Seconds };
    }

    public async Task<byte[]> RunShardAsync(Job job, byte[] input, CancellationToken cancellation)
    {
        var plan = await planner.PlanAsync(job, cancellation);
        var (run, item) = ShardInput.Parse(input, plan.Runs[0].Options);
        if (item.Stage == StageName.Whole)
        {
            // The work comes with the end of the round.
            return ShardOutput.ToBytes(Array.Empty<ScoreTable>());
        }

        var open = await datasets.SourcesAsync(plan.Dataset, cancellation);
        if (item.Stage != StageName.Pool && plan.Runs[run].Pools is not null)
        {
            open = SourcesOf(plan, run, await ShardOutputs.OpenAsync(db, source, job, plan, cancellation), open);
        }

        using var features = open();
        if (item.Stage == StageName.Pool)
        {
            return PoolRound.Work(plan, item, features, cancellation);
        }

        ScoreTable[] tables = [];
        await TryAsync(job, run, () => tables = Pipeline.Work(plan.Runs[run], item, features, cancellation), cancellation);
        Telemetry.Features.Add(item.Stage == StageName.Score ? tables.Sum(table => table.Count) : 0);
        return ShardOutput.ToBytes(tables);
    }

    public async Task<RoundEnd> EndRoundAsync(Job job, CancellationToken cancellation)
    {
        var plan = await planner.PlanAsync(job, cancellation);
        var outputs = await ShardOutputs.OpenAsync(db, source, job, plan, cancellation);
        var open = await datasets.SourcesAsync(plan.Dataset, cancellation);
        var isWhole = outputs.ItemOf(0, job.Round)?.Stage == StageName.Whole;
        var isShort = EndsWithin(plan, MostSecondsUnqueued);
        Run[] runs = [.. plan.Runs];
        var rounds = new StageRound?[runs.Length];
        var held = new HeldParts?[runs.Length];
        LocalRunner RunnerOf(int place) => new(SourcesOf(plan, place, outputs, open), workers.Own, cancellation);
        void CountScores(int place) =>
            Telemetry.Features.Add(held[place]!.Of(StageName.Score, 0).Sum(table => table.Count) * runs[place].Outcomes.Count);
        Run WorkWhole(int place)
        {
            (var run, held[place]) = headStart.Take(job.Id, cancellation) ?? RunnerOf(place).Work(runs[place]);
            CountScores(place);
            return run;
        }

        Run Advance(int place)
        {
            var runner = isShort ? RunnerOf(place) : null;
            var budget = (runner?.Budget ?? queue.Budget) with { Seconds = queue.Budget.Seconds - job.WorkSeconds };
            var startsNow = runs[place].Pools is not null && job.Round == 1;
            var last = startsNow ? null : outputs.ItemOf(place, job.Round);
            var (run, round) =
                startsNow || last is not null ? Pipeline.Advance(runs[place], outputs.Of(place), budget, last) : (runs[place], null);
            if (runner is null || round is null)
            {
                rounds[place] = round;
                job.WorkSeconds += round is { IsExtra: true } ? round.Seconds : 0;
                return run;
            }

            run = runner.Finish(run, round, held[place] = new HeldParts(outputs.Of(place)));
            if (last?.Stage != StageName.Score)
            {
                CountScores(place);
            }

            return run;
        }

        void Step(int place)
        {
            var run = isWhole ? WorkWhole(place) : Advance(place);
            Store(job, place, run.Findings.Since(runs[place].Findings));
            runs[place] = run;
        }

        foreach (var place in await failed.LivingAsync(job, runs.Length, cancellation))
        {
            await TryAsync(job, place, () => Step(place), cancellation);
        }

        IParts PartsOf(int run) => held[run]?.After(outputs.Of(run)) ?? outputs.Of(run);
        return Combine(rounds, job.Progress, datasets.IsKeptOnDisks(plan.Dataset) && runs[0].Pools is null) is { } next
            ? new RoundEnd(next)
            : new RoundEnd(
                null,
                await finisher.PrepareAsync(
                    job,
                    plan with
                    {
                        Runs = runs,
                    },
                    PartsOf,
                    run => SourcesOf(plan, run, outputs, open),
                    cancellation
                )
            );
    }

    /// <summary>Nobody can tell how long adaptive draws will take.</summary>
    private static bool EndsWithin(ScreeningPlan plan, double seconds) =>
        plan.Runs.Sum(Pipeline.Seconds) <= seconds && !plan.Runs.Any(run => Stopping.IsAdaptive(run.Options));

    private static Func<IFeatureSource> SourcesOf(ScreeningPlan plan, int run, ShardOutputs outputs, Func<IFeatureSource> dataset) =>
        plan.Runs[run].Pools is null ? dataset : outputs.PooledBlocks(run, plan.Runs[run].Features.Samples, dataset);

    /// <param name="rounds">One for each run; null for one that needs no more.</param>
    private static Round? Combine(StageRound?[] rounds, double progress, bool hasPlaces)
    {
        byte[][] inputs = [.. rounds.SelectMany((round, run) => round?.Items.Select(item => new ShardInput(run, item).ToBytes()) ?? [])];
        var share = rounds.Min(round => round?.Share);
        return share is null
            ? null
            : new Round(inputs, rounds.Sum(round => round?.Seconds ?? 0), progress + (share.Value * (1 - progress)))
            {
                Places = hasPlaces ? [.. rounds.SelectMany(round => Places(round?.Items.Count ?? 0))] : null,
            };
    }

    /// <summary>A run's items are even cuts of its features, in their order.</summary>
    private static IEnumerable<double> Places(int items) => Enumerable.Range(0, items).Select(item => (item + 0.5) / items);

    private void Store(Job job, int run, IEnumerable<KeyValuePair<string, ScoreTable>> findings)
    {
        foreach (var (name, table) in findings)
        {
            db.Add(new StoredFinding(0, job.Id, run, name, StoredTable.ToBytes(table)));
            job.Measurements = job.Round;
        }
    }

    private async Task TryAsync(Job job, int run, Action step, CancellationToken cancellation)
    {
        try
        {
            step();
        }
        catch (ScreeningException fault) when (FailedRuns.AreAllowed(job))
        {
            await failed.FailAsync(job, run, fault.Message, cancellation);
        }
    }
}
