using System.ComponentModel;
using RobustScreening.Api.Http;
using RobustScreening.Api.Jobs;
using RobustScreening.Api.Plots;
using RobustScreening.Api.Reports;
using RobustScreening.Api.Screenings;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Domain.Sets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Sets;

namespace RobustScreening.Api.Sets;

internal sealed record EnrichmentView(
    Guid Id,
    Guid ScreeningId,
    JobStatus Status,
    double Progress,
    EnrichmentRequest Request,
    [property: Description("Those that are tested.")] int Sets,
    int? Selected,
    [property: Description("The answer in a sentence; null until it has succeeded.")] string? Summary,
    NameMatches Matches,
    IReadOnlyList<Warning> Warnings,
    string? Error,
    Guid? ScheduleId,
    CallbackView? Callback,
    string EngineVersion,
    DateTime CreatedAt,
    DateTime? StartedAt,
    DateTime? FinishedAt
);

internal sealed class EnrichmentKind(JobStore jobs, EnrichmentSubmitter submitter) : IJobKind<Enrichment, EnrichmentRequest, EnrichmentView>
{
    public static string Summary => "Test which sets of features moved";

    public static string ParentColumn => nameof(Enrichment.ScreeningId);

    public static void Add(IServiceCollection services) =>
        services.AddKind<EnrichmentKind, Enrichment, EnrichmentRounds>().AddScoped<EnrichmentSubmitter>().AddScoped<EnrichmentPlanner>();

    public static void Map(RouteGroupBuilder v1)
    {
        var one = JobRoutes<EnrichmentKind, Enrichment, EnrichmentRequest, EnrichmentView>.Map(v1).MapGroup("").ProducesProblems(409);
        one.MapRankedResults<Enrichment, SetResultView>("Enrichment");
        one.MapPlotsOf<Enrichment, SetPlots>("Enrichment");
        one.MapReportOf<Enrichment>("Enrichment", (writer, job, cancellation) => writer.OfAsync(job, cancellation));
    }

    public static EnrichmentView View(Enrichment job) =>
        new(
            job.Id,
            job.ScreeningId,
            job.Status,
            job.Progress,
            job.Request,
            job.Features,
            job.Selected,
            job.Summary,
            job.Matches,
            job.Warnings,
            job.Error,
            job.ScheduleId,
            CallbackView.Of(job),
            job.EngineVersion,
            job.CreatedAt,
            job.StartedAt,
            job.FinishedAt
        );

    public async Task<Enrichment> SubmitAsync(EnrichmentRequest request, Origin origin, CancellationToken cancellation) =>
        await submitter.SubmitAsync(
            await jobs.FindSucceededAsync<Screening>(origin.Workspace, origin.ParentId, cancellation),
            request,
            origin,
            cancellation
        );
}
