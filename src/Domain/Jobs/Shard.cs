namespace RobustScreening.Domain.Jobs;

/// <summary>One piece of a job's round. It is held back until it has a <see cref="DueAt"/>, and done once it has an output.</summary>
internal sealed class Shard
{
    /// <summary>After this many workers have died holding a shard, it is taken for the cause.</summary>
    public const int MostDeaths = 4;

    public long Id { get; init; }

    public required Guid JobId { get; init; }

    public required int Round { get; init; }

    public required byte[] Input { get; init; }

    /// <summary>Whether it is short enough for the worker that is kept free for small jobs.</summary>
    public bool IsQuick { get; init; }

    /// <summary>
    /// Where its features lie in the dataset, from 0 to 1; null unless workers keep that dataset on their disks.
    /// </summary>
    public double? Place { get; init; }

    /// <summary>The queue of the process that it was sent to; null for the common ones.</summary>
    public string? Holder { get; init; }

    public byte[]? Output { get; init; }

    /// <summary>Rises each time it changes hands. Only the current attempt may write.</summary>
    public int Attempt { get; init; }

    public int Deaths { get; init; }

    public bool IsHeld { get; init; }

    /// <summary>When it is queued anew unless its worker renews the lease.</summary>
    public DateTime? DueAt { get; init; }
}
