using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Domain.Batches;

/// <summary>Screenings that share their passes over the data. It has the shards, and they have the results.</summary>
internal sealed class Batch : Job, IScreeningWork
{
    public const int MostMembers = 1_000;

    public required BatchRequest Request { get; init; }

    /// <summary>As they were at submission, whichever have been canceled or deleted since.</summary>
    public required IReadOnlyList<BatchMember> Members { get; init; }

    public override string Noun => "batch";

    public override IReadOnlyList<Guid> MemberIds => [.. Members.Select(member => member.Id)];

    IReadOnlyList<Guid> IScreeningWork.ScreeningIds => MemberIds;

    IReadOnlyList<ScreeningRequest> IScreeningWork.Requests => [.. Members.Select(member => Request.For(member.Label))];
}

/// <param name="Label">The class, or the response's name.</param>
internal sealed record BatchMember(Guid Id, Label Label);

[Description("Many screenings of one dataset. Give one of eachClassOf and responses.")]
internal sealed record BatchRequest : IJobRequest
{
    [Description("The dataset. A schedule's batch leaves it out.")]
    public Guid? DatasetId { get; init; }

    [Description("A column of labels. Each is compared with the rest, or with those in 'reference'.")]
    public string? EachClassOf { get; init; }

    [Description("For eachClassOf, the labels that every other is compared with.")]
    [MaxLength(ListLimits.Labels)]
    public IReadOnlyList<Label>? Reference { get; init; }

    [Description("Columns that are each the response of one screening.")]
    [MaxLength(ListLimits.Columns)]
    public IReadOnlyList<string>? Responses { get; init; }

    [Description("What the screenings share, without datasetId and response. The method is rank-trend by default.")]
    public ScreeningRequest? Request { get; init; }

    [Description("Gets a signed POST when the batch ends. Its origin must be in Callbacks__Origins.")]
    public string? CallbackUrl { get; init; }

    [Description("A note of your own.")]
    public string? Label { get; init; }

    /// <summary>The request of one member.</summary>
    public ScreeningRequest For(Label label)
    {
        var shared = Request ?? new ScreeningRequest();
        shared = shared with { DatasetId = DatasetId, Method = shared.Method ?? MethodCatalog.ForBatches };
        return EachClassOf is null
            ? shared with
            {
                Response = label.Text,
            }
            : shared with
            {
                Response = EachClassOf,
                Compare = new CompareRule { Case = [label], Reference = Reference },
            };
    }
}
