namespace RobustScreening.Infrastructure.Jobs;

/// <summary>A process with workers, which has a queue of its own for the shards whose blocks it keeps.</summary>
internal sealed record Holder(string Queue, int Workers)
{
    /// <summary>A holder takes over from one that has this many turns of its workers still to come.</summary>
    private const int TurnsToHelp = 3;

    /// <summary>A shard of a round that is not done.</summary>
    /// <param name="Place">Where its features lie in the dataset, from 0 to 1.</param>
    /// <param name="Holder">The queue that it was sent to.</param>
    public sealed record Waiting(long Id, double Place, bool IsReleased, string? Holder);

    /// <summary>It sorts after the common queues, which are served first.</summary>
    public static string QueueOf(string process) => $"{JobQueue.Standard}_{process}";

    /// <summary>
    /// Each holder has one stretch of every dataset, as long as it has workers. So nobody need record who read
    /// what: however a job is cut, its shards go where those of the last one went.
    /// </summary>
    /// <returns>The shards to release now, with their queues: up to two for each worker.</returns>
    public static List<(long Id, string Queue)> Deal(IReadOnlyList<Holder> holders, IReadOnlyList<Waiting> shards)
    {
        Holder[] seats = [.. holders.SelectMany(holder => Enumerable.Repeat(holder, holder.Workers))];
        var stretches = holders.ToDictionary(holder => holder, _ => new List<long>());
        foreach (var shard in shards.Where(shard => !shard.IsReleased))
        {
            stretches[seats[(int)(shard.Place * seats.Length)]].Add(shard.Id);
        }

        var dealt = new List<(long, string)>();
        foreach (var holder in holders.OrderBy(holder => stretches[holder].Count == 0))
        {
            var busy = shards.Count(shard => shard.IsReleased && shard.Holder == holder.Queue);
            var own = stretches[holder].Take((2 * holder.Workers) - busy).ToList();
            stretches[holder].RemoveRange(0, own.Count);
            dealt.AddRange(own.Select(id => (id, holder.Queue)));

            // From the far end, which is then what it holds the next time too.
            var (slowest, left) = stretches.MaxBy(stretch => stretch.Value.Count / stretch.Key.Workers);
            for (busy += own.Count; busy < holder.Workers && left.Count > TurnsToHelp * slowest.Workers; busy++)
            {
                dealt.Add((left[^1], holder.Queue));
                left.RemoveAt(left.Count - 1);
            }
        }

        return dealt;
    }
}
