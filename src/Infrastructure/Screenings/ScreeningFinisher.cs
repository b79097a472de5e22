using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using RobustScreening.Engine.Stages;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>Ranks the scores of a job's screenings, stores them, and says what they come to.</summary>
internal sealed class ScreeningFinisher(AppDbContext db, DatasetReader datasets, JobQueue queue, IServiceScopeFactory scopes)
{
    // Each holds a ranking, and at times a connection. One more than the workers fills the waits for the disk.
    private const int MostAtOnce = 4;

    // A batch needs its scores twice. Up to this many stay in memory in between.
    private const int MostScoresKept = 3_000_000;

    private sealed record Finished(Guid Id, PlannedScreening Planned, ResultTally Tally, long Bytes);

    /// <returns>The changes to the screenings, which belong in the transaction that ends the job.</returns>
    public async Task<Func<Task>> PrepareAsync(Job job, ScreeningPlan plan, ShardOutputs outputs, CancellationToken cancellation)
    {
        var sampleIds = await datasets.SampleIdsAsync(plan.Dataset, cancellation);
        Guid[] ids = [.. ((IScreeningWork)job).ScreeningIds];
        var hasMembers = job.MemberIds.Count > 0;
        var atOnce = plan.Dataset.Features > Ranking.WindowLength ? 1 : Math.Min(queue.Budget.Workers + 1, MostAtOnce);
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = atOnce, CancellationToken = cancellation };
        var kept =
            (long)ids.Length * plan.Dataset.Features <= MostScoresKept
                ? plan.Screenings.Select(planned => outputs.Of(planned.Run)).ToList()
                : null;
        IParts PartsOf(int place) => kept?[place] ?? outputs.Of(plan.Screenings[place].Run);
        var overall = hasMembers ? await OverallAsync(plan, PartsOf, parallel) : null;
        var finished = new Finished[ids.Length];
        await Parallel.ForAsync(0, ids.Length, parallel, async (place, stopping) =>
        {
            var planned = plan.Screenings[place];
            var run = plan.Runs[planned.Run];
            var tally = new ResultTally(run);
            void Look(ScoreTable window, string[] names)
            {
                overall?.AddTo(window);
                tally.Add(window, names);
            }

            await using var scope = scopes.CreateAsyncScope();
            var writer = scope.ServiceProvider.GetRequiredService<ResultWriter>();
            var bytes = await writer.StoreAsync(ids[place], plan.Dataset, Rank(run, PartsOf(place), planned.Outcome), Look, stopping);
            finished[place] = new Finished(ids[place], planned, tally, bytes);
        });

        return async () =>
        {
            var screenings = job is Screening alone ? new() { [job.Id] = alone } : await UnendedMembersAsync(job.Id, cancellation);
            foreach (var each in finished.Where(each => screenings.ContainsKey(each.Id)))
            {
                Describe(screenings[each.Id], plan, each, sampleIds, cancellation);
            }

            job.Warnings = hasMembers
                ?
                [
                    .. job
                        .Warnings.Concat(screenings.Values.OrderBy(member => member.Id).SelectMany(member => member.Warnings))
                        .DistinctBy(warning => warning.Code),
                ]
                : job.Warnings;
        };
    }

    private static Ranking Rank(Run run, IParts parts, int outcome) =>
        Pipeline.Rank(run, parts, outcome) is { Count: > 0 } ranking
            ? ranking
            : throw RefusalException.Invalid(
                "no-features",
                $"No feature is observed and above 0 in a share of {run.Options.MinPresent} of the samples. Lower 'minPresent'."
            );

    private static async Task<OverallQValues> OverallAsync(ScreeningPlan plan, Func<int, IParts> partsOf, ParallelOptions parallel)
    {
        var pValues = new double[plan.Screenings.Count][];
        await Parallel.ForAsync(0, pValues.Length, parallel, (place, _) =>
        {
            pValues[place] = OverallQValues.PValuesOf(Pipeline.Scores(partsOf(place), plan.Screenings[place].Outcome));
            return ValueTask.CompletedTask;
        });
        return new OverallQValues(pValues);
    }

    private static void Describe(
        Screening screening,
        ScreeningPlan plan,
        Finished finished,
        string[]? sampleIds,
        CancellationToken cancellation
    )
    {
        var (_, planned, tally, bytes) = finished;
        var run = plan.Runs[planned.Run];
        var fit = run.Fit(planned.Outcome, cancellation);
        var overview = plan.OverviewOf(planned);
        // Defaults follow the count of samples, which dropping the empty ones may have changed.
        if (screening.Submitted is not null)
        {
            screening.Request = RequestOptions.WithDefaults(planned.Resolved.Request, run) with { DatasetId = screening.DatasetId };
        }

        screening.StoredBytes = bytes;
        screening.Samples = run.Cohort.Samples;
        screening.Features = tally.Features;
        screening.Selected = tally.Selected;
        screening.Overview = overview with { Summary = Summaries.Of(screening.Request, overview, tally, fit.LeastPValue) };
        screening.Warnings =
        [
            .. screening.Warnings,
            .. PlanWarnings.OfFit(run, fit).Where(warning => !screening.Warnings.Any(known => known.Code == warning.Code)),
            .. PlanWarnings.Dropped(run, DropReason.ZeroTotal, sampleIds),
            .. ScalingWarnings.OfMeasures(run, run.Outcomes[planned.Outcome], screening.Request),
            .. Run.DividesByTotals(run.Options) ? ExposureWarnings.OfFit(run, run.Outcomes[planned.Outcome], screening.Request) : [],
            .. tally.Warnings(),
        ];
    }

    private async Task<Dictionary<Guid, Screening>> UnendedMembersAsync(Guid batchId, CancellationToken cancellation)
    {
        // A deletion of a member then waits for the end of this transaction.
        await db.Database.ExecuteSqlAsync($"SELECT FROM jobs WHERE batch_id = {batchId} ORDER BY id FOR KEY SHARE", cancellation);
        return await db
            .Screenings.Where(member => member.BatchId == batchId && member.FinishedAt == null)
            .ToDictionaryAsync(member => member.Id, cancellation);
    }
}
