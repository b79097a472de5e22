using RobustScreening.Domain;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Screenings;
using static RobustScreening.Infrastructure.Screenings.RequestOptions;

namespace RobustScreening.Infrastructure.Batches;

internal sealed class BatchSubmitter(
    BatchMembers members,
    RequestPlanner planner,
    ScreeningDrafts drafts,
    ScreeningSubmitter screenings,
    JobQueue queue
)
{
    /// <summary>Refuses what is wrong with a request whatever its dataset.</summary>
    public static void Check(BatchRequest request)
    {
        object?[] kinds = [request.EachClassOf, request.EachPairOf, request.Within, request.Responses];
        Require(kinds.Count(kind => kind is not null) == 1, "A batch takes one of 'eachClassOf', 'eachPairOf', 'within' and 'responses'.");
        Require(
            request.Reference is null || request.EachClassOf is not null,
            "'reference' goes with 'eachClassOf'. For 'responses' or 'within', put 'compare' in 'request'."
        );
        Require(
            request.Request?.DatasetId is null && (request.Request?.Response is null || request.Within is not null),
            "A batch fills in 'request.datasetId' and 'request.response'. Leave them out."
        );
        Require(request.Within is null || request.Request?.Response is not null, "'within' needs 'request.response'.");
        Require(
            request.Within is null || request.Within != request.Request?.Response,
            "'within' and 'request.response' are the same column. To compare its labels, use 'eachPairOf' or 'eachClassOf'."
        );
        Require(request.EachClassOf is null || request.Request?.Compare is null, "'eachClassOf' fills in 'request.compare'. Leave it out.");
        Require(request.EachPairOf is null || request.Request?.Compare is null, "'eachPairOf' fills in 'request.compare'. Leave it out.");
        Require(request.Request?.CallbackUrl is null, "A batch has one 'callbackUrl', beside 'request'. Move it there.");
        Require(request.Responses is not [], "'responses' is empty. List the columns to screen against.");
        Require(request.Responses?.Distinct().Count() == request.Responses?.Count, "'responses' lists a name twice. List each once.");
        RequestOptions.Check(request.For(BatchMembers.Pattern(request)));
    }

    public async Task<Batch> SubmitAsync(Dataset dataset, BatchRequest request, Origin origin, CancellationToken cancellation)
    {
        await screenings.ReadAheadAsync(dataset, cancellation);
        var (batch, made, plan) = await DraftAsync(dataset, request, cancellation);
        await screenings.QueueAsync(batch, made, new Submission(request, origin), plan, cancellation);
        return batch;
    }

    /// <summary>The batch and its screenings, checked but not stored.</summary>
    public async Task<(Batch Batch, List<Screening> Screenings, ScreeningPlan Plan)> DraftAsync(
        Dataset dataset,
        BatchRequest request,
        CancellationToken cancellation
    )
    {
        Check(request);
        queue.Check(request);
        var (wanted, leftOut) = await members.FindAsync(dataset, request, cancellation);
        var requests = wanted.ConvertAll(request.For);
        var plan = await planner.PlanAsync(dataset, requests, place => $"For {Wording.Quote(wanted[place].Name)}", cancellation);
        var id = Guid.CreateVersion7();
        var made = await drafts.CreateAsync(plan, requests, id, cancellation);
        var batch = new Batch
        {
            Id = id,
            DatasetId = dataset.Id,
            Request = request,
            Members = [.. wanted.Zip(made, (member, screening) => member with { Id = screening.Id })],
            Warnings = [.. leftOut, .. made.SelectMany(member => member.Warnings).DistinctBy(warning => warning.Code)],
        };
        return (batch, made, plan);
    }
}
