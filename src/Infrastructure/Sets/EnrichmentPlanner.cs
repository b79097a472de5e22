using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain.Screenings;
using RobustScreening.Domain.Sets;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Sets;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Infrastructure.Sets;

/// <param name="Run">The screening's, with its findings.</param>
internal sealed record EnrichmentPlan(
    Screening Screening,
    SetCollection Collection,
    Run Run,
    ResolvedRequest Asked,
    MatchedSets Sets,
    Func<IFeatureSource> OpenFeatures
);

internal sealed class EnrichmentPlanner(JobStore jobs, SetStore sets, ResultStore results, ScreeningPlanner planner, DatasetReader datasets)
{
    private const int MostFeatures = 2_000_000;

    public async Task<EnrichmentPlan> PlanAsync(Enrichment job, CancellationToken cancellation) =>
        await PlanAsync(await jobs.FindAsync<Screening>(job.Workspace, job.ScreeningId, cancellation), job.Request, cancellation);

    /// <param name="request">With its defaults.</param>
    public async Task<EnrichmentPlan> PlanAsync(Screening screening, EnrichmentRequest request, CancellationToken cancellation)
    {
        var collection = await sets.FindAsync(screening.Workspace, request.SetsId, cancellation);
        var plan = await planner.PlanAsync(screening, cancellation);
        var run = plan.Runs[0];
        RequestOptions.Refusing(() => SetTests.Check(run));
        RequestOptions.Require(
            screening.Features <= MostFeatures,
            $"The screening has {screening.Features:N0} features, and sets can be tested among {MostFeatures:N0}. Collapse them to genes, or filter them."
        );
        var scored = await results
            .ReadAllAsync(screening, cancellation)
            .Where(row => row[Columns.Utility] is not null)
            .OrderBy(row => row.Index)
            .ToListAsync(cancellation);
        RequestOptions.Require(scored.Count > 1, "The screening scored fewer than two features, so no set can stand out.");
        var matched = new MatchedSets(screening, scored, await sets.ReadAsync(collection, cancellation), request);
        return new EnrichmentPlan(
            screening,
            collection,
            run,
            plan.Screenings[0].Resolved,
            matched,
            run.Through(await datasets.SourcesAsync(plan.Dataset, cancellation))
        );
    }
}
