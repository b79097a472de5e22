using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Methods;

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

    IReadOnlyList<ScreeningRequest> IScreeningWork.Requests => [.. Members.Select(member => Request.For(member))];
}

/// <param name="Label">The class, the response's name, or the case of a pair.</param>
/// <param name="Reference">The other label of a pair.</param>
internal sealed record BatchMember(Guid Id, Label Label, Label? Reference = null)
{
    [JsonIgnore]
    public string Name => Reference is { } other ? $"{Label.Text} vs {other.Text}" : Label.Text;
}

[Description("Many screenings of one dataset. Give one of eachClassOf, eachPairOf, within and responses.")]
internal sealed record BatchRequest : IJobRequest
{
    [Description("The dataset. A schedule's batch leaves it out.")]
    public Guid? DatasetId { get; init; }

    [Description("A column of labels. Each is compared with the rest, or with those in 'reference'.")]
    public string? EachClassOf { get; init; }

    [Description("A column of labels. Every two are compared, the later as the case.")]
    public string? EachPairOf { get; init; }

    [Description("A column of labels. The request is run on the samples of each.")]
    public string? Within { get; init; }

    [Description("For eachClassOf, the labels that every other is compared with.")]
    [MaxLength(ListLimits.Labels)]
    public IReadOnlyList<Label>? Reference { get; init; }

    [Description("Columns that are each the response of one screening.")]
    [MaxLength(ListLimits.Columns)]
    public IReadOnlyList<string>? Responses { get; init; }

    [Description("What the screenings share, without datasetId; and without response, but for 'within'.")]
    public ScreeningRequest? Request { get; init; }

    [Description("Gets a signed POST when the batch ends. Its origin must be in Callbacks__Origins.")]
    public string? CallbackUrl { get; init; }

    [Description("A note of your own.")]
    public string? Label { get; init; }

    /// <summary>Whether its members are the labels of a column, any of which may prove too small to screen.</summary>
    [JsonIgnore]
    public bool MayLeaveOut => Within is not null || EachPairOf is not null;

    public ScreeningRequest For(BatchMember member)
    {
        var shared = (Request ?? new ScreeningRequest()) with { DatasetId = DatasetId };
        if (Within is not null)
        {
            return shared with { Where = [.. shared.Where ?? [], new WhereRule { Variable = Within, In = [member.Label] }] };
        }

        shared = shared is { Method: null, Pool: null, Interaction: null } ? shared with { Method = MethodCatalog.ForBatches } : shared;
        if (member.Reference is { } other)
        {
            return shared with
            {
                Response = EachPairOf!,
                Levels = null,
                Compare = new CompareRule { Case = [member.Label], Reference = [other] },
            };
        }

        return EachClassOf is null
            ? shared with
            {
                Response = member.Label.Text,
            }
            : shared with
            {
                Response = EachClassOf,
                Compare = new CompareRule { Case = [member.Label], Reference = Reference },
            };
    }
}
