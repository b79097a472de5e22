using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Jobs;
using RobustScreening.Infrastructure.Batches;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>In a batch of labels, one that a pass over the data shows to be too small fails alone.</summary>
internal sealed class FailedRuns(AppDbContext db, TimeProvider time)
{
    public static bool AreAllowed(Job job) => job is Batch { Request.MayLeaveOut: true };

    /// <summary>Every attempt meets the same fault, so this needs no lease.</summary>
    public Task FailAsync(Job batch, int run, string why, CancellationToken cancellation) =>
        db.Database.ExecuteSqlAsync(
            $"UPDATE jobs SET status = 'Failed', error = {why}, finished_at = {time.Now()} WHERE batch_id = {batch.Id} AND batch_run = {run} AND finished_at IS NULL",
            cancellation
        );

    /// <summary>The runs that somebody still waits for.</summary>
    public async Task<List<int>> LivingAsync(Job job, int runs, CancellationToken cancellation) =>
        !AreAllowed(job)
            ? [.. Enumerable.Range(0, runs)]
            : await db
                .Screenings.Where(member => member.BatchId == job.Id && member.FinishedAt == null)
                .Select(member => member.BatchRun!.Value)
                .Distinct()
                .OrderBy(run => run)
                .ToListAsync(cancellation);

    /// <summary>A warning for each member that has failed; a refusal where all have.</summary>
    public async Task<List<Warning>> ReportAsync(Job job, CancellationToken cancellation)
    {
        if (!AreAllowed(job))
        {
            return [];
        }

        var members = ((Batch)job).Members;
        var errors = await db
            .Screenings.Where(member => member.BatchId == job.Id && member.Status == JobStatus.Failed)
            .ToDictionaryAsync(member => member.Id, member => member.Error!, cancellation);
        return errors.Count < members.Count
            ?
            [
                .. members
                    .Where(member => errors.ContainsKey(member.Id))
                    .Select(member => BatchMembers.LeftOut(member.Name, errors[member.Id])),
            ]
            : throw RequestOptions.Invalid($"No label could be screened. For {Wording.Quote(members[0].Name)}: {errors[members[0].Id]}");
    }
}
