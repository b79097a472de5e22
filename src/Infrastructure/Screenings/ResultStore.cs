using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>Rankings, in pages of consecutive ranks, so that the last is found as quickly as the first.</summary>
internal sealed class ResultStore(AppDbContext db, NpgsqlDataSource source)
{
    private const int PageLength = 1000;
    private const int MostPagesPerQuery = 32;

    public async Task<Screening> FindAsync(string workspace, Guid id, CancellationToken cancellation) =>
        await db
            .Screenings.AsNoTracking()
            .SingleOrDefaultAsync(screening => screening.Id == id && screening.Workspace == workspace, cancellation)
        ?? throw RefusalException.NotFound("screening", id);

    public async Task<Screening> FindSucceededAsync(string workspace, Guid id, CancellationToken cancellation)
    {
        var screening = await FindAsync(workspace, id, cancellation);
        return screening.Status == JobStatus.Succeeded
            ? screening
            : throw RefusalException.Conflict(
                "no-results",
                $"The screening {id} has no results: its status is '{Json.Name(screening.Status)}'. "
                    + (screening.Error ?? (screening.HasEnded ? "Submit it again." : $"Wait for it with GET /v1/screenings/{id}?wait=60."))
            );
    }

    /// <summary>Writes within the ambient transaction.</summary>
    public async Task<(int Selected, long Bytes)> WriteAsync(
        Guid screeningId,
        Ranking ranking,
        string[] featureNames,
        CancellationToken cancellation
    )
    {
        var (selected, bytes) = (0, 0L);
        await using var connection = await source.OpenConnectionAsync(cancellation);
        await using var copy = await connection.BeginBinaryImportAsync(
            "COPY result_pages (screening_id, first_rank, names, results) FROM STDIN (FORMAT BINARY)",
            cancellation
        );
        for (var first = 0; first < ranking.Count; first += PageLength)
        {
            var names = new string[Math.Min(PageLength, ranking.Count - first)];
            var packed = new byte[names.Length * StoredResult.Length];
            for (var k = 0; k < names.Length; k++)
            {
                var result = ranking[first + k];
                (names[k], MemoryMarshal.Cast<byte, StoredResult>(packed.AsSpan())[k]) = (
                    featureNames[result.Index],
                    new StoredResult(result)
                );
                (selected, bytes) = (selected + (result.Selected ? 1 : 0), bytes + StoredResult.Length + 4 + names[k].Length);
            }

            await copy.WriteRowAsync(cancellation, screeningId, first + 1, names, packed);
        }

        await copy.CompleteAsync(cancellation);
        return (selected, bytes);
    }

    /// <summary>The results in rank order. No connection is held while the caller, perhaps a slow download, takes them.</summary>
    /// <param name="where">Looks at a feature's name and whether it was selected.</param>
    public async IAsyncEnumerable<ResultRow> ReadAsync(
        Screening screening,
        int fromRank,
        Func<string, bool, bool>? where,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        for (
            int next = fromRank - ((fromRank - 1) % PageLength), wanted = 1;
            next <= screening.Features;
            wanted = Math.Min(4 * wanted, MostPagesPerQuery)
        )
        {
            var pages = await db
                .ResultPages.AsNoTracking()
                .Where(page => page.ScreeningId == screening.Id && page.FirstRank >= next)
                .OrderBy(page => page.FirstRank)
                .Take(wanted)
                .ToListAsync(cancellation);
            foreach (var page in pages.Count > 0 ? pages : throw RefusalException.NotFound("screening", screening.Id))
            {
                for (var k = Math.Max(0, fromRank - page.FirstRank); k < page.Names.Length; k++)
                {
                    var result = MemoryMarshal.Cast<byte, StoredResult>(page.Results.AsSpan())[k];
                    if (where?.Invoke(page.Names[k], result.Selected) ?? true)
                    {
                        yield return result.ToRow(page.FirstRank + k, page.Names[k]);
                    }
                }

                next += page.Names.Length;
            }
        }
    }

    public IAsyncEnumerable<ResultRow> ReadAllAsync(Screening screening, CancellationToken cancellation) =>
        ReadAsync(screening, 1, null, cancellation);

    public ValueTask<List<ResultRow>> ReadSelectedAsync(Screening screening, CancellationToken cancellation) =>
        ReadAsync(screening, 1, (_, selected) => selected, cancellation).Take(screening.Selected ?? 0).ToListAsync(cancellation);
}
