using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Access;
using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Api.Screenings;

/// <summary>A ranking as GSEA's preranked tool reads it: a name and a signed score on each line, from the highest down.</summary>
internal static class RankFile
{
    public static async Task DownloadAsync(
        Guid id,
        HttpResponse response,
        Workspace workspace,
        JobStore jobs,
        ResultStore store,
        CancellationToken cancellation
    )
    {
        var screening = await jobs.FindSucceededAsync<Screening>(workspace.Name, id, cancellation);
        var lines = await store
            .ReadAllAsync(screening, cancellation)
            .Select(row => (row.Feature, Score: Score(row, screening.Samples)))
            .Where(line => line.Score is not null)
            .OrderByDescending(line => line.Score)
            .ToListAsync(cancellation);
        if (lines.Count == 0)
        {
            throw RefusalException.Conflict(
                "no-direction",
                "No feature has a direction: none was scored, or the response's classes have no order."
            );
        }

        response.ContentType = "text/plain; charset=utf-8";
        response.Headers.ContentDisposition = $"attachment; filename=\"screening-{id}.rnk\"";
        await using var writer = new StreamWriter(response.Body, bufferSize: 1 << 16);
        foreach (var (feature, score) in lines)
        {
            await writer.WriteAsync($"{Spell(feature)}\t{score}\n");
        }
    }

    /// <summary>
    /// A correlation among few samples is large by chance, in proportion to 1/√m. A method without one has its
    /// p-value's root.
    /// </summary>
    private static double? Score(ResultRow row, int samples) =>
        row[Columns.Spearman] is null && row[Columns.Effect] is not null
            ? Directions.Of(row.Page.Table, row.Row) * Math.Sqrt(row[Columns.Utility]!.Value)
            : row[Columns.Spearman] * Math.Sqrt(row[Columns.Observed]!.Value / samples);

    // Readers of tab-separated text take a bare quote for the start of a cell that runs on over the next lines.
    private static string Spell(string feature)
    {
        var name = DelimitedExport.Defuse(string.Concat(feature.Select(letter => char.IsControl(letter) ? ' ' : letter)));
        return name.Contains('"', StringComparison.Ordinal) ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : name;
    }
}
