using Microsoft.EntityFrameworkCore;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Schedules;

/// <summary>
/// A schedule's <c>keep</c>, which counts the runs that succeeded. Of the others it keeps as many, until that many later ones have
/// succeeded. A job stays while it runs, until its callback has been sent, and while another rests on it.
/// </summary>
internal sealed class Retention(AppDbContext db)
{
    public Task PruneAsync(CancellationToken cancellation) =>
        db.Database.ExecuteSqlAsync(
            $"""
            WITH runs AS (
                SELECT jobs.id, (schedules.settings ->> 'keep')::int AS keep,
                    count(*) FILTER (WHERE status = 'Succeeded') OVER later AS later_successes,
                    count(*) FILTER (WHERE status IN ('Failed', 'Canceled')) OVER later * (status <> 'Succeeded')::int AS later_failures
                FROM schedules JOIN jobs ON schedule_id = schedules.id AND batch_id IS NULL
                WHERE schedules.settings ->> 'keep' IS NOT NULL
                WINDOW later AS (PARTITION BY schedule_id ORDER BY jobs.id DESC ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING))
            DELETE FROM jobs WHERE id = ANY(ARRAY(
                SELECT id FROM jobs AS old JOIN runs USING (id)
                WHERE greatest(later_successes, later_failures) >= keep AND old.finished_at IS NOT NULL AND old.callback_due_at IS NULL
                    AND NOT EXISTS (SELECT FROM job_inputs JOIN jobs AS input ON input.id = input_id WHERE old.id IN (input.id, input.batch_id))
                FOR UPDATE OF old SKIP LOCKED))
            """,
            cancellation
        );
}
