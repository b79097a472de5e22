using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Plots;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Combinations;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Domain.Sets;
using RobustScreening.Engine;
using RobustScreening.Engine.Combining;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Sets;
using RobustScreening.Infrastructure;
using RobustScreening.Infrastructure.Combinations;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;
using RobustScreening.Infrastructure.Sets;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Api.Reports;

/// <summary>What a report says of enrichments and combinations.</summary>
internal sealed class FollowUpSections(JobStore jobs, SetStore sets, ResultStore store, SetPlots setPlots, ForestPlot forest)
{
    private const int MostJobs = 5;
    private const int TopRows = 30;

    /// <summary>The latest of each different request.</summary>
    public async Task<Html> OfAsync(Screening screening, CancellationToken cancellation)
    {
        var all = await jobs.All<Enrichment>(screening.Workspace)
            .Where(job => job.ScreeningId == screening.Id && job.Status == JobStatus.Succeeded)
            .OrderByDescending(job => job.Id)
            .ToListAsync(cancellation);
        return Html.Join(
            await all.DistinctBy(job => Json.Write(job.Request))
                .Take(MostJobs)
                .ToAsyncEnumerable()
                .Select(async (Enrichment job, CancellationToken _) => await OfAsync(job, cancellation))
                .ToListAsync(cancellation)
        );
    }

    public async Task<Html> OfAsync(Batch batch, CancellationToken cancellation)
    {
        var all = await jobs.All<Combination>(batch.Workspace)
            .Where(job => job.DatasetId == batch.DatasetId && job.Status == JobStatus.Succeeded)
            .OrderByDescending(job => job.Id)
            .ToListAsync(cancellation);
        return all.Find(job => job.Request.BatchId == batch.Id) is { } latest ? await OfAsync(latest, cancellation) : new Html("");
    }

    public async Task<Html> OfAsync(Enrichment job, CancellationToken cancellation)
    {
        var collection = await sets.FindAsync(job.Workspace, job.SetsId, cancellation);
        var top = await store
            .ReadAllAsync(job, cancellation)
            .Where(row => SetResults.SameAs(row) is null)
            .Take(TopRows)
            .ToListAsync(cancellation);
        var rows = top.Select(row =>
            new[]
            {
                row.Feature.Replace('_', ' '),
                $"{row[SetColumns.Size]}",
                Json.Name((SetDirection)row[SetColumns.Direction]!.Value),
                Number(row[Columns.PValue]),
                Number(row[Columns.QValue]),
                string.Join(", ", SetResults.Leading(row).Take(6)),
            }
        );
        var request = job.Request;
        var methods =
            $"Sets of {request.MinSize} to {request.MaxSize} scored features, matched by {request.By ?? "name"}, were tested twice: by a rank-sum test of their members' signed statistics against the other features', and by testing each sample's mean rank score of the members with the screening's own design. "
            + "The larger p-value was taken, or 1 where the directions differed, and adjusted by the method of Benjamini and Hochberg. "
            + $"The sets are {collection.Name}, version {collection.Version}, SHA-256 {collection.Sha256}.";
        return Html.Of(
            $"""
            <h2>Sets: {collection.Name}</h2><p class=answer>{job.Summary}</p>{ReportWriter.Warnings(job.Warnings)}
            {await ReportWriter.PictureAsync("sets", () => setPlots.PrepareAsync(job, "sets", null, cancellation)!)}
            {Html.Table(["Set", "Size", "Direction", "p", "q", "Leading members"], rows)}<p>{methods}</p>
            """
        );
    }

    public async Task<Html> OfAsync(Combination job, CancellationToken cancellation)
    {
        var top = await store.ReadAllAsync(job, cancellation).Take(TopRows).ToListAsync(cancellation);
        var fields = CombinedResults.Kind.Fields.Where(field => field.Heading is not null).ToList();
        var rows = top.Select(row =>
            (string[])[row.Feature, $"{row[MetaAnalysis.Studies]}", .. fields.Select(field => Number(field.Number!(row)))]
        );
        var studies = And([.. job.Studies.Select(study => $"{study.Label} (n = {study.Size:N0})")]);
        return Html.Of(
            $"""
            <h2>Across the studies</h2><p class=answer>{job.Summary}</p>{ReportWriter.Warnings(job.Warnings)}
            {await ReportWriter.PictureAsync("forest", () => forest.PrepareAsync(job, "forest", top[0].Feature, cancellation)!)}
            {Html.Table(["Feature", "Studies", .. fields.Select(field => field.Heading!)], rows)}
            <p>The signed p-values of {studies} were matched by {job.Request.By
                ?? "name"}, combined by Stouffer's method with weights of √n, and adjusted by the method of Benjamini and Hochberg.</p>
            """
        );
    }

    private static string Number(double? value) => $"{value:G3}".ToLowerInvariant();
}
