using Microsoft.EntityFrameworkCore;
using Npgsql;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Quality;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Files;

namespace RobustScreening.Infrastructure.Datasets;

/// <summary>Reads an upload and stores it. The dataset appears in one commit or not at all.</summary>
internal sealed class DatasetWriter(AppDbContext db, Quotas quotas, BlockCache cache, Limits limits, TimeProvider time)
{
    private const long MostGarbageBytes = 200_000_000;

    // Each reading takes a core and its own buffers; more at once would only use more memory.
    private static readonly SemaphoreSlim Readers = new(Math.Max(2, Environment.ProcessorCount));

    public async Task<Dataset> CreateAsync(
        string workspace,
        string? name,
        UploadedFiles files,
        UploadOptions options,
        string? idempotencyKey,
        CancellationToken cancellation
    )
    {
        var ofBytes = Fingerprints.OfUpload(files.Sha256, files.Samples?.Sha256, files.Features?.Sha256, options);
        string FingerprintOf(Reading reading) =>
            reading.SampleFiles is null || files.Tables.Count == 1 ? ofBytes : Fingerprints.OfNamedFiles(ofBytes, files.Described);
        name ??= NewDataset.NameOf(files);
        if (await FindEarlierAsync(workspace, idempotencyKey, name, FingerprintOf, cancellation) is { } earlier)
        {
            return earlier;
        }

        await Readers.WaitAsync(cancellation);
        var garbage = new Garbage(MostGarbageBytes);
        try
        {
            using var context = new ReadContext(options, limits, cancellation);
            var (table, reading) = Intake.Read(files, context);
            var dataset = NewDataset.Of(workspace, name, files, table, reading, FingerprintOf(reading), context.Warnings, time.Now());
            return await StoreAsync(dataset, table, idempotencyKey, cancellation);
        }
        finally
        {
            Readers.Release();
            garbage.GiveBackIfMuch();
        }
    }

    /// <summary>Another thread makes the next block while the caller stores this one.</summary>
    private static async IAsyncEnumerable<StoredBlock> AheadAsync(IEnumerable<StoredBlock> blocks)
    {
        using var source = blocks.GetEnumerator();
        StoredBlock? Take() => source.MoveNext() ? source.Current : null;

        var next = Task.Run(Take);
        try
        {
            while (await next is { } block)
            {
                next = Task.Run(Take);
                yield return block;
            }
        }
        finally
        {
            await ((Task)next).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<Dataset?> FindEarlierAsync(
        string workspace,
        string? key,
        string name,
        Func<Reading, string> fingerprint,
        CancellationToken cancellation
    )
    {
        var earlier = key is null
            ? null
            : await db
                .Datasets.AsNoTracking()
                .SingleOrDefaultAsync(dataset => dataset.Workspace == workspace && dataset.IdempotencyKey == key, cancellation);
        return earlier is null || (earlier.Name == name && earlier.Fingerprint == fingerprint(earlier.Reading))
            ? earlier
            : throw RefusalException.Conflict(
                "idempotency-key-reused",
                $"This Idempotency-Key made the dataset {earlier.Id} from other files or options. Send those again, or use a new key."
            );
    }

    /// <returns>The dataset; or that of a retry under the same key which got there first.</returns>
    private async Task<Dataset> StoreAsync(Dataset dataset, SampleTable table, string? key, CancellationToken cancellation)
    {
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);

        // Turning a large file takes long before its first block comes, and this transaction holds no lock that others need yet.
        await db.Database.ExecuteSqlRawAsync("SET LOCAL idle_in_transaction_session_timeout = 0", cancellation);
        db.Add(dataset);
        db.AddRange(
            table.Variables.Select(
                (variable, position) => new StoredVariable(dataset.Id, position, variable.Name, variable.Numbers, variable.Labels)
            )
        );
        db.AddRange(table.SampleIds is null ? [] : new[] { new SampleList(dataset.Id, [.. table.SampleIds]) });
        db.AddRange(NameIndex.Build(dataset.Id, table.FeatureNames));
        await db.SaveChangesAsync(cancellation);
        db.ChangeTracker.Clear();
        db.Attach(dataset);

        var profile = new Profiler(new FeatureSet(dataset.Features, dataset.Samples));
        var bytes = await InsertBlocksAsync(dataset, table, profile, cancellation);
        bytes += NewDataset.BytesOfVariables(table);
        db.Add(DatasetProfile.Of(dataset.Id, profile.Profile));

        await db.Database.ExecuteSqlRawAsync("SET LOCAL idle_in_transaction_session_timeout = '30s'", cancellation);
        await db.LockWorkspaceAsync(dataset.Workspace, cancellation);
        if (await FindEarlierAsync(dataset.Workspace, key, dataset.Name, _ => dataset.Fingerprint, cancellation) is { } earlier)
        {
            return earlier;
        }

        await quotas.CheckStorageAsync(dataset.Workspace, bytes, cancellation);
        dataset.Version = await TakeVersionAsync(dataset, cancellation);
        dataset.StoredBytes = bytes;
        dataset.IdempotencyKey = key;
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        return dataset;
    }

    // A process of an earlier release may have stored a version without counting it.
    private async Task<int> TakeVersionAsync(Dataset dataset, CancellationToken cancellation)
    {
        var taken = db.Database.SqlQuery<int>(
            $"""
            INSERT INTO dataset_names AS known (workspace, name, last_version)
            SELECT {dataset.Workspace}, {dataset.Name}, max(version) + 1 FROM datasets WHERE workspace = {dataset.Workspace} AND name = {dataset.Name}
            ON CONFLICT (workspace, name) DO UPDATE SET last_version = greatest(known.last_version + 1, excluded.last_version)
            RETURNING last_version
            """
        );
        return (await taken.ToListAsync(cancellation))[0];
    }

    /// <summary>A statement for each: one binary COPY would hold up to a thousand of them in the server's memory before it wrote any.</summary>
    private async Task<long> InsertBlocksAsync(Dataset dataset, SampleTable table, Profiler profile, CancellationToken cancellation)
    {
        var total = 0L;
        await foreach (var block in AheadAsync(NewDataset.BlocksOf(dataset, table, profile)))
        {
            await using var insert = new NpgsqlCommand(
                "INSERT INTO feature_blocks (dataset_id, first, names, annotations, cells) VALUES ($1, $2, $3, $4, $5)",
                (NpgsqlConnection)db.Database.GetDbConnection()
            );
            insert.Parameters.Add(new NpgsqlParameter<Guid> { TypedValue = dataset.Id });
            insert.Parameters.Add(new NpgsqlParameter<int> { TypedValue = block.First });
            insert.Parameters.Add(new NpgsqlParameter<string[]> { TypedValue = block.Names });
            insert.Parameters.Add(new NpgsqlParameter<string[]?> { TypedValue = block.Annotations });
            insert.Parameters.Add(new NpgsqlParameter<byte[]> { TypedValue = block.Cells });
            await insert.ExecuteNonQueryAsync(cancellation);

            total += NewDataset.BytesOf(block);
            if (cache.Takes(total * dataset.Features / (block.First + block.Names.Length)))
            {
                cache.Add(dataset, block.First, block.Cells);
            }
        }

        return total;
    }
}
