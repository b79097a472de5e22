using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Quality;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Stages;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>Ranks the scores of a job's screenings, stores them, and says what they come to.</summary>
internal sealed class ScreeningFinisher(
    AppDbContext db,
    DatasetReader datasets,
    FailedRuns failed,
    QualityWarnings quality,
    IServiceScopeFactory scopes
)
{
    // Each holds a ranking, and at times a connection. So many fill the waits for the database.
    private const int MostAtOnce = 6;

    // A batch needs its scores twice. Up to this many stay in memory in between.
    private const int MostScoresKept = 3_000_000;

    /// <param name="partsOfRun">Each call's result serves one thread.</param>
    /// <returns>The changes to the screenings, which belong in the transaction that ends the job.</returns>
    public async Task<Func<Task>> PrepareAsync(
        Job job,
        ScreeningPlan plan,
        Func<int, IParts> partsOfRun,
        Func<int, Func<IFeatureSource>> sourcesOfRun,
        CancellationToken cancellation
    )
    {
        var sampleIds = await datasets.SampleIdsAsync(plan.Dataset, cancellation);
        Guid[] ids = [.. ((IScreeningWork)job).ScreeningIds];
        var hasMembers = job.MemberIds.Count > 0;
        var atOnce = plan.Dataset.Features > Ranking.WindowLength ? 1 : MostAtOnce;
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = atOnce, CancellationToken = cancellation };
        var kept =
            (long)ids.Length * plan.Dataset.Features <= MostScoresKept
                ? plan.Screenings.Select(planned => partsOfRun(planned.Run)).ToList()
                : null;
        IParts PartsOf(int place) => kept?[place] ?? partsOfRun(plan.Screenings[place].Run);

        var living = await failed.LivingAsync(job, plan.Runs.Count, cancellation);
        int[] places = [.. Enumerable.Range(0, ids.Length).Where(place => living.Contains(plan.Screenings[place].Run))];
        var overall = hasMembers ? await OverallAsync(plan, places, PartsOf, parallel) : null;
        var scales = plan.Runs.Select((run, place) => ValueScale.Of(run, () => sourcesOfRun(place)())).ToList();
        var finished = new FinishedScreening?[ids.Length];
        await Parallel.ForEachAsync(places, parallel, async (place, stopping) =>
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
            var ranking = Pipeline.Rank(run, PartsOf(place), planned.Outcome);
            if (ranking.Count > 0)
            {
                // The samples are checked while the database takes the pages.
                var checking = Task.Run(
                    () => quality.Of(plan, planned, sampleIds, ranking.Inflation, sourcesOfRun(planned.Run), scales[planned.Run], stopping),
                    stopping
                );
                var bytes = await scope
                    .ServiceProvider.GetRequiredService<ResultWriter>()
                    .StoreAsync(ids[place], plan.Dataset, ranking, Look, stopping);
                finished[place] = new FinishedScreening(planned, tally, bytes, ranking.Inflation, await checking);
                return;
            }

            await (
                FailedRuns.AreAllowed(job)
                    ? scope.ServiceProvider.GetRequiredService<FailedRuns>().FailAsync(job, planned.Run, Pipeline.NoFeatures(run), stopping)
                    : throw RefusalException.Invalid("no-features", Pipeline.NoFeatures(run))
            );
        });

        var leftOut = await failed.ReportAsync(job, cancellation);
        return async () =>
        {
            var screenings = job is Screening alone ? new() { [job.Id] = alone } : await UnendedMembersAsync(job.Id, cancellation);
            foreach (var (id, each) in ids.Zip(finished).Where(member => screenings.ContainsKey(member.First)))
            {
                each?.Describe(screenings[id], plan, sampleIds, cancellation);
            }

            var ofMembers = screenings.Values.OrderBy(member => member.Id).SelectMany(member => member.Warnings);
            job.Warnings = hasMembers
                ? [.. leftOut, .. job.Warnings, .. ofMembers.ExceptBy(job.Warnings.Select(known => known.Code), warning => warning.Code)]
                : job.Warnings;
        };
    }

    private static async Task<OverallQValues> OverallAsync(
        ScreeningPlan plan,
        int[] places,
        Func<int, IParts> partsOf,
        ParallelOptions parallel
    )
    {
        var pValues = new List<double[]>[places.Length];
        await Parallel.ForAsync(0, places.Length, parallel, (k, _) =>
        {
            pValues[k] = OverallQValues.PValuesOf(Pipeline.Scores(partsOf(places[k]), plan.Screenings[places[k]].Outcome));
            return ValueTask.CompletedTask;
        });
        return new OverallQValues([.. pValues.SelectMany(parts => parts)]);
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
