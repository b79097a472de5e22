using Hangfire;

namespace RobustScreening.Infrastructure.Jobs;

/// <summary>
/// The workers of all processes, as of a moment ago. Asking Hangfire takes a connection of its own, which a submission
/// that holds one must not wait for, so only the janitor asks.
/// </summary>
internal sealed class WorkerCount(JobStorage storage, int own)
{
    private const int Fewest = 2;

    // Hangfire lists a killed process for a minute more. Counting it would let each job take longer turns.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(15);

    private int atWork;

    public int Value { get; private set; } = Math.Max(Fewest, own);

    /// <summary>Those of this process.</summary>
    public int Own { get; } = own;

    public bool AreAllOwn => Value <= Own;

    /// <summary>Whether none of this process's has a shard.</summary>
    public bool AreIdle => Volatile.Read(ref atWork) == 0;

    /// <summary>The live processes with workers, in an order that all agree on.</summary>
    public IReadOnlyList<Holder> Holders { get; private set; } = [];

    public void NoteStart() => Interlocked.Increment(ref atWork);

    public void NoteEnd() => Interlocked.Decrement(ref atWork);

    public void Refresh(List<string> liveProcesses)
    {
        var servers = storage.GetMonitoringApi().Servers().Where(server => server.Queues.Contains(JobQueue.Standard)).ToList();
        var latest = servers.Max(server => server.Heartbeat);
        var byQueue = servers.SelectMany(
            server => server.Queues.Intersect(liveProcesses.Select(Holder.QueueOf)),
            (server, queue) => new Holder(queue, server.WorkersCount)
        );
        Holders = [.. byQueue.OrderBy(holder => holder.Queue, StringComparer.Ordinal)];
        Value = Math.Max(Fewest, servers.Where(server => latest - server.Heartbeat < Silence).Sum(server => server.WorkersCount));
    }
}
