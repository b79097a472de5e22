using System.Runtime.InteropServices;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Datasets;

/// <summary>Finds features by name, in any letter case, without a scan: their names' hashes lie in buckets of about a thousand.</summary>
internal sealed class NameIndex(AppDbContext db, DatasetReader datasets)
{
    private const int PerBucket = 1024;

    private readonly record struct Entry(uint Hash, int Index);

    public static IEnumerable<NameBucket> Build(Guid datasetId, IReadOnlyList<string> names) => Build(datasetId, [.. names.Select(Hash)]);

    public async Task<ILookup<string, int>> FindAsync(Dataset dataset, IReadOnlyCollection<string> names, CancellationToken cancellation)
    {
        var hashes = names.Select(Hash).ToHashSet();
        int[] wanted = [.. hashes.Select(hash => BucketOf(hash, dataset.Features)).Distinct()];
        var buckets = await db
            .NameBuckets.AsNoTracking()
            .Where(bucket => bucket.DatasetId == dataset.Id && wanted.Contains(bucket.Bucket))
            .ToListAsync(cancellation);
        if (buckets.Count < wanted.Length)
        {
            buckets = await AddToOldDatasetAsync(dataset, cancellation);
        }

        var entries = buckets.SelectMany(bucket => MemoryMarshal.Cast<byte, Entry>(bucket.Entries).ToArray());
        var found = new List<(string Name, int Index)>();
        NamedBlock? block = null;
        foreach (var index in entries.Where(entry => hashes.Contains(entry.Hash)).Select(entry => entry.Index).Order())
        {
            block = index < block?.First + block?.Names.Length ? block! : await datasets.BlockNamesAsync(dataset, index, cancellation);
            found.Add((block.Names[index - block.First], index));
        }

        return found.ToLookup(feature => feature.Name, feature => feature.Index);
    }

    private static List<NameBucket> Build(Guid datasetId, uint[] hashes)
    {
        var buckets = Enumerable.Range(0, BucketCount(hashes.Length)).Select(_ => new List<Entry>(PerBucket + (PerBucket / 8))).ToList();
        for (var index = 0; index < hashes.Length; index++)
        {
            buckets[BucketOf(hashes[index], hashes.Length)].Add(new Entry(hashes[index], index));
        }

        return
        [
            .. buckets.Select(
                (entries, bucket) => new NameBucket(datasetId, bucket, [.. MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(entries))])
            ),
        ];
    }

    private static int BucketCount(int features) => (features / PerBucket) + 1;

    private static int BucketOf(uint hash, int features) => (int)(hash % BucketCount(features));

    // FNV-1a. It is stored, so it folds only ASCII letters, whose case no version of Unicode will change.
    public static uint Hash(string name)
    {
        var hash = 2166136261;
        foreach (var letter in name)
        {
            hash = (hash ^ (char.IsAsciiLetterUpper(letter) ? letter | 0x20u : letter)) * 16777619;
        }

        return hash;
    }

    private async Task<List<NameBucket>> AddToOldDatasetAsync(Dataset dataset, CancellationToken cancellation)
    {
        var hashes = await datasets
            .NamesAsync(dataset, 0, cancellation)
            .SelectMany(block => block.Names.Select(Hash))
            .ToArrayAsync(cancellation);
        var buckets = Build(dataset.Id, hashes);
        var entries = buckets.ConvertAll(bucket => bucket.Entries).ToArray();
        await db.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO name_buckets (dataset_id, bucket, entries)
            SELECT {dataset.Id}, place - 1, entries FROM unnest({entries}) WITH ORDINALITY AS listed (entries, place) ON CONFLICT DO NOTHING
            """,
            cancellation
        );
        return buckets;
    }
}
