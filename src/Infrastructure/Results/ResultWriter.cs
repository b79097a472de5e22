using Microsoft.EntityFrameworkCore;
using Npgsql;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Jobs;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;

namespace RobustScreening.Infrastructure.Results;

/// <summary>
/// Stores a ranking whole or not at all, in a transaction of its own, so that a batch's members go in side by side. Nobody
/// reads it before its screening has succeeded, and <see cref="JobQueue"/> removes it if that ends in any other way.
/// </summary>
internal sealed class ResultWriter(AppDbContext db, NpgsqlDataSource source, DatasetReader datasets, JobQueue queue)
{
    /// <summary>About what a result takes, for the check of the quota.</summary>
    public const int UsualBytes = 100;

    private const int ManyResults = 2_000_000;
    private const long MostGarbageBytes = 130_000_000;

    /// <summary>Only one window of the ranking is in memory at a time, with its names.</summary>
    /// <param name="look">Sees each window, with its features' names, before it is packed.</param>
    /// <returns>The bytes that it takes.</returns>
    public async Task<long> StoreAsync(
        Guid screeningId,
        Dataset dataset,
        Ranking ranking,
        Action<ScoreTable, string[]> look,
        CancellationToken cancellation
    )
    {
        var garbage = ranking.Count < ManyResults ? null : new Garbage(MostGarbageBytes);
        garbage?.GiveBack();
        using var spool = new Spool();

        // This reads the database, which takes a connection, so it comes before the transaction holds one.
        var windows = await NamedRanking.WindowsAsync(ranking, dataset, datasets, spool, garbage, cancellation);
        var rows = new CopyRows();
        IEnumerable<ReadOnlyMemory<byte>> Pages()
        {
            foreach (var (window, named) in windows)
            {
                garbage?.GiveBackIfMuch();
                look(window, named.Names);
                for (var first = 0; first < window.Count; first += ResultStore.PageLength)
                {
                    yield return Page(
                        rows,
                        screeningId,
                        ResultKinds.Screening,
                        window,
                        named,
                        first,
                        withNames: !DatasetReader.HasFewNames(dataset)
                    );
                }
            }
        }

        return await CommitAsync(
            screeningId,
            Pages(),
            ranking.WindowCount == 1
                ? null
                : ResultOrders.Stretches(screeningId, ResultOrders.ByFeature, ranking.RanksByIndex).Select(stretch => Order(rows, stretch)),
            cancellation
        );
    }

    /// <summary>A table that is in memory, and in order.</summary>
    public Task<long> StoreAsync(RankedJob job, ScoreTable table, NamedBlock names, CancellationToken cancellation)
    {
        var rows = new CopyRows();
        var firsts = Enumerable
            .Range(0, (table.Count + ResultStore.PageLength - 1) / ResultStore.PageLength)
            .Select(page => page * ResultStore.PageLength);
        return CommitAsync(
            job.Id,
            firsts.Select(first => Page(rows, job.Id, ResultKinds.Of(job), table, names, first, withNames: true)),
            orders: null,
            cancellation
        );
    }

    private async Task<long> CommitAsync(
        Guid screeningId,
        IEnumerable<ReadOnlyMemory<byte>> pages,
        IEnumerable<ReadOnlyMemory<byte>>? orders,
        CancellationToken cancellation
    )
    {
        using var transaction = Postgres.BeginTransaction();
        if (!await LacksResultsAsync(screeningId, cancellation))
        {
            return pages.Concat(orders ?? []).Sum(row => (long)row.Length);
        }

        var bytes = await CopyAsync("result_pages (screening_id, first_rank, names, annotations, results, selected)", pages, cancellation);
        bytes += orders is null ? 0 : await CopyAsync("result_orders (screening_id, key, first, ranks)", orders, cancellation);
        if (await queue.LockUnendedAsync(screeningId, cancellation))
        {
            transaction.Complete();
        }

        return bytes;
    }

    /// <summary>False where the screening has ended or is gone, or an earlier attempt has stored the same. Attempts take turns.</summary>
    private async Task<bool> LacksResultsAsync(Guid screeningId, CancellationToken cancellation)
    {
        await db.Database.ExecuteSqlAsync($"SELECT pg_advisory_xact_lock(2, hashtext({screeningId}::text))", cancellation);
        var found = db.Database.SqlQuery<int>(
            $"""
            SELECT 1 FROM jobs
            WHERE id = {screeningId} AND finished_at IS NULL AND NOT EXISTS (SELECT FROM result_pages WHERE screening_id = {screeningId})
            FOR KEY SHARE
            """
        );
        return (await found.ToListAsync(cancellation)).Count > 0;
    }

    private async Task<long> CopyAsync(string table, IEnumerable<ReadOnlyMemory<byte>> rows, CancellationToken cancellation)
    {
        await using var connection = await source.OpenConnectionAsync(cancellation);
        await using var copy = await connection.BeginRawBinaryCopyAsync($"COPY {table} FROM STDIN (FORMAT BINARY)", cancellation);
        await copy.WriteAsync(CopyRows.Header, cancellation);
        var bytes = 0L;
        foreach (var row in rows)
        {
            await copy.WriteAsync(row, cancellation);
            bytes += row.Length;
        }

        await copy.WriteAsync(CopyRows.Trailer, cancellation);
        return bytes;
    }

    private static ReadOnlyMemory<byte> Page(
        CopyRows rows,
        Guid screeningId,
        ResultKind kind,
        ScoreTable window,
        NamedBlock named,
        int first,
        bool withNames
    )
    {
        var end = Math.Min(first + ResultStore.PageLength, window.Count);
        rows.Clear();
        rows.StartRow(columns: 6);
        rows.Add(screeningId);
        rows.Add(named.First + first + 1);
        rows.Add(withNames ? named.Names[first..end] : []);
        rows.Add(withNames ? named.Annotations?[first..end] : null);
        rows.Add(bytes => PackedPage.Write(bytes, window, first, end - first, kind.Columns));
        rows.Add(window.Of(Columns.Selected).AsSpan(first..end).Count((byte)1));
        return rows.Written;
    }

    private static ReadOnlyMemory<byte> Order(CopyRows rows, StoredOrder stretch)
    {
        rows.Clear();
        rows.StartRow(columns: 4);
        rows.Add(stretch.ScreeningId);
        rows.Add(stretch.Key);
        rows.Add(stretch.First);
        rows.Add(stretch.Ranks);
        return rows.Written;
    }
}
