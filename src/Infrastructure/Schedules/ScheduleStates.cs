using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Schedules;
using RobustScreening.Infrastructure.Batches;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Screenings;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Schedules;

/// <summary>What has become of a schedule's last run and of its dataset, since it ran.</summary>
internal sealed class ScheduleStates(AppDbContext db, RequestPlanner planner)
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
            _ => run! with
            {
                Status = job.Status,
                EnrichmentId = await db
                    .Enrichments.Where(found => found.ScreeningId == id && found.ScheduleId == schedule.Id)
                    .Select(found => (Guid?)found.Id)
                    .FirstOrDefaultAsync(cancellation),
            },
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
        if (schedule.Settings.Enrichment?.SetsId is { } sets && !await db.SetCollections.AnyAsync(found => found.Id == sets, cancellation))
        {
            warnings =
            [
                .. warnings,
                new Warning(
                    "sets-deleted",
                    "The sets of its 'enrichment' were deleted, so none are tested. Name others, or take 'enrichment' out."
                ),
            ];
        }

        warnings = [.. warnings, .. await MisfitsAsync(schedule, newest, cancellation)];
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

    /// <summary>
    /// A mistyped column or label would otherwise show only at the next tick. It is no refusal, since the next
    /// version may have it.
    /// </summary>
    private async Task<IReadOnlyList<Warning>> MisfitsAsync(Schedule schedule, int version, CancellationToken cancellation)
    {
        var settings = schedule.Settings;
        var dataset = await db
            .Datasets.AsNoTracking()
            .SingleOrDefaultAsync(
                found =>
                    found.Workspace == schedule.Workspace && found.Name == settings.DatasetName && found.Version == version && version > 0,
                cancellation
            );
        var request = settings.Request ?? settings.Batch!.For(BatchMembers.Pattern(settings.Batch));
        try
        {
            var reader = dataset is null ? null : await planner.OpenAsync(dataset, [request], cancellation);
            await (
                reader is null ? Task.CompletedTask
                : settings.Request is null ? reader.ResolveAsync(request, cancellation)
                : (Task)reader.ReadAsync(request, cancellation)
            );
            return [];
        }
        catch (RefusalException refusal)
        {
            return
            [
                new Warning(
                    "request-does-not-fit",
                    $"Its runs will fail on version {version} of {Quote(settings.DatasetName)}: {refusal.Message}"
                ),
            ];
        }
    }
}
