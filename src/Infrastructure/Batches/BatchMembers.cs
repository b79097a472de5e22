using RobustScreening.Domain;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Samples;
using RobustScreening.Infrastructure.Screenings;
using static RobustScreening.Infrastructure.Screenings.RequestOptions;

namespace RobustScreening.Infrastructure.Batches;

/// <summary>Which screenings a batch's request comes to on a dataset.</summary>
internal sealed class BatchMembers(RequestPlanner planner)
{
    // Each member keeps a few numbers for every sample while it runs, and the batch's end holds every p-value.
    private const long MostMemberSamples = 100_000_000;
    private const long MostTests = 200_000_000;

    /// <summary>A member that stands for all, until the labels are known.</summary>
    public static BatchMember Pattern(BatchRequest request) =>
        new(default, new Label(request.Responses?[0] ?? ""), request.EachPairOf is null ? null : new Label("other"));

    public static Warning LeftOut(string name, string why) => new("label-left-out", $"{Wording.Quote(name)} was left out. {why}");

    /// <returns>The members, without their IDs; and a warning for each label that cannot be screened.</returns>
    public async Task<(List<BatchMember> Members, List<Warning> LeftOut)> FindAsync(
        Dataset dataset,
        BatchRequest request,
        CancellationToken cancellation
    )
    {
        var reader = await planner.OpenAsync(dataset, [request.For(Pattern(request))], cancellation);
        var labels = request.Responses?.Select(name => new Label(name)).ToList() ?? await LabelsAsync(reader, request, cancellation);
        CheckSize(request.EachPairOf is null ? labels.Count : labels.Count * (labels.Count - 1L) / 2, dataset);
        List<BatchMember> all = request.EachPairOf is null
            ? labels.ConvertAll(label => new BatchMember(default, label))
            : [.. labels.SelectMany((earlier, place) => labels.Skip(place + 1).Select(later => new BatchMember(default, later, earlier)))];
        if (!request.MayLeaveOut)
        {
            return (all, []);
        }

        var faults = new Dictionary<BatchMember, string>();
        foreach (var member in all)
        {
            var asked = await reader.ReadAsync(request.For(member), cancellation);
            try
            {
                MethodCatalog.Start([asked.Question], new FeatureSet(dataset.Features, dataset.Samples)).Fit(0, cancellation);
            }
            catch (ScreeningException fault)
            {
                faults[member] = fault.Message;
            }
        }

        return faults.Count < all.Count
            ? ([.. all.Except(faults.Keys)], [.. faults.Select(fault => LeftOut(fault.Key.Name, fault.Value))])
            : throw Invalid($"No label can be screened. For {Wording.Quote(all[0].Name)}: {faults[all[0]]}");
    }

    private static void CheckSize(long members, Dataset dataset)
    {
        var most = Math.Min(Batch.MostMembers, Math.Min(MostMemberSamples / dataset.Samples, MostTests / dataset.Features));
        Require(
            members <= most,
            $"The batch would have {members:N0} screenings, and on this dataset {most:N0} is the most. Split it, or drop classes with 'where'."
        );
    }

    /// <summary>
    /// The labels that some sample still has once the request's rules have dropped theirs, but for those of the
    /// reference.
    /// </summary>
    private static async Task<List<Label>> LabelsAsync(QuestionReader reader, BatchRequest request, CancellationToken cancellation)
    {
        var (field, name) = request switch
        {
            { EachClassOf: { } classes } => ("eachClassOf", classes),
            { EachPairOf: { } pairs } => ("eachPairOf", pairs),
            _ => ("within", request.Within!),
        };
        var column = await reader.LoadAsync(field, name, cancellation);
        var reference = column.Find("reference", request.Reference ?? []);
        Require(
            column.Distinct.Count > (request.Within is null ? 1 : 0),
            $"'{field}' needs a column with at least two labels, and {Wording.Quote(column.Name)} has {column.Distinct.Count}."
        );

        var shared = request.Request ?? new();
        var everyLabel = request.Within is not null
            ? shared
            : request.For(Pattern(request)) with
            {
                Compare = new CompareRule { Case = [column.LabelOf(column.Distinct[0])] },
            };
        var question = (await reader.ReadAsync(everyLabel, cancellation)).Question;
        var kept = Refusing(() => new SampleChoice(question, OptionRules.Check(question.Options).Needs)).Rows;
        List<double> found =
        [
            .. kept.Select(row => column.Values[row]).Where(value => !double.IsNaN(value)).Distinct().Except(reference).Order(),
        ];
        Require(
            found.Count > (request.EachPairOf is null ? 0 : 1),
            request.Reference is null
                ? $"Too few labels of {Wording.Quote(column.Name)} are left. Check 'where'."
                : "No label is left beside those of 'reference'."
        );
        return (request.EachPairOf is not null && shared.Levels is { } order ? InOrder(found, column, order) : found).ConvertAll(
            column.LabelOf
        );
    }

    private static List<double> InOrder(List<double> found, CodedColumn column, IReadOnlyList<string> levels)
    {
        var listed = column.Find("levels", levels.Select(level => new Label(level)));
        var unlisted = found.Except(listed).Select(value => column.LabelOf(value).Text).ToList();
        Require(unlisted.Count == 0, $"'levels' does not list {Wording.FirstFew(unlisted)}. List every label, or drop those with 'where'.");
        return [.. listed.Intersect(found)];
    }
}
