using Microsoft.Extensions.Caching.Memory;
using RobustScreening.Domain.Datasets;

namespace RobustScreening.Infrastructure.Datasets;

/// <summary>
/// The blocks of datasets in recent use, as they are stored. Reading a block from PostgreSQL costs several times as much
/// as scoring it, and a dataset never changes, so nothing here can go stale.
/// </summary>
internal sealed class BlockCache(long capacity) : IDisposable
{
    private readonly MemoryCache blocks = new(new MemoryCacheOptions { SizeLimit = capacity, CompactionPercentage = 0 });
    private readonly Lock gate = new();

    /// <summary>A dataset that does not fit would only push out those that do.</summary>
    public bool Takes(long datasetBytes) => datasetBytes <= capacity;

    public byte[]? Find(Dataset dataset, int first) => blocks.Get<byte[]>((dataset.Id, first));

    public void Add(Dataset dataset, int first, byte[] block)
    {
        var entry = new MemoryCacheEntryOptions { Size = block.Length, SlidingExpiration = TimeSpan.FromMinutes(10) };
        lock (gate)
        {
            // A full cache turns the new block away and makes room later, in the background; this makes it at once.
            blocks.Set((dataset.Id, first), block, entry);
            if (Find(dataset, first) is null)
            {
                blocks.Compact(0.1);
                blocks.Set((dataset.Id, first), block, entry);
            }
        }
    }

    public void Remove(Dataset dataset, int first) => blocks.Remove((dataset.Id, first));

    public void Dispose() => blocks.Dispose();
}
