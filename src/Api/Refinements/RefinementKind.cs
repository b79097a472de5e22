using RobustScreening.Api.Jobs;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Refinements;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Refinements;

namespace RobustScreening.Api.Refinements;

/// <summary>A refinement is a part of its screening, and is deleted with it.</summary>
internal sealed class RefinementKind(JobStore jobs, RefinementSubmitter submitter) : IJobKind<Refinement, RefinementRequest, RefinementView>
{
    public static string Summary => "Fit a model to the selected features";

    public static string ParentColumn => nameof(Refinement.ScreeningId);

    public static void Add(IServiceCollection services) =>
        services.AddKind<RefinementKind, Refinement, RefinementRounds>().AddScoped<RefinementSubmitter>();

    public static void Map(RouteGroupBuilder v1) => JobRoutes<RefinementKind, Refinement, RefinementRequest, RefinementView>.Map(v1);

    public static RefinementView View(Refinement job) => RefinementView.Of(job);

    public async Task<Refinement> SubmitAsync(RefinementRequest request, Origin origin, CancellationToken cancellation) =>
        await submitter.SubmitAsync(
            await jobs.FindSucceededAsync<Screening>(origin.Workspace, origin.ParentId, cancellation),
            request,
            origin,
            cancellation
        );
}
