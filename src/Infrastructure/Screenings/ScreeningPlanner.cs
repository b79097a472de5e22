using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Stages;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>The plan of a stored screening or batch, with what its passes have found.</summary>
internal sealed class ScreeningPlanner(AppDbContext db, DatasetReader datasets, RequestPlanner requests, PlanCache cache)
{
    public Task<ScreeningPlan> PlanAsync(Job job, CancellationToken cancellation) =>
        cache.GetAsync(job, earlier => ReplanAsync(job, earlier, cancellation), cancellation);

    private async Task<ScreeningPlan> ReplanAsync(Job job, ScreeningPlan? earlier, CancellationToken cancellation)
    {
        var plan = earlier
            ?? await requests.PlanAsync(await datasets.FindAsync(job, cancellation), ((IScreeningWork)job).Requests, null, cancellation);
        var screening = job as Screening;
        var owner = screening?.BatchId ?? job.Id;
        var ownRun = screening?.BatchRun;
        var stored = await db
            .Findings.AsNoTracking()
            .Where(finding => finding.JobId == owner && (ownRun == null || finding.Run == ownRun))
            .OrderBy(finding => finding.Id)
            .ToListAsync(cancellation);
        var byRun = stored.ToLookup(finding => ownRun is null ? finding.Run : 0);
        Run Restore(Run run, int place)
        {
            var findings = byRun[place]
                .Aggregate(Findings.None, (known, finding) =>
                    known.With(finding.Name, StoredTable.Parse(finding.Cells, Pipeline.AllColumns))
                );
            return screening is { Submitted: null } ? run.With(run.Method, run.Questions, findings, hasEffects: false) : run.With(findings);
        }

        return plan with
        {
            Runs = [.. plan.Runs.Select(Restore)],
        };
    }
}
