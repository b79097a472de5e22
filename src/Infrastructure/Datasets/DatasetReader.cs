using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Caching.Memory;
using Npgsql;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Jobs;
using RobustScreening.Engine.Data;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Datasets;

/// <summary>Reads a stored dataset's samples, variables, names and features, never more than a few blocks at a time.</summary>
internal sealed class DatasetReader(AppDbContext db, NpgsqlDataSource source, BlockCache blocks, DiskCache disk, IMemoryCache cache)
    : DatasetContent(cache)
{
    private const int NameBlocksPerQuery = 8;

    // The names of a dataset with at most this many features stay in memory for its next screenings.
    private const int MostCachedNames = 100_000;
    private const long MostBytesOfFewNames = 10_000_000;

    private static readonly SemaphoreSlim ReadingAhead = new(1);

    public async Task<Dataset> FindAsync(string workspace, Guid id, CancellationToken cancellation) =>
        await db.Datasets.AsNoTracking().SingleOrDefaultAsync(dataset => dataset.Id == id && dataset.Workspace == workspace, cancellation)
        ?? throw RefusalException.NotFound("dataset", id);

    public Task<Dataset> FindAsync(Job job, CancellationToken cancellation) => FindAsync(job.Workspace, job.DatasetId!.Value, cancellation);

    /// <summary>The dataset that a request names.</summary>
    public Task<Dataset> FindNamedAsync(string workspace, Guid? id, CancellationToken cancellation) =>
        FindAsync(
            workspace,
            id
                ?? throw new RefusalException(
                    RefusalKind.Malformed,
                    "missing-field",
                    "The field 'datasetId' is required. It is the 'id' that an upload returns."
                ),
            cancellation
        );

    public override Task<string[]?> SampleIdsAsync(Dataset dataset, CancellationToken cancellation) =>
        RememberAsync(dataset, "ids", 80L * dataset.Samples, () =>
            db.SampleLists.Where(list => list.DatasetId == dataset.Id).Select(list => list.Ids).SingleOrDefaultAsync(cancellation)
        );

    public override Task<List<string>> VariableNamesAsync(Dataset dataset, CancellationToken cancellation) =>
        RememberAsync(dataset, "variables", 80L * dataset.Variables, async () =>
        {
            var variables = db.Variables.Where(variable => variable.DatasetId == dataset.Id).OrderBy(variable => variable.Position);
            var names = await variables.Select(variable => variable.Name).ToListAsync(cancellation);
            return names.Count == dataset.Variables ? names : throw Gone(dataset);
        });

    public override async Task<List<Variable>> VariablesAsync(Dataset dataset, int[] positions, CancellationToken cancellation)
    {
        if (positions.Length == 0)
        {
            return [];
        }

        var found = await db
            .Variables.Where(variable => variable.DatasetId == dataset.Id && positions.Contains(variable.Position))
            .OrderBy(variable => variable.Position)
            .Select(variable => new Variable(variable.Name, variable.Numbers, variable.Labels))
            .ToListAsync(cancellation);
        return found.Count == positions.Length ? found : throw Gone(dataset);
    }

    /// <summary>Each block's first feature.</summary>
    public Task<int[]> BlockStartsAsync(Dataset dataset, CancellationToken cancellation) =>
        RememberAsync(dataset, "starts", dataset.Features / 100, async () =>
        {
            var starts = await BlocksOf(dataset, 0).Select(block => block.First).ToArrayAsync(cancellation);
            return starts.Length > 0 ? starts : throw Gone(dataset);
        });

    public override async Task<Func<IFeatureSource>> SourcesAsync(Dataset dataset, CancellationToken cancellation)
    {
        var starts = await BlockStartsAsync(dataset, cancellation);
        return () => new BlockSource(dataset, starts, source, blocks, disk);
    }

    /// <summary>Starts to bring a dataset that fits into memory, while its job is still being planned and queued. Only one is read so at a time.</summary>
    public async Task ReadAheadAsync(Dataset dataset, CancellationToken cancellation)
    {
        var starts = await BlockStartsAsync(dataset, cancellation);
        if (
            !blocks.Takes(dataset.StoredBytes)
            || blocks.Find(dataset, starts[^1]) is not null
            || !await ReadingAhead.WaitAsync(0, cancellation)
        )
        {
            return;
        }

        void Read()
        {
            using var features = new BlockSource(dataset, starts, source, blocks, disk);

            // From the end, since the workers begin at the start.
            foreach (var first in starts.Reverse())
            {
                features.BlockOf(first);
            }
        }

        // Whatever stops it, the job will meet too, and report.
        _ = Task.Run(Read, CancellationToken.None).ContinueWith(_ => ReadingAhead.Release(), TaskScheduler.Default);
    }

    /// <summary>Whether its blocks are kept on the disks of those who read them, and not in memory.</summary>
    public bool IsKeptOnDisks(Dataset dataset) => disk.IsOn && !blocks.Takes(dataset.StoredBytes);

    public override async IAsyncEnumerable<NamedBlock> NamesAsync(
        Dataset dataset,
        int from,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var starts = await BlockStartsAsync(dataset, cancellation);
        var place = BlockSource.PlaceOf(starts, from);
        while (place < starts.Length)
        {
            var (found, skipped) = await NamedBlocksAsync(dataset, starts, place, NameBlocksPerQuery, cancellation);
            foreach (var block in found.Skip(skipped))
            {
                place++;
                yield return block;
            }
        }
    }

    /// <summary>Whether all its names and annotations are so few that its results need not repeat them.</summary>
    public static bool HasFewNames(Dataset dataset) => dataset.Features <= MostCachedNames && BytesOfNames(dataset) <= MostBytesOfFewNames;

    /// <summary>For a dataset that <see cref="HasFewNames"/>.</summary>
    public Task<NamedBlock> AllNamesAsync(Dataset dataset, CancellationToken cancellation) =>
        RememberAsync(dataset, "all names", BytesOfNames(dataset), async () =>
        {
            var named = await NamesAsync(dataset, 0, cancellation).ToListAsync(cancellation);
            string[]? annotations = named[0].Annotations is null ? null : [.. named.SelectMany(block => block.Annotations!)];
            return new NamedBlock(0, [.. named.SelectMany(block => block.Names)], annotations);
        });

    public override async Task<NamedBlock> BlockNamesAsync(Dataset dataset, int index, CancellationToken cancellation)
    {
        var starts = await BlockStartsAsync(dataset, cancellation);
        var (found, skipped) = await NamedBlocksAsync(dataset, starts, BlockSource.PlaceOf(starts, index), 1, cancellation);
        return found[skipped];
    }

    public override Task<ILookup<string, int>> FeaturesNamedAsync(
        Dataset dataset,
        IReadOnlyCollection<string> names,
        CancellationToken cancellation
    ) => new NameIndex(db, this).FindAsync(dataset, names, cancellation);

    public override async Task<DatasetProfile?> ProfileAsync(Dataset dataset, CancellationToken cancellation)
    {
        Task<DatasetProfile?> FindAsync() => new Profiles(db, this).FindAsync(dataset, cancellation);

        // A dataset that had none may have got one since.
        return await RememberAsync(dataset, "profile", 12L * dataset.Samples, FindAsync) ?? await FindAsync();
    }

    public async Task<string> NameAsync(Dataset dataset, int index, CancellationToken cancellation)
    {
        var block = await BlockNamesAsync(dataset, index, cancellation);
        return block.Names[index - block.First];
    }

    private static long BytesOfNames(Dataset dataset) => dataset.Features * 60L * (1 + dataset.Reading.Annotations.Count);

    private static RefusalException Gone(Dataset dataset) => RefusalException.NotFound("dataset", dataset.Id);

    private IQueryable<StoredBlock> BlocksOf(Dataset dataset, int first) =>
        db.FeatureBlocks.Where(block => block.DatasetId == dataset.Id && block.First >= first).OrderBy(block => block.First);

    /// <returns>Blocks, of which the one at <paramref name="place"/> comes after so many others.</returns>
    private async Task<(List<NamedBlock> Blocks, int Skipped)> NamedBlocksAsync(
        Dataset dataset,
        int[] starts,
        int place,
        int count,
        CancellationToken cancellation
    )
    {
        async Task<List<NamedBlock>> QueryAsync(int first, int most)
        {
            var found = await BlocksOf(dataset, first)
                .Take(most)
                .Select(block => new NamedBlock(block.First, block.Names, block.Annotations))
                .ToListAsync(cancellation);
            return found.Count > 0 ? found : throw Gone(dataset);
        }

        if (dataset.Features > MostCachedNames)
        {
            return (await QueryAsync(starts[place], count), 0);
        }

        return (await RememberAsync(dataset, "names", BytesOfNames(dataset), () => QueryAsync(0, starts.Length)), place);
    }
}
