using Microsoft.Extensions.Caching.Memory;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Quality;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Stages;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>One screening of a held dataset, in this process's threads. It has the plan, the stages and the words of a queued one.</summary>
internal sealed class DirectScreening(HeldDataset held, Limits limits, IMemoryCache cache, CancellationToken cancellation)
{
    private ScreeningPlan plan = null!;
    private Ranking ranking = null!;

    public Screening Screening { get; private set; } = null!;

    /// <summary>Refuses what a submission would.</summary>
    public async Task SubmitAsync(ScreeningRequest request)
    {
        request = request with { DatasetId = held.Dataset.Id };
        plan = await new RequestPlanner(held).PlanAsync(held.Dataset, [request], null, cancellation);
        Screening = (await new ScreeningDrafts(held, limits).CreateAsync(plan, [request], null, cancellation))[0];
        Screening.Submit(new Origin(held.Dataset.Workspace), null, TimeProvider.System.Now());
    }

    /// <summary>Throws what would fail a job.</summary>
    public async Task RankAsync(Action<double> report)
    {
        Screening.Start(TimeProvider.System.Now());
        var runner = new LocalRunner(
            plan.Runs[0].Through(await held.SourcesAsync(held.Dataset, cancellation)),
            Environment.ProcessorCount,
            cancellation
        )
        {
            MostExtraSeconds = (3600 * limits.WorkHours) - plan.Seconds,
            Report = report,
        };
        ranking = runner.Screen(plan.Runs[0], out var run)[0];
        plan = ranking.Count > 0 ? plan with { Runs = [run] } : throw RefusalException.Invalid("no-features", Pipeline.NoFeatures(run));
    }

    /// <summary>Hands over the results in rank order, and ends the screening.</summary>
    public async Task FinishAsync(Func<IAsyncEnumerable<ResultRow>, Task> take)
    {
        var (run, planned) = (plan.Runs[0], plan.Screenings[0]);
        var open = run.Through(await held.SourcesAsync(held.Dataset, cancellation));
        var sampleIds = await held.SampleIdsAsync(held.Dataset, cancellation);
        var checking = Task.Run(() =>
            new QualityWarnings(cache).Of(plan, planned, sampleIds, ranking.Inflation, open, ValueScale.Of(run, open), cancellation)
        );
        var tally = new ResultTally(run);
        try
        {
            using var spool = new Spool();
            var windows = await NamedRanking.WindowsAsync(ranking, held.Dataset, held, spool, garbage: null, cancellation);
            await take(Rows(windows, tally).ToAsyncEnumerable());
        }
        finally
        {
            await ((Task)checking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        new FinishedScreening(planned, tally, Bytes: 0, ranking.Inflation, await checking).Describe(
            Screening,
            plan,
            sampleIds,
            cancellation
        );
        Screening.End(JobStatus.Succeeded, TimeProvider.System.Now());
    }

    private IEnumerable<ResultRow> Rows(IEnumerable<(ScoreTable Window, NamedBlock Named)> windows, ResultTally tally)
    {
        foreach (var (window, named) in windows)
        {
            tally.Add(window, named.Names);
            var page = new ResultPage(
                ResultKinds.Screening,
                named.First + 1,
                named.Names,
                named.Annotations,
                window,
                Screening.AnnotationNames
            );
            for (var row = 0; row < window.Count; row++)
            {
                yield return new ResultRow(page, row);
            }
        }
    }
}
