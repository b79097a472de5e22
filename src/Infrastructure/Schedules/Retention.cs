using Microsoft.EntityFrameworkCore;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Schedules;

/// <summary>
/// A schedule's <c>keep</c>, which counts the runs that succeeded. Of the others it keeps as many, until that
/// many later ones have succeeded. A job stays while it runs, until its callback has been sent, and while
/// another rests on it; but the enrichment that the schedule itself ran goes with it.
/// </summary>
internal sealed class Retention(AppDbContext db)
{
    private const string Surplus = """
        WITH runs AS (
            SELECT jobs.id, (schedules.settings ->> 'keep')::int AS keep,
                count(*) FILTER (WHERE status = 'Succeeded') OVER later AS later_successes,
                count(*) FILTER (WHERE status IN ('Failed', 'Canceled')) OVER later * (status <> 'Succeeded')::int AS later_failures
            FROM schedules JOIN jobs ON schedule_id = schedules.id AND batch_id IS NULL AND kind <> 'enrichment'
            WHERE schedules.settings ->> 'keep' IS NOT NULL
            WINDOW later AS (PARTITION BY schedule_id ORDER BY jobs.id DESC ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)),
        surplus AS (SELECT id FROM runs WHERE greatest(later_successes, later_failures) >= keep),
        resting AS (SELECT job_id, coalesce(input.batch_id, input.id) AS run FROM job_inputs JOIN jobs AS input ON input.id = input_id)
        """;

    private const string DeleteEnded = """

        DELETE FROM jobs WHERE id = ANY(ARRAY(
            SELECT id FROM jobs AS old WHERE old.finished_at IS NOT NULL AND old.callback_due_at IS NULL AND
        """;

    public async Task PruneAsync(CancellationToken cancellation)
    {
        await db.Database.ExecuteSqlRawAsync(
            Surplus
                + DeleteEnded
                + " schedule_id IS NOT NULL AND id IN (SELECT job_id FROM resting JOIN surplus ON run = id) FOR UPDATE SKIP LOCKED))",
            cancellation
        );
        await db.Database.ExecuteSqlRawAsync(
            Surplus + DeleteEnded + " id IN (SELECT id FROM surplus EXCEPT SELECT run FROM resting) FOR UPDATE SKIP LOCKED))",
            cancellation
        );
    }
}
