using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Sets;

namespace RobustScreening.Infrastructure.Schedules;

/// <summary>
/// Submits the enrichment that a schedule names, once, for each of its screenings that has succeeded.
/// </summary>
internal sealed class FollowUps(AppDbContext db, EnrichmentSubmitter enrichments)
{
    public async Task SubmitDueAsync(CancellationToken cancellation)
    {
        while (await TrySubmitOneAsync(cancellation))
        {
            db.ChangeTracker.Clear();
        }
    }

    private async Task<bool> TrySubmitOneAsync(CancellationToken cancellation)
    {
        var due = await db
            .Screenings.AsNoTracking()
            .FirstOrDefaultAsync(screening => screening.FollowUp != null && screening.Status == JobStatus.Succeeded, cancellation);
        if (due is null)
        {
            return false;
        }

        // The key makes a second attempt, here or in another process, find the first one's job.
        var origin = new Origin(due.Workspace)
        {
            ScheduleId = due.ScheduleId,
            IdempotencyKey = $"follow-up of {due.Id}",
            ParentId = due.Id,
        };
        var warnings = due.Warnings;
        try
        {
            await new IdempotentSubmissions(db).SubmitAsync(
                origin,
                () => enrichments.SubmitAsync(due, due.FollowUp!, origin, cancellation),
                cancellation
            );
        }
        catch (RefusalException refusal) when (refusal.Kind != RefusalKind.OverQuota)
        {
            warnings = [.. warnings, new Warning("enrichment-refused", $"The schedule's sets were not tested. {refusal.Message}")];
        }

        await db.Database.ExecuteSqlAsync(
            $"UPDATE jobs SET follow_up = NULL, warnings = {Json.Write(warnings)}::jsonb WHERE id = {due.Id}",
            cancellation
        );
        return true;
    }
}
