using System.Runtime.CompilerServices;
using Microsoft.Extensions.Caching.Memory;
using RobustScreening.Domain.Datasets;
using RobustScreening.Engine.Data;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Datasets;

/// <summary>A block's features, from <paramref name="First"/> on, by name.</summary>
/// <param name="Annotations">As <see cref="FeatureAnnotations"/> joins them.</param>
internal sealed record NamedBlock(int First, string[] Names, string[]? Annotations);

/// <summary>What a screening needs of a dataset, be it stored or held by one command.</summary>
internal abstract class DatasetContent(IMemoryCache cache)
{
    public abstract Task<string[]?> SampleIdsAsync(Dataset dataset, CancellationToken cancellation);

    public abstract Task<List<string>> VariableNamesAsync(Dataset dataset, CancellationToken cancellation);

    /// <param name="positions">Ascending.</param>
    public abstract Task<List<Variable>> VariablesAsync(Dataset dataset, int[] positions, CancellationToken cancellation);

    /// <summary>Each call of the result opens the blocks for one thread.</summary>
    public abstract Task<Func<IFeatureSource>> SourcesAsync(Dataset dataset, CancellationToken cancellation);

    /// <summary>Block by block, from the one that holds <paramref name="from"/>.</summary>
    public abstract IAsyncEnumerable<NamedBlock> NamesAsync(Dataset dataset, int from, CancellationToken cancellation);

    public abstract Task<NamedBlock> BlockNamesAsync(Dataset dataset, int index, CancellationToken cancellation);

    /// <summary>The features of each of the names, and of those that differ from one only in letter case.</summary>
    public abstract Task<ILookup<string, int>> FeaturesNamedAsync(
        Dataset dataset,
        IReadOnlyCollection<string> names,
        CancellationToken cancellation
    );

    /// <summary>Null where it would take a long pass over the data to make.</summary>
    public abstract Task<DatasetProfile?> ProfileAsync(Dataset dataset, CancellationToken cancellation);

    /// <summary>The samples in the order of their IDs. Ties go by it, so that their order in the file changes no draw.</summary>
    public Task<int[]?> SampleOrderAsync(Dataset dataset, CancellationToken cancellation) =>
        RememberAsync<int[]?>(dataset, "order", 4L * dataset.Samples, async () =>
            await SampleIdsAsync(dataset, cancellation) is { } ids
                ? [.. Enumerable.Range(0, ids.Length).OrderBy(sample => ids[sample], StringComparer.Ordinal)]
                : null
        );

    /// <summary>Features as they were uploaded, one at a time.</summary>
    public async IAsyncEnumerable<double[]> FeaturesAsync(
        Dataset dataset,
        IEnumerable<int> indexes,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        using var features = (await SourcesAsync(dataset, cancellation))();
        foreach (var index in indexes)
        {
            cancellation.ThrowIfCancellationRequested();
            var values = new double[dataset.Samples];
            features.BlockOf(index).Read(index, values);
            yield return values;
        }
    }

    /// <summary>Keeps what has been made of a dataset for its next requests. It never changes, so nothing of it can go stale.</summary>
    public async Task<T> RememberAsync<T>(Dataset dataset, string what, long bytes, Func<Task<T>> load)
    {
        if (cache.TryGetValue((dataset.Id, what), out T? known))
        {
            return known!;
        }

        var entry = new MemoryCacheEntryOptions { Size = bytes + 1_000, SlidingExpiration = TimeSpan.FromMinutes(5) };
        return cache.Set((dataset.Id, what), await load(), entry);
    }
}
