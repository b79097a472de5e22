using System.Buffers;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using NpgsqlTypes;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Files;
using RobustScreening.Infrastructure.Files.Samples;

namespace RobustScreening.Infrastructure.Datasets;

/// <summary>Reads an upload and stores it. The dataset appears in one commit or not at all.</summary>
internal sealed class DatasetWriter(AppDbContext db, Quotas quotas, BlockCache cache, Limits limits)
{
    private const int CellsPerBlock = 1 << 17;
    private const int MostFeaturesPerBlock = 4096;

    // A table with samples in rows costs one read of each row for this many blocks.
    private const int BlocksPerSlab = 8;

    // Each reading takes a core and its own buffers; more at once would only use more memory.
    private static readonly SemaphoreSlim Readers = new(Math.Max(2, Environment.ProcessorCount));

    public async Task<Dataset> CreateAsync(
        string workspace,
        string? name,
        ReceivedFile file,
        ReceivedFile? sheet,
        UploadOptions options,
        CancellationToken cancellation
    )
    {
        await Readers.WaitAsync(cancellation);
        try
        {
            using var context = new ReadContext(options, limits, cancellation);
            var (table, reading) = Intake.Read(file.Bytes, sheet?.Bytes, context);
            var dataset = new Dataset
            {
                Workspace = workspace,
                Name = name ?? $"dataset-{file.Sha256[..12]}",
                Sha256 = file.Sha256,
                Fingerprint = Json.Hash(
                    new
                    {
                        file = file.Sha256,
                        sheet = sheet?.Sha256,
                        options,
                    }
                ),
                Reading = reading,
                Samples = table.Samples,
                Features = table.FeatureNames.Count,
                Variables = table.Variables.Count,
                FeaturesPerBlock = Math.Clamp(CellsPerBlock / table.Samples / 8 * 8, 8, MostFeaturesPerBlock),
                Warnings = context.Warnings,
            };
            await StoreAsync(dataset, table, cancellation);
            return dataset;
        }
        finally
        {
            Readers.Release();
        }
    }

    private async Task StoreAsync(Dataset dataset, SampleTable table, CancellationToken cancellation)
    {
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        db.Add(dataset);
        db.AddRange(
            table.Variables.Select(
                (variable, position) => new StoredVariable(dataset.Id, position, variable.Name, variable.Numbers, variable.Labels)
            )
        );
        db.AddRange(table.SampleIds is null ? [] : new[] { new SampleList(dataset.Id, [.. table.SampleIds]) });
        await db.SaveChangesAsync(cancellation);
        var bytes =
            await CopyBlocksAsync(dataset, table, cancellation)
            + table.Variables.Sum(variable => variable.Labels?.Sum(label => 4L + (label?.Length ?? 0)) ?? (8L * table.Samples));

        await db.LockWorkspaceAsync(dataset.Workspace, cancellation);
        await quotas.CheckStorageAsync(dataset.Workspace, bytes, cancellation);
        var versions = db.Datasets.Where(other => other.Workspace == dataset.Workspace && other.Name == dataset.Name);
        (dataset.Version, dataset.StoredBytes) = (await versions.MaxAsync(other => other.Version, cancellation) + 1, bytes);
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
    }

    private async Task<long> CopyBlocksAsync(Dataset dataset, SampleTable table, CancellationToken cancellation)
    {
        var (n, perBlock, total) = (dataset.Samples, dataset.FeaturesPerBlock, 0L);
        var slab = ArrayPool<double>.Shared.Rent(BlocksPerSlab * perBlock * n);
        var block = ArrayPool<byte>.Shared.Rent(BlockCodec.MostBytes(perBlock * n));
        await using var copy = await ((NpgsqlConnection)db.Database.GetDbConnection()).BeginBinaryImportAsync(
            "COPY feature_blocks (dataset_id, first, names, cells) FROM STDIN (FORMAT BINARY)",
            cancellation
        );
        for (var first = 0; first < dataset.Features; first += perBlock)
        {
            var (count, inSlab) = (Math.Min(perBlock, dataset.Features - first), first % (BlocksPerSlab * perBlock));
            if (inSlab == 0)
            {
                table.ReadFeatures(first, Math.Min(BlocksPerSlab * perBlock, dataset.Features - first), slab);
            }

            var length = BlockCodec.Encode(slab.AsSpan(inSlab * n, count * n), block);
            string[] names = [.. Enumerable.Range(first, count).Select(index => table.FeatureNames[index])];
            await copy.StartRowAsync(cancellation);
            await copy.WriteAsync(dataset.Id, cancellation);
            await copy.WriteAsync(first, cancellation);
            await copy.WriteAsync(names, cancellation);
            await copy.WriteAsync(new ReadOnlyMemory<byte>(block, 0, length), NpgsqlDbType.Bytea, cancellation);
            total += length + names.Sum(name => 4L + name.Length);
            if (cache.Takes(dataset))
            {
                cache.Add(dataset, first, block.AsSpan(0, length));
            }
        }

        await copy.CompleteAsync(cancellation);
        ArrayPool<double>.Shared.Return(slab);
        ArrayPool<byte>.Shared.Return(block);
        return total;
    }
}
