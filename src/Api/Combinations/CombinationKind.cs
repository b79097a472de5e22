using System.ComponentModel;
using RobustScreening.Api.Http;
using RobustScreening.Api.Jobs;
using RobustScreening.Api.Plots;
using RobustScreening.Api.Reports;
using RobustScreening.Api.Screenings;
using RobustScreening.Domain;
using RobustScreening.Domain.Combinations;
using RobustScreening.Domain.Jobs;
using RobustScreening.Infrastructure.Combinations;

namespace RobustScreening.Api.Combinations;

internal sealed record CombinationView(
    Guid Id,
    JobStatus Status,
    double Progress,
    CombinationRequest Request,
    IReadOnlyList<CombinedStudy> Studies,
    [property: Description("Those that two or more studies scored; 0 until it has succeeded.")] int Features,
    int? Selected,
    [property: Description("The answer in a sentence; null until it has succeeded.")] string? Summary,
    IReadOnlyList<Warning> Warnings,
    string? Error,
    CallbackView? Callback,
    string EngineVersion,
    DateTime CreatedAt,
    DateTime? StartedAt,
    DateTime? FinishedAt
);

internal sealed class CombinationKind(CombinationSubmitter submitter) : IJobKind<Combination, CombinationRequest, CombinationView>
{
    public static string Summary => "Combine the evidence of several screenings";

    public static void Add(IServiceCollection services) =>
        services.AddKind<CombinationKind, Combination, CombinationRounds>().AddScoped<CombinationSubmitter>();

    public static void Map(RouteGroupBuilder v1)
    {
        var one = JobRoutes<CombinationKind, Combination, CombinationRequest, CombinationView>.Map(v1).MapGroup("").ProducesProblems(409);
        one.MapRankedResults<Combination, CombinedResultView>("Combination");
        one.MapPlotsOf<Combination, ForestPlot>("Combination");
        one.MapReportOf<Combination>("Combination", (writer, job, cancellation) => writer.OfAsync(job, cancellation));
    }

    public static CombinationView View(Combination job) =>
        new(
            job.Id,
            job.Status,
            job.Progress,
            job.Request,
            job.Studies,
            job.Features,
            job.Selected,
            job.Summary,
            job.Warnings,
            job.Error,
            CallbackView.Of(job),
            job.EngineVersion,
            job.CreatedAt,
            job.StartedAt,
            job.FinishedAt
        );

    public Task<Combination> SubmitAsync(CombinationRequest request, Origin origin, CancellationToken cancellation) =>
        submitter.SubmitAsync(request, origin, cancellation);
}
