using RobustScreening.Domain;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Samples;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Screenings;
using static RobustScreening.Infrastructure.Screenings.RequestOptions;

namespace RobustScreening.Infrastructure.Batches;

internal sealed class BatchSubmitter(ScreeningPlanner planner, ScreeningSubmitter screenings, JobQueue queue)
{
    // Each member keeps a few numbers for every sample while it runs, and the batch's end holds every p-value.
    private const long MostMemberSamples = 100_000_000;
    private const long MostTests = 200_000_000;

    /// <summary>Refuses what is wrong with a request whatever its dataset.</summary>
    public static void Check(BatchRequest request)
    {
        Require((request.EachClassOf is null) != (request.Responses is null), "A batch takes one of 'eachClassOf' and 'responses'.");
        Require(
            request.Reference is null || request.EachClassOf is not null,
            "'reference' goes with 'eachClassOf'. For 'responses', put 'compare' in 'request'."
        );
        Require(
            request.Request is null or { DatasetId: null, Response: null },
            "A batch fills in 'request.datasetId' and 'request.response'. Leave them out."
        );
        Require(request.EachClassOf is null || request.Request?.Compare is null, "'eachClassOf' fills in 'request.compare'. Leave it out.");
        Require(request.Request?.CallbackUrl is null, "A batch has one 'callbackUrl', beside 'request'. Move it there.");
        Require(request.Responses is not [], "'responses' is empty. List the columns to screen against.");
        Require(request.Responses?.Distinct().Count() == request.Responses?.Count, "'responses' lists a name twice. List each once.");
        RequestOptions.Check(request.For(new Label(request.Responses?[0] ?? "")));
    }

    public async Task<Batch> SubmitAsync(Dataset dataset, BatchRequest request, Origin origin, CancellationToken cancellation)
    {
        Check(request);
        queue.Check(request);
        var labels = request.Responses?.Select(name => new Label(name)).ToList() ?? await ClassesAsync(dataset, request, cancellation);
        CheckSize(labels.Count, dataset);
        var requests = labels.ConvertAll(request.For);
        var plan = await planner.PlanAsync(dataset, requests, place => $"For {Wording.Quote(labels[place].Text)}", cancellation);

        var id = Guid.CreateVersion7();
        var members = await screenings.CreateAsync(plan, requests, id, cancellation);
        var batch = new Batch
        {
            Id = id,

            DatasetId = dataset.Id,
            Request = request,
            Members = [.. members.Zip(labels, (member, label) => new BatchMember(member.Id, label))],
            Warnings = [.. members.SelectMany(member => member.Warnings).DistinctBy(warning => warning.Code)],
        };
        await screenings.QueueAsync(batch, members, new Submission(request, origin), plan, cancellation);
        return batch;
    }

    private static void CheckSize(int members, Dataset dataset)
    {
        var most = Math.Min(Batch.MostMembers, Math.Min(MostMemberSamples / dataset.Samples, MostTests / dataset.Features));
        Require(
            members <= most,
            $"The batch would have {members:N0} screenings, and on this dataset {most:N0} is the most. Split it, or drop classes with 'where'."
        );
    }

    /// <summary>The labels that some sample still has once the request's rules have dropped theirs, but for those of the reference.</summary>
    private async Task<List<Label>> ClassesAsync(Dataset dataset, BatchRequest request, CancellationToken cancellation)
    {
        var pattern = request.For(default);
        var reader = await planner.OpenAsync(dataset, [pattern], cancellation);
        var column = await reader.LoadAsync("eachClassOf", request.EachClassOf!, cancellation);
        var reference = column.Find("reference", request.Reference ?? []);
        Require(
            column.Distinct.Count > 1,
            $"'eachClassOf' needs a column with at least two labels, and {Wording.Quote(column.Name)} has {column.Distinct.Count}."
        );

        var anyClass = pattern with { Compare = new CompareRule { Case = [column.LabelOf(column.Distinct[0])] } };
        var question = (await reader.ReadAsync(anyClass, cancellation)).Question;
        var kept = Refusing(() => new SampleChoice(question, OptionRules.Check(question.Options).Needs)).Rows;
        List<Label> classes = [.. kept.Select(row => column.Values[row]).Distinct().Except(reference).Order().Select(column.LabelOf)];
        Require(classes.Count > 0, "No label is left beside those of 'reference'.");
        return classes;
    }
}
