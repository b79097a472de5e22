using Hangfire;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Schedules;
using RobustScreening.Infrastructure.Batches;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Screenings;
using RobustScreening.Infrastructure.Sets;

namespace RobustScreening.Infrastructure.Schedules;

/// <summary>Stores schedules, and submits their screenings.</summary>
internal sealed class Scheduler(
    AppDbContext db,
    RecurringJobs recurring,
    ScreeningSubmitter screenings,
    BatchSubmitter batches,
    JobQueue queue,
    Retention retention,
    SetStore sets,
    TimeProvider time
)
{
    // The process that enqueues a tick and the one that runs it may disagree on the time.
    private static readonly TimeSpan ClockSkew = TimeSpan.FromSeconds(5);

    public async Task<Schedule> CreateAsync(string workspace, ScheduleRequest settings, CancellationToken cancellation)
    {
        var schedule = new Schedule
        {
            Workspace = workspace,
            Settings = settings,
            CreatedAt = time.Now(),
        };
        Apply(schedule, settings);
        await CheckSetsAsync(schedule, cancellation);
        db.Add(schedule);
        await db.SaveChangesAsync(cancellation);
        await recurring.AlignAsync(schedule.Id);
        return schedule;
    }

    public async Task<Schedule> ReplaceAsync(Guid id, ScheduleRequest settings, CancellationToken cancellation)
    {
        Schedule schedule;
        using (var transaction = Postgres.BeginTransaction())
        {
            schedule = await LockAsync(id, cancellation) ?? throw RefusalException.NotFound("schedule", id);
            Apply(schedule, settings);
            await CheckSetsAsync(schedule, cancellation);
            await db.SaveChangesAsync(cancellation);
            transaction.Complete();
        }

        await recurring.AlignAsync(id);
        return schedule;
    }

    public async Task DeleteAsync(Guid id, CancellationToken cancellation)
    {
        await db.Schedules.Where(schedule => schedule.Id == id).ExecuteDeleteAsync(cancellation);
        await recurring.AlignAsync(id);
    }

    /// <summary>Stored jobs name this type and method, so neither may be renamed. However often it runs, a tick fires once.</summary>
    [AutomaticRetry(Attempts = 10, DelaysInSeconds = [2, 5, 15, 60], OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    [Queue(JobQueue.Quick)]
    public async Task TickAsync(Guid id, CancellationToken cancellation)
    {
        using var transaction = Postgres.BeginTransaction();
        if (await LockAsync(id, cancellation) is { NextRunAt: { } due } schedule && due <= time.Now() + ClockSkew)
        {
            schedule.NextRunAt = CronTimes.NextTick(schedule.Settings, due > time.Now() ? due : time.Now());
            await RunAsync(schedule, isByHand: false, cancellation);
        }

        transaction.Complete();
    }

    /// <summary>Runs the schedule now, changed or not. A refusal is recorded, and thrown.</summary>
    public async Task<ScheduleRun> RunByHandAsync(Guid id, CancellationToken cancellation)
    {
        Schedule schedule;
        RefusalException? refusal;
        using (var transaction = Postgres.BeginTransaction())
        {
            schedule = await LockAsync(id, cancellation) ?? throw RefusalException.NotFound("schedule", id);
            refusal = await RunAsync(schedule, isByHand: true, cancellation);
            transaction.Complete();
        }

        await retention.PruneAsync(cancellation);
        return refusal is null ? schedule.LastRun! : throw refusal;
    }

    private void Apply(Schedule schedule, ScheduleRequest settings)
    {
        RequestOptions.Require(settings.Keep is null or >= 1, $"'keep' is {settings.Keep}, but must be at least 1.");
        queue.Check((IJobRequest?)settings.Batch ?? settings.Request ?? new());
        if (settings.Batch is not null)
        {
            RequestOptions.Require(settings.Request is null, "A schedule takes 'request' or 'batch', and not both.");
            BatchSubmitter.Check(settings.Batch);
        }
        else
        {
            RequestOptions.Check(
                settings.Request ?? throw new RefusalException(RefusalKind.Malformed, "missing-field", "The field 'request' is required.")
            );
        }

        if ((settings.Request?.DatasetId ?? settings.Batch?.DatasetId) is not null || string.IsNullOrWhiteSpace(settings.DatasetName))
        {
            throw RefusalException.Invalid(
                "invalid-request",
                "A schedule runs on the newest dataset called 'datasetName'. Give that, and leave 'request.datasetId' out."
            );
        }

        schedule.Settings = settings with
        {
            TimeZone = settings.TimeZone ?? "UTC",
            Cron = string.Join(' ', settings.Cron.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)),
        };
        var next = CronTimes.NextTick(schedule.Settings, time.Now())
            ?? throw RefusalException.Invalid("invalid-cron", $"'cron' is {Wording.Quote(settings.Cron)}, a time that never comes.");
        schedule.NextRunAt = settings.Paused ? null : next;
    }

    /// <summary>A pause must work even where the sets are gone.</summary>
    private async Task CheckSetsAsync(Schedule schedule, CancellationToken cancellation)
    {
        if (schedule.Settings is { Paused: false, Enrichment: { } enrichment })
        {
            EnrichmentSubmitter.Check(enrichment);
            queue.Check(enrichment);
            await sets.FindAsync(schedule.Workspace, enrichment.SetsId, cancellation);
        }
    }

    private Task<Dataset?> NewestAsync(Schedule schedule, CancellationToken cancellation) =>
        db
            .Datasets.AsNoTracking()
            .Where(dataset => dataset.Workspace == schedule.Workspace && dataset.Name == schedule.Settings.DatasetName)
            .OrderByDescending(dataset => dataset.Version)
            .FirstOrDefaultAsync(cancellation);

    private async Task<Schedule?> LockAsync(Guid id, CancellationToken cancellation) =>
        (await db.Schedules.FromSql($"SELECT * FROM schedules WHERE id = {id} FOR UPDATE").ToListAsync(cancellation)).SingleOrDefault();

    private async Task<RefusalException?> RunAsync(Schedule schedule, bool isByHand, CancellationToken cancellation)
    {
        RefusalException? refusal = null;
        try
        {
            schedule.LastRun = await SubmitAsync(schedule, isByHand, cancellation);
        }
        catch (RefusalException refused)
        {
            refusal = refused;
            schedule.LastRun = new ScheduleRun(time.Now(), RunOutcome.Failed, null, refused.Message);
        }

        await db.SaveChangesAsync(cancellation);
        return refusal;
    }

    private async Task<ScheduleRun> SubmitAsync(Schedule schedule, bool isByHand, CancellationToken cancellation)
    {
        var name = schedule.Settings.DatasetName;
        var dataset = await NewestAsync(schedule, cancellation)
            ?? throw RefusalException.Conflict(
                "no-dataset",
                $"There is no dataset called {Wording.Quote(name)}. Upload one under that name."
            );
        var fingerprint = Fingerprints.OfSchedule(dataset, schedule.Settings);
        if (!isByHand && fingerprint == schedule.SubmittedFingerprint && await IsAliveAsync(schedule.SubmittedScreeningId, cancellation))
        {
            return RunOf(schedule, RunOutcome.Skipped, $"The dataset {Wording.Quote(name)} has not changed since the last screening.");
        }

        var origin = new Origin(schedule.Workspace) { ScheduleId = schedule.Id, FollowUp = schedule.Settings.Enrichment };
        Job job = schedule.Settings.Batch is { } batch
            ? await batches.SubmitAsync(dataset, batch with { DatasetId = dataset.Id }, origin, cancellation)
            : await screenings.SubmitAsync(dataset, schedule.Settings.Request! with { DatasetId = dataset.Id }, origin, cancellation);
        schedule.SubmittedFingerprint = fingerprint;
        schedule.SubmittedScreeningId = job.Id;
        return RunOf(schedule, RunOutcome.Submitted, null);
    }

    private ScheduleRun RunOf(Schedule schedule, RunOutcome outcome, string? reason) =>
        schedule.Settings.Batch is null
            ? new ScheduleRun(time.Now(), outcome, schedule.SubmittedScreeningId, reason)
            : new ScheduleRun(time.Now(), outcome, null, reason, schedule.SubmittedScreeningId);

    private Task<bool> IsAliveAsync(Guid? jobId, CancellationToken cancellation) =>
        db.Jobs.AnyAsync(job => job.Id == jobId && job.Status != JobStatus.Failed && job.Status != JobStatus.Canceled, cancellation);
}
