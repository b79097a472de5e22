using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;
using RobustScreening.Api.Access;
using RobustScreening.Api.Batches;
using RobustScreening.Api.Http;
using RobustScreening.Domain;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;

namespace RobustScreening.Api.Plots;

/// <summary>The plots of a kind of job.</summary>
internal interface IJobPlots<TJob>
{
    static abstract string Kinds { get; }

    /// <param name="name">Of the set or the feature, for the plots that show one.</param>
    /// <returns>Null for an unknown kind.</returns>
    Task<Action<Figure>>? PrepareAsync(TJob job, string kind, string? name, CancellationToken cancellation);
}

internal static class PlotRoutes
{
    private static readonly (string Name, string ContentType)[] Formats = [("Svg", "image/svg+xml"), ("Png", "image/png")];

    public static void MapPlots(this RouteGroupBuilder v1)
    {
        var ofScreening = v1.MapGroup("/screenings/{id:guid}/plots").WithTags("Plots").ProducesProblems(404, 409);
        var ofBatch = v1.MapGroup("/batches/{id:guid}/plots").WithTags("Plots").ProducesProblems(404, 409);
        var ofDataset = v1.MapGroup("/datasets/{id:guid}/plots").WithTags("Plots").ProducesProblems(404, 409, 422);
        foreach (var (format, contentType) in Formats)
        {
            var extension = format.ToLowerInvariant();
            ofDataset
                .MapGet($"/{{kind}}.{extension}", Dataset(contentType))
                .Produces<Stream>(StatusCodes.Status200OK, contentType)
                .WithName($"plotDataset{format}")
                .WithSummary($"A plot of a dataset's samples, as {format.ToUpperInvariant()}");
            ofScreening
                .MapGet($"/{{kind}}.{extension}", Screening(contentType))
                .Produces<Stream>(StatusCodes.Status200OK, contentType)
                .WithName($"plot{format}")
                .WithSummary($"A plot as {format.ToUpperInvariant()}");
            ofBatch
                .MapGet($"/markers.{extension}", Markers(contentType))
                .Produces<Stream>(StatusCodes.Status200OK, contentType)
                .WithName($"plotMarkers{format}")
                .WithSummary($"The top features of all a batch's screenings, as {format.ToUpperInvariant()}");
        }
    }

    /// <param name="name">What tells its routes' names from those of other kinds.</param>
    public static void MapPlotsOf<TJob, TPlots>(this RouteGroupBuilder job, string name)
        where TJob : Job
        where TPlots : IJobPlots<TJob>
    {
        foreach (var (format, contentType) in Formats)
        {
            job.MapGet($"/plots/{{kind}}.{format.ToLowerInvariant()}", OfJob<TJob, TPlots>(contentType))
                .Produces<Stream>(StatusCodes.Status200OK, contentType)
                .WithName($"plot{name}{format}")
                .WithSummary($"The plot {TPlots.Kinds}, as {format.ToUpperInvariant()}");
        }
    }

    private static Delegate OfJob<TJob, TPlots>(string contentType)
        where TJob : Job
        where TPlots : IJobPlots<TJob> =>
        async (
            Guid id,
            string kind,
            [FromQuery, Description("For members, the set's name.")] string? set,
            [FromQuery, Description("For forest, the feature's name.")] string? feature,
            [AsParameters] PlotOptions options,
            HttpResponse response,
            Workspace workspace,
            JobStore jobs,
            CancellationToken cancellation
        ) =>
        {
            var job = await jobs.FindSucceededAsync<TJob>(workspace.Name, id, cancellation);
            var drawing = response
                .HttpContext.RequestServices.GetRequiredService<TPlots>()
                .PrepareAsync(job, kind, set ?? feature, cancellation);
            return Send(
                await (
                    drawing
                    ?? throw new RefusalException(
                        RefusalKind.NotFound,
                        "not-found",
                        $"There is no plot {Wording.Quote(kind)}. Ask for {TPlots.Kinds}."
                    )
                ),
                options,
                contentType,
                response
            );
        };

    private static Delegate Screening(string contentType) =>
        async (
            Guid id,
            [Description(ScreeningPlots.Kinds)] string kind,
            [FromQuery, Description("A result's index, for groups, survival, scatter and surface.")] int? feature,
            [AsParameters] PlotOptions options,
            HttpResponse response,
            Workspace workspace,
            JobStore jobs,
            ScreeningPlots plots,
            CancellationToken cancellation
        ) =>
            Send(
                await plots.PrepareAsync(
                    await jobs.FindSucceededAsync<Screening>(workspace.Name, id, cancellation),
                    kind,
                    feature,
                    cancellation
                ),
                options,
                contentType,
                response
            );

    private static Delegate Dataset(string contentType) =>
        async (
            Guid id,
            [Description(DatasetPlots.Kinds)] string kind,
            [FromQuery, Description("A variable by which to colour the samples.")] string? color,
            [AsParameters] PlotOptions options,
            HttpResponse response,
            Workspace workspace,
            DatasetReader datasets,
            DatasetPlots plots,
            CancellationToken cancellation
        ) =>
            Send(
                await plots.PrepareAsync(await datasets.FindAsync(workspace.Name, id, cancellation), kind, color, cancellation),
                options,
                contentType,
                response
            );

    private static Delegate Markers(string contentType) =>
        async (
            Guid id,
            [AsParameters] PlotOptions options,
            HttpResponse response,
            Workspace workspace,
            JobStore jobs,
            MarkerPlot plot,
            CancellationToken cancellation
        ) =>
            Send(
                await plot.PrepareAsync(
                    (await jobs.FindAsync<Batch>(workspace.Name, id, cancellation)).Request,
                    await BatchResults.MembersToShowAsync(id, workspace, jobs, cancellation),
                    cancellation
                ),
                options,
                contentType,
                response
            );

    private static IResult Send(Action<Figure> draw, PlotOptions options, string contentType, HttpResponse response)
    {
        var bytes = Figure.Render(draw, options.Checked(), contentType == Formats[0].ContentType);
        response.Headers.ContentSecurityPolicy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
        return Results.Bytes(bytes, contentType);
    }
}
