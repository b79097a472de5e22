using Hangfire;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Schedules;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Schedules;

/// <summary>
/// Keeps Hangfire's recurring jobs in line with the schedules. Hangfire locks on a connection of its own, so this runs
/// after a schedule's transaction and never inside it. What a crash between the two loses, the janitor recovers.
/// </summary>
internal sealed class RecurringJobs(AppDbContext db, IRecurringJobManager recurring, IBackgroundJobClient hangfire, TimeProvider time)
{
    private static readonly TimeSpan Overdue = TimeSpan.FromSeconds(10);

    // Waiting for Hangfire's lock would take a thread and a connection; waiting here takes neither.
    private static readonly SemaphoreSlim Turn = new(1);

    public async Task AlignAsync(Guid id)
    {
        await Turn.WaitAsync();
        try
        {
            // Another process may change the schedule meanwhile, and register it before this one does.
            var settings = await SettingsAsync(id);
            string registered;
            do
            {
                Register(id, settings);
                registered = Json.Write(settings);
                settings = await SettingsAsync(id);
            } while (Json.Write(settings) != registered);
        }
        finally
        {
            Turn.Release();
        }
    }

    /// <summary>Registers the schedules whose tick has not come, as after a restore, and sends it. A second tick does no harm.</summary>
    public async Task RecoverAsync(CancellationToken cancellation)
    {
        var before = time.Now() - Overdue;
        var late = await db
            .Schedules.Where(schedule => schedule.NextRunAt < before)
            .Select(schedule => schedule.Id)
            .ToListAsync(cancellation);
        foreach (var id in late)
        {
            await AlignAsync(id);
            hangfire.Enqueue<Scheduler>(scheduler => scheduler.TickAsync(id, CancellationToken.None));
        }
    }

    private Task<ScheduleRequest?> SettingsAsync(Guid id) =>
        db.Schedules.Where(schedule => schedule.Id == id).Select(schedule => schedule.Settings).SingleOrDefaultAsync();

    private void Register(Guid id, ScheduleRequest? settings)
    {
        if (settings is null or { Paused: true })
        {
            recurring.RemoveIfExists(id.ToString());
            return;
        }

        recurring.AddOrUpdate<Scheduler>(
            id.ToString(),
            scheduler => scheduler.TickAsync(id, CancellationToken.None),
            settings.Cron,
            new RecurringJobOptions { TimeZone = CronTimes.Zone(settings.TimeZone!) }
        );
    }
}
