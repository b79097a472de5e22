using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Infrastructure.Database;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Jobs;

/// <summary>Finds and deletes jobs of any kind.</summary>
internal sealed class JobStore(AppDbContext db)
{
    public static string NounOf<T>()
        where T : Job => typeof(T).Name.ToLowerInvariant();

    public static string RouteOf(string noun) => noun.EndsWith("ch", StringComparison.Ordinal) ? $"{noun}es" : $"{noun}s";

    public IQueryable<T> All<T>(string workspace)
        where T : Job => db.Jobs.OfType<T>().AsNoTracking().Where(job => job.Workspace == workspace);

    public async Task<T> FindAsync<T>(string workspace, Guid id, CancellationToken cancellation)
        where T : Job =>
        await All<T>(workspace).SingleOrDefaultAsync(job => job.Id == id, cancellation) ?? throw RefusalException.NotFound(NounOf<T>(), id);

    public async Task<T> FindSucceededAsync<T>(string workspace, Guid id, CancellationToken cancellation)
        where T : Job
    {
        var job = await FindAsync<T>(workspace, id, cancellation);
        var advice = job.HasEnded ? "Submit it again." : $"Wait for it with GET /v1/{RouteOf(job.Noun)}/{job.Id}?wait=60.";
        return job.Status == JobStatus.Succeeded
            ? job
            : throw RefusalException.Conflict(
                "no-results",
                $"The {job.Noun} {job.Id} has no results: its status is '{Json.Name(job.Status)}'. {job.Error ?? advice}"
            );
    }

    /// <summary>Deletes jobs with their members and refinements, which are parts of them.</summary>
    /// <param name="cascade">Whether the jobs that rest on them go too. Without it, those are a refusal.</param>
    /// <returns>Whether there were any.</returns>
    public async Task<bool> DeleteAsync(IQueryable<Job> jobs, bool cascade, CancellationToken cancellation)
    {
        var ids = jobs.Select(job => job.Id);
        var inputs = db.JobInputs.Where(input =>
            ids.Contains(input.InputId) || db.Screenings.Any(member => member.Id == input.InputId && ids.Contains(member.BatchId!.Value))
        );
        var resting = await db.Jobs.AsNoTracking().Where(job => inputs.Any(input => input.JobId == job.Id)).ToListAsync(cancellation);
        if (resting.Count > 0 && !cascade)
        {
            var kinds = resting.CountBy(job => job.Noun).Select(kind => Count(kind.Value, kind.Key));
            throw RefusalException.Conflict(
                "job-in-use",
                $"The results of {And([.. kinds])} rest on it, such as {resting[0].Id}. Add 'cascade=true' to delete them with it."
            );
        }

        // Those go first, and with them the rows that would hold the others back.
        var others = resting.ConvertAll(job => job.Id);
        await (others.Count > 0 ? db.Jobs.Where(job => others.Contains(job.Id)).ExecuteDeleteAsync(cancellation) : Task.CompletedTask);
        return await jobs.ExecuteDeleteAsync(cancellation) > 0;
    }
}
