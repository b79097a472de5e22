using RobustScreening.Api.Http;
using RobustScreening.Api.Jobs;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Jobs;
using RobustScreening.Infrastructure;
using RobustScreening.Infrastructure.Batches;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Api.Batches;

internal sealed class BatchKind(DatasetReader datasets, BatchSubmitter submitter) : IJobKind<Batch, BatchRequest, BatchView>
{
    public static string Summary => "Submit screenings that share their passes over the data";

    public static void Add(IServiceCollection services) =>
        services.AddKind<BatchKind, Batch, ScreeningRounds>().AddScoped<BatchSubmitter>().AddScoped<BatchMembers>();

    public static void Map(RouteGroupBuilder v1) =>
        JobRoutes<BatchKind, Batch, BatchRequest, BatchView>.Map(v1).MapGroup("").ProducesProblems(409).MapBatchResults();

    public static BatchView View(Batch job) => BatchView.Of(job);

    public static string HashOf(BatchRequest request, Guid parentId) => Fingerprints.Of(request);

    public async Task<Batch> SubmitAsync(BatchRequest request, Origin origin, CancellationToken cancellation) =>
        await submitter.SubmitAsync(
            await datasets.FindNamedAsync(origin.Workspace, request.DatasetId, cancellation),
            request,
            origin,
            cancellation
        );
}
