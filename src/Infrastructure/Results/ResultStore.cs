using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Jobs;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;

namespace RobustScreening.Infrastructure.Results;

/// <summary>Rankings, in pages of consecutive ranks, so that the last is found as quickly as the first.</summary>
internal sealed class ResultStore(AppDbContext db, DatasetReader datasets)
{
    public const int PageLength = 1000;

    private const int MostPagesPerQuery = 32;

    private Dataset? dataset;

    /// <summary>The results in rank order. No connection is held while the caller, perhaps a slow download, takes them.</summary>
    /// <param name="onlySelected">Skips the pages that have none.</param>
    public async IAsyncEnumerable<ResultRow> ReadAsync(
        RankedJob job,
        int fromRank,
        bool onlySelected,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var next = FirstRankOfPage(fromRank);
        for (var wanted = 1; next <= job.Features; wanted = Math.Min(4 * wanted, MostPagesPerQuery))
        {
            var candidates = PagesOf(job).Where(page => page.FirstRank >= next && (!onlySelected || page.Selected != 0));
            var pages = await candidates.OrderBy(page => page.FirstRank).Take(wanted).ToListAsync(cancellation);
            if (pages.Count == 0 && !await PagesOf(job).AnyAsync(cancellation))
            {
                throw RefusalException.NotFound(job.Noun, job.Id);
            }

            next = pages.Count > 0 ? pages[^1].FirstRank + PageLength : int.MaxValue;
            foreach (var stored in pages)
            {
                var page = await ParseAsync(job, stored, cancellation);
                for (var row = Math.Max(0, fromRank - page.FirstRank); row < page.Names.Length; row++)
                {
                    if (!onlySelected || page.Table.IsSet(Columns.Selected, row))
                    {
                        yield return new ResultRow(page, row);
                    }
                }
            }
        }
    }

    public IAsyncEnumerable<ResultRow> ReadAllAsync(RankedJob job, CancellationToken cancellation) =>
        ReadAsync(job, 1, onlySelected: false, cancellation);

    public IAsyncEnumerable<ResultRow> ReadSelectedAsync(RankedJob job, CancellationToken cancellation) =>
        ReadAsync(job, 1, onlySelected: true, cancellation).Take(job.Selected ?? 0);

    /// <summary>The results at some ranks, in the order given. Each is copied out of its page, so that few pages are in memory at once.</summary>
    public async Task<ResultRow[]> ReadAtAsync(RankedJob job, int[] ranks, CancellationToken cancellation)
    {
        var rows = new ResultRow[ranks.Length];
        var byPage = Enumerable.Range(0, ranks.Length).ToLookup(place => FirstRankOfPage(ranks[place]));
        foreach (var firstRanks in byPage.Select(places => places.Key).Chunk(MostPagesPerQuery))
        {
            var pages = await PagesOf(job).Where(page => firstRanks.Contains(page.FirstRank)).ToListAsync(cancellation);
            foreach (var stored in pages.Count == firstRanks.Length ? pages : throw RefusalException.NotFound(job.Noun, job.Id))
            {
                var page = await ParseAsync(job, stored, cancellation);
                int[] wanted = [.. byPage[page.FirstRank].Select(place => ranks[place] - page.FirstRank)];
                var taken = page with
                {
                    Names = Array.ConvertAll(wanted, row => page.Names[row]),
                    Annotations = page.Annotations is { } all ? Array.ConvertAll(wanted, row => all[row]) : null,
                    Table = page.Table.Take(wanted),
                };
                foreach (var (row, place) in byPage[page.FirstRank].Index())
                {
                    rows[place] = new ResultRow(taken with { FirstRank = ranks[place] - row }, row);
                }
            }
        }

        return rows;
    }

    private static int FirstRankOfPage(int rank) => rank - ((rank - 1) % PageLength);

    /// <summary>A page without names takes them from its dataset, which outlives it.</summary>
    private async Task<ResultPage> ParseAsync(RankedJob job, StoredPage page, CancellationToken cancellation)
    {
        var kind = ResultKinds.Of(job);
        var table =
            page.Results.AsSpan().StartsWith(PackedPage.Mark) ? PackedPage.Parse(page.Results, kind.Columns)
            : page.Results.AsSpan().StartsWith(StoredTable.Mark) ? StoredTable.Parse(page.Results, kind.Columns)
            : FormatOne.Results(page.Results);
        if (page.Names.Length > 0)
        {
            return new ResultPage(kind, page.FirstRank, page.Names, page.Annotations, table, job.AnnotationNames);
        }

        dataset = dataset?.Id == job.DatasetId ? dataset : await datasets.FindAsync(job, cancellation);
        var all = await datasets.AllNamesAsync(dataset!, cancellation);
        string[] Pick(string[] texts) => Array.ConvertAll(table.Indexes, index => texts[index]);
        return new ResultPage(
            kind,
            page.FirstRank,
            Pick(all.Names),
            all.Annotations is null ? null : Pick(all.Annotations),
            table,
            job.AnnotationNames
        );
    }

    private IQueryable<StoredPage> PagesOf(RankedJob job) => db.ResultPages.AsNoTracking().Where(page => page.ScreeningId == job.Id);
}
