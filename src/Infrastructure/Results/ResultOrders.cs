using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Jobs;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Results;

/// <param name="Field">A numeric one.</param>
internal sealed record ResultSort(ResultField Field, bool IsDescending, bool OnlySelected)
{
    public string Key => $"{(OnlySelected ? "selected:" : "")}{(IsDescending ? "-" : "")}{Field.Name}";
}

/// <summary>
/// A screening's ranks in other orders, so that a result is reached without a scan. Each takes one scan when it is first
/// asked for, and is then stored. A ranking of many windows is stored with its order by feature index.
/// </summary>
internal sealed class ResultOrders(AppDbContext db, ResultStore results)
{
    /// <summary>Holds each of the dataset's features' rank, or 0 where it was not screened.</summary>
    public const string ByFeature = "feature";

    private const int StretchLength = 1 << 16;

    /// <summary>Even an order with no ranks has one stretch, which shows that it has been made.</summary>
    public static IEnumerable<StoredOrder> Stretches(Guid screeningId, string key, int[] ranks) =>
        Enumerable
            .Range(0, (ranks.Length / StretchLength) + 1)
            .Select(stretch =>
            {
                var first = stretch * StretchLength;
                return new StoredOrder(
                    0,
                    screeningId,
                    key,
                    first,
                    [.. MemoryMarshal.AsBytes(ranks.AsSpan(first, Math.Min(StretchLength, ranks.Length - first)))]
                );
            });

    /// <returns>Null where the feature was not screened.</returns>
    public async Task<ResultRow?> FindAsync(RankedJob job, Dataset dataset, int index, CancellationToken cancellation) =>
        await FindAsync(job, dataset, [index], cancellation) is [var row] ? row : null;

    /// <summary>The results of those of the features that were screened.</summary>
    public async Task<ResultRow[]> FindAsync(RankedJob job, Dataset dataset, IEnumerable<int> indexes, CancellationToken cancellation)
    {
        async Task<int[]> BuildAsync()
        {
            var ranks = new int[dataset.Features];
            await foreach (var row in results.ReadAllAsync(job, cancellation))
            {
                ranks[row.Index] = row.Rank;
            }

            return ranks;
        }

        var found = new List<int>();
        foreach (
            var near in indexes.Where(index => index >= 0 && index < dataset.Features).GroupBy(index => index - (index % StretchLength))
        )
        {
            var stretch = await StretchAsync(job, ByFeature, near.Key, BuildAsync, cancellation);
            found.AddRange(near.Select(index => stretch[index - near.Key]).Where(rank => rank > 0));
        }

        return await results.ReadAtAsync(job, [.. found], cancellation);
    }

    /// <summary>The results from a place in the order on, each with its place. Those that lack the number come last, and equal ones go by rank.</summary>
    /// <param name="expected">About how many the caller will take.</param>
    public async IAsyncEnumerable<(int Place, ResultRow Row)> ReadAsync(
        RankedJob job,
        ResultSort sort,
        int from,
        int expected,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var count = sort.OnlySelected ? job.Selected!.Value : job.Features;
        for (var wanted = Math.Min(expected, StretchLength); from < count; wanted = Math.Min(8 * wanted, StretchLength))
        {
            var ranks = await StretchAsync(job, sort.Key, from, () => SortAsync(job, sort, cancellation), cancellation);
            foreach (var row in await results.ReadAtAsync(job, ranks[..Math.Min(wanted, ranks.Length)], cancellation))
            {
                yield return (from++, row);
            }
        }
    }

    private async Task<int[]> SortAsync(RankedJob job, ResultSort sort, CancellationToken cancellation)
    {
        var ranks = new List<int>();
        var values = new List<double>();
        await foreach (var row in results.ReadAsync(job, 1, sort.OnlySelected, cancellation))
        {
            ranks.Add(row.Rank);
            values.Add(sort.IsDescending ? sort.Field.Number!(row) : -sort.Field.Number!(row));
        }

        return Array.ConvertAll(Ranking.Descending(CollectionsMarshal.AsSpan(values)), place => ranks[place]);
    }

    /// <summary>The ranks from a place to the end of its stretch.</summary>
    private async Task<int[]> StretchAsync(RankedJob job, string key, int place, Func<Task<int[]>> build, CancellationToken cancellation)
    {
        var first = place - (place % StretchLength);
        var stretch = await db
            .ResultOrders.AsNoTracking()
            .FirstOrDefaultAsync(order => order.ScreeningId == job.Id && order.Key == key && order.First == first, cancellation);
        if (stretch is null)
        {
            List<StoredOrder> all = [.. Stretches(job.Id, key, await build())];
            db.AddRange(all);
            await db.SaveChangesAsync(cancellation);
            stretch = all[first / StretchLength];
        }

        return [.. MemoryMarshal.Cast<byte, int>(stretch.Ranks)[(place - first)..]];
    }
}
