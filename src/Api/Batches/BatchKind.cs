using RobustScreening.Api.Access;
using RobustScreening.Api.Http;
using RobustScreening.Api.Jobs;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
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

    public static void Map(RouteGroupBuilder v1)
    {
        JobRoutes<BatchKind, Batch, BatchRequest, BatchView>.Map(v1).MapGroup("").ProducesProblems(409).MapBatchResults();
        v1.MapPost("/batches/preview", PreviewAsync)
            .WithTags("Batches")
            .WithName("previewBatch")
            .WithSummary("The screenings and warnings that a request would have, without submitting it")
            .TakesJson<BatchRequest>()
            .ProducesProblems(404);
    }

    public static BatchView View(Batch job) => BatchView.Of(job);

    public static string HashOf(BatchRequest request, Guid parentId) => Fingerprints.Of(request);

    public async Task<Batch> SubmitAsync(BatchRequest request, Origin origin, CancellationToken cancellation) =>
        await submitter.SubmitAsync(
            await datasets.FindNamedAsync(origin.Workspace, request.DatasetId, cancellation),
            request,
            origin,
            cancellation
        );

    private static async Task<BatchPreview> PreviewAsync(
        HttpRequest http,
        Workspace workspace,
        DatasetReader datasets,
        BatchSubmitter submitter,
        CancellationToken cancellation
    )
    {
        var request = await http.ReadJsonAsync<BatchRequest>();
        var dataset = await datasets.FindNamedAsync(workspace.Name, request.DatasetId, cancellation);
        var (batch, screenings, _) = await submitter.DraftAsync(dataset, request, cancellation);
        return new BatchPreview(
            [.. batch.Members.Zip(screenings, (member, screening) => new Group(member.Name, screening.Samples))],
            batch.Warnings
        );
    }
}
