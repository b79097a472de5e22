using System.Transactions;
using Microsoft.Extensions.Logging;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>Plans a screening, and queues it or a batch of them.</summary>
internal sealed partial class ScreeningSubmitter(
    DatasetReader datasets,
    RequestPlanner planner,
    PlanCache plans,
    HeadStart headStart,
    ScreeningDrafts drafts,
    JobQueue queue,
    WorkerCount workers,
    ILogger<ScreeningSubmitter> logger
)
{
    /// <summary>
    /// Whether to begin on other threads before the job is queued. Where another process may get it, that would be in
    /// vain; and their connections would join a caller's transaction, such as a schedule's.
    /// </summary>
    private bool BeginsEarly => workers.AreAllOwn && Transaction.Current is null;

    public async Task<Screening> SubmitAsync(Dataset dataset, ScreeningRequest request, Origin origin, CancellationToken cancellation)
    {
        queue.Check(request);
        await ReadAheadAsync(dataset, cancellation);
        var plan = await planner.PlanAsync(dataset, [request], null, cancellation);
        var screening = (await drafts.CreateAsync(plan, [request], batchId: null, cancellation))[0];
        await QueueAsync(screening, [], new Submission(request, origin), plan, cancellation);
        LogSubmitted(screening.Id, screening.Request.Method, screening.Samples, screening.Features);
        return screening;
    }

    public Task ReadAheadAsync(Dataset dataset, CancellationToken cancellation) =>
        BeginsEarly ? datasets.ReadAheadAsync(dataset, cancellation) : Task.CompletedTask;

    /// <param name="members">Those of a batch.</param>
    public async Task QueueAsync(
        Job job,
        IReadOnlyList<Screening> members,
        Submission submission,
        ScreeningPlan plan,
        CancellationToken cancellation
    )
    {
        plans.Add(job, plan);
        var bytes = plan.Screenings.Sum(planned => (long)plan.FeaturesOf(planned) * ResultWriter.UsualBytes);
        var hasPlaces = datasets.IsKeptOnDisks(plan.Dataset);
        var isWhole = workers.AreAllOwn && !hasPlaces && ScreeningRounds.IsSmall(plan);
        var round = isWhole ? ScreeningRounds.WholeRound(plan) : ScreeningRounds.FirstRound(plan, queue.Budget, hasPlaces);
        if (isWhole && BeginsEarly && plan.Runs is [var only])
        {
            headStart.TryBegin(job.Id, only, await datasets.SourcesAsync(plan.Dataset, cancellation));
        }

        try
        {
            await queue.SubmitAsync(job, members, submission, round, bytes, cancellation);
        }
        catch
        {
            headStart.Drop(job.Id);
            throw;
        }
    }

    [LoggerMessage(LogLevel.Information, "Submitted screening {ScreeningId}: {Method} on {Samples} samples and {Features} features")]
    private partial void LogSubmitted(Guid screeningId, string? method, int samples, int features);
}
