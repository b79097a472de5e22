using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;
using RobustScreening.Api.Access;
using RobustScreening.Api.Http;
using RobustScreening.Api.Jobs;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Api.Screenings;

internal sealed class ScreeningKind(DatasetReader datasets, ScreeningSubmitter submitter)
    : IJobKind<Screening, ScreeningRequest, ScreeningView>
{
    public static string Summary => "Submit a screening";

    public static void Add(IServiceCollection services) => services.AddKind<ScreeningKind, Screening, ScreeningRounds>();

    public static void Map(RouteGroupBuilder v1)
    {
        JobRoutes<ScreeningKind, Screening, ScreeningRequest, ScreeningView>.Map(v1, ListAsync);
        v1.MapPost("/screenings/preview", PreviewAsync)
            .WithTags("Screenings")
            .WithName("previewScreening")
            .WithSummary("The samples and warnings that a request would have, without submitting it")
            .TakesJson<ScreeningRequest>()
            .ProducesProblems(404);
    }

    public static ScreeningView View(Screening job) => ScreeningView.Of(job);

    public static string HashOf(ScreeningRequest request, Guid parentId) => Fingerprints.Of(request);

    public async Task<Screening> SubmitAsync(ScreeningRequest request, Origin origin, CancellationToken cancellation)
    {
        RequestOptions.RequireResponse(request);
        return await submitter.SubmitAsync(
            await datasets.FindNamedAsync(origin.Workspace, request.DatasetId, cancellation),
            request,
            origin,
            cancellation
        );
    }

    private static async Task<Preview> PreviewAsync(
        HttpRequest http,
        Workspace workspace,
        DatasetReader datasets,
        RequestPlanner planner,
        ScreeningDrafts drafts,
        CancellationToken cancellation
    )
    {
        var request = await http.ReadJsonAsync<ScreeningRequest>();
        var dataset = await datasets.FindNamedAsync(workspace.Name, request.DatasetId, cancellation);
        var plan = await planner.PlanAsync(dataset, [request], null, cancellation);
        var draft = (await drafts.CreateAsync(plan, [request], null, cancellation))[0];
        return new Preview(
            draft.Request,
            draft.Samples,
            draft.Overview!.Groups,
            draft.Overview.Subjects,
            draft.Overview.Events,
            draft.Warnings,
            draft.Overview.Pooled
        );
    }

    private static async Task<Page<ScreeningView>> ListAsync(
        [AsParameters] JobFilter filter,
        [FromQuery, Description("false leaves out the screenings of batches, and true keeps only those.")] bool? inBatch,
        [FromQuery, Description("Only the screenings of this batch.")] Guid? batchId,
        [AsParameters] Paging paging,
        Workspace workspace,
        JobStore jobs,
        CancellationToken cancellation
    )
    {
        var screenings = jobs.All<Screening>(workspace.Name)
            .Where(screening => inBatch == null || screening.BatchId != null == inBatch)
            .Where(screening => batchId == null || screening.BatchId == batchId);
        return paging.Cut(await filter.ListAsync(screenings, paging, cancellation), screening => screening.Id, View);
    }
}
