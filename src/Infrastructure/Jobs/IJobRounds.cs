using RobustScreening.Domain.Jobs;

namespace RobustScreening.Infrastructure.Jobs;

/// <summary>What a kind of job does in its shards and between its rounds. Either step may run twice, and must then give the same.</summary>
internal interface IJobRounds
{
    Task<byte[]> RunShardAsync(Job job, byte[] input, CancellationToken cancellation);

    /// <summary>Runs once all the shards of the job's round have their outputs.</summary>
    Task<RoundEnd> EndRoundAsync(Job job, CancellationToken cancellation);
}

/// <param name="Seconds">An estimate for all the shards together.</param>
/// <param name="Goal">The job's progress when they are done.</param>
internal sealed record Round(IReadOnlyList<byte[]> Inputs, double Seconds, double Goal)
{
    /// <summary>Each shard's <see cref="Shard.Place"/>, where they have any.</summary>
    public IReadOnlyList<double>? Places { get; init; }
}

/// <summary>Another round; or the job's results, to be stored in the transaction that ends it.</summary>
internal sealed record RoundEnd(Round? Next, Func<Task>? StoreResults = null);
