using RobustScreening.Engine.Data;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Stages;
using RobustScreening.Infrastructure.Jobs;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>
/// Storing a job and delivering it take a third of a small one's time, on one core. So a process that has nothing else to do
/// begins to score it at once. That writes nothing: the worker that is handed the job takes the scores, or else they are dropped.
/// </summary>
internal sealed class HeadStart(WorkerCount workers)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private Begun? current;

    public void TryBegin(Guid jobId, Run run, Func<IFeatureSource> open)
    {
        var stop = new CancellationTokenSource();
        var begun = new Begun(jobId, stop, new(() => new LocalRunner(open, workers.Own, stop.Token).Work(run)));
        if (workers.AreIdle && Interlocked.CompareExchange(ref current, begun, null) is null)
        {
            begun.Work.Start(TaskScheduler.Default);
            _ = Task.Delay(Patience).ContinueWith(_ => Drop(jobId), TaskScheduler.Default);
        }
    }

    /// <summary>Waits for the run, and throws what stopped it. Null where none was begun for the job.</summary>
    public (Run Run, HeldParts Parts)? Take(Guid jobId, CancellationToken cancellation)
    {
        if (Remove(jobId) is not { } begun)
        {
            return null;
        }

        using var stopping = cancellation.Register(begun.Stop.Cancel);
        return begun.Work.GetAwaiter().GetResult();
    }

    public void Drop(Guid jobId) => Remove(jobId)?.Stop.Cancel();

    private Begun? Remove(Guid jobId) =>
        current is { } begun && begun.JobId == jobId && ReferenceEquals(Interlocked.CompareExchange(ref current, null, begun), begun)
            ? begun
            : null;

    private sealed record Begun(Guid JobId, CancellationTokenSource Stop, Task<(Run, HeldParts)> Work);
}
