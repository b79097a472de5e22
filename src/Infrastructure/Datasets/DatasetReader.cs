using System.Buffers;
using System.Data;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Datasets;

/// <summary>Reads a stored dataset's names, variables and features, never more than a few blocks at a time.</summary>
internal sealed class DatasetReader(AppDbContext db, NpgsqlDataSource source, BlockCache cache)
{
    private const int NameBlocksPerQuery = 256;

    public async Task<Dataset> FindAsync(string workspace, Guid id, CancellationToken cancellation) =>
        await db.Datasets.AsNoTracking().SingleOrDefaultAsync(dataset => dataset.Id == id && dataset.Workspace == workspace, cancellation)
        ?? throw RefusalException.NotFound("dataset", id);

    public Task<string[]?> SampleIdsAsync(Dataset dataset, CancellationToken cancellation) =>
        db.SampleLists.Where(list => list.DatasetId == dataset.Id).Select(list => list.Ids).SingleOrDefaultAsync(cancellation);

    public Task<List<string>> VariableNamesAsync(Dataset dataset, CancellationToken cancellation) =>
        db
            .Variables.Where(variable => variable.DatasetId == dataset.Id)
            .OrderBy(variable => variable.Position)
            .Select(variable => variable.Name)
            .ToListAsync(cancellation);

    public Task<List<Variable>> VariablesAsync(Dataset dataset, int[] positions, CancellationToken cancellation) =>
        db
            .Variables.Where(variable => variable.DatasetId == dataset.Id && positions.Contains(variable.Position))
            .OrderBy(variable => variable.Position)
            .Select(variable => new Variable(variable.Name, variable.Numbers, variable.Labels))
            .ToListAsync(cancellation);

    /// <summary>The features' names, block by block, from the block that holds <paramref name="from"/>.</summary>
    public async IAsyncEnumerable<(int First, string[] Names)> FeatureNamesAsync(
        Dataset dataset,
        int from,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var next = BlockOf(dataset, from);
        while (next < dataset.Features)
        {
            var blocks = await db
                .FeatureBlocks.Where(block => block.DatasetId == dataset.Id && block.First >= next)
                .OrderBy(block => block.First)
                .Take(NameBlocksPerQuery)
                .Select(block => block.Names)
                .ToListAsync(cancellation);
            foreach (var names in blocks.Count > 0 ? blocks : throw RefusalException.NotFound("dataset", dataset.Id))
            {
                yield return (next, names);
                next += names.Length;
            }
        }
    }

    public async Task<string[]> AllFeatureNamesAsync(Dataset dataset, CancellationToken cancellation)
    {
        var all = new string[dataset.Features];
        await foreach (var (first, names) in FeatureNamesAsync(dataset, 0, cancellation))
        {
            names.CopyTo(all, first);
        }

        return all;
    }

    public async Task<double[][]> FeaturesAsync(Dataset dataset, int[] indexes, CancellationToken cancellation)
    {
        var found = new Dictionary<int, double[]>();
        int[] ascending = [.. indexes.Distinct().Order()];
        await foreach (var (start, count, values) in ReadAsync(dataset, ascending, cancellation))
        {
            for (var k = 0; k < count; k++)
            {
                found[ascending[start + k]] = values.Slice(k * dataset.Samples, dataset.Samples).ToArray();
            }
        }

        return Array.ConvertAll(indexes, index => found[index]);
    }

    /// <summary>The features at ascending indexes, in batches of up to a block's size. A batch is good until the next is asked for.</summary>
    /// <returns>Each batch's place in the list of indexes, its count, and its features one after another.</returns>
    public async IAsyncEnumerable<(int Start, int Count, ReadOnlyMemory<double> Values)> ReadAsync(
        Dataset dataset,
        int[] indexes,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var (n, perBlock) = (dataset.Samples, dataset.FeaturesPerBlock);
        var values = ArrayPool<double>.Shared.Rent(perBlock * n);
        var room = ArrayPool<byte>.Shared.Rent(BlockCodec.MostBytes(perBlock * n));
        var start = 0;
        for (int next = 0, end; next < indexes.Length; next = end)
        {
            var first = BlockOf(dataset, indexes[next]);
            for (end = next + 1; end < indexes.Length && indexes[end] < first + perBlock; end++) { }

            if (end - start > perBlock)
            {
                yield return (start, next - start, values);
                start = next;
            }

            var block = cache.Find(dataset, first) ?? await FetchAsync(dataset, first, room, cancellation);
            for (int k = next, run; k < end; k += run)
            {
                for (run = 1; k + run < end && indexes[k + run] == indexes[k] + run; run++) { }

                BlockCodec.Decode(block, (indexes[k] - first) * n, values.AsSpan((k - start) * n, run * n));
            }
        }

        if (indexes.Length > 0)
        {
            yield return (start, indexes.Length - start, values);
        }

        ArrayPool<double>.Shared.Return(values);
        ArrayPool<byte>.Shared.Return(room);
    }

    private static int BlockOf(Dataset dataset, int index) => index - (index % dataset.FeaturesPerBlock);

    // A query for each block, so that no connection or snapshot is held while the engine works.
    private async Task<byte[]> FetchAsync(Dataset dataset, int first, byte[] block, CancellationToken cancellation)
    {
        await using var command = source.CreateCommand("SELECT cells FROM feature_blocks WHERE dataset_id = $1 AND first = $2");
        command.Parameters.Add(new NpgsqlParameter<Guid> { TypedValue = dataset.Id });
        command.Parameters.Add(new NpgsqlParameter<int> { TypedValue = first });
        await using var reader = await command.ExecuteReaderAsync(CommandBehavior.SequentialAccess, cancellation);
        await using var cells = await reader.ReadAsync(cancellation)
            ? reader.GetStream(0)
            : throw RefusalException.NotFound("dataset", dataset.Id);
        var length = (int)cells.Length;
        await cells.ReadExactlyAsync(block.AsMemory(0, length), cancellation);
        if (cache.Takes(dataset))
        {
            cache.Add(dataset, first, block.AsSpan(0, length));
        }

        return block;
    }
}
