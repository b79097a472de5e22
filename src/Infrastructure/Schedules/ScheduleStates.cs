using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Schedules;
using RobustScreening.Infrastructure.Database;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Schedules;

/// <summary>What has become of a schedule's last run and of its dataset, since it ran.</summary>
internal sealed class ScheduleStates(AppDbContext db)
{
    public async Task<ScheduleRun?> LastRunAsync(Schedule schedule, CancellationToken cancellation)
    {
        var run = schedule.LastRun;
        var id = run?.ScreeningId ?? run?.BatchId;
        var job = await db.Jobs.Where(job => job.Id == id).Select(job => new { job.Status, job.Error }).SingleOrDefaultAsync(cancellation);
        return job?.Status switch
        {
            null => run,
            JobStatus.Failed or JobStatus.Canceled => run! with
            {
                Outcome = RunOutcome.Failed,
                Status = job.Status,
                Reason = job.Error ?? "It was canceled.",
            },
            _ => run! with { Status = job.Status },
        };
    }

    public async Task<IReadOnlyList<Warning>> WarningsAsync(Schedule schedule, CancellationToken cancellation)
    {
        var name = schedule.Settings.DatasetName;
        var last = await db
            .DatasetNames.Where(known => known.Workspace == schedule.Workspace && known.Name == name)
            .Select(known => known.LastVersion)
            .SingleOrDefaultAsync(cancellation);
        var newest = await db
            .Datasets.Where(dataset => dataset.Workspace == schedule.Workspace && dataset.Name == name)
            .MaxAsync(dataset => (int?)dataset.Version, cancellation)
            ?? 0;
        var warnings = CronTimes.Warnings(schedule.Settings.Cron);
        if (newest >= last)
        {
            return warnings;
        }

        var consequence = newest == 0 ? "none is left, so its runs fail" : $"it runs on the older version {newest}";
        return
        [
            .. warnings,
            new Warning(
                "dataset-deleted",
                $"Version {last} of {Quote(name)} was deleted, and {consequence}. Upload a new version, or pause the schedule."
            ),
        ];
    }
}
