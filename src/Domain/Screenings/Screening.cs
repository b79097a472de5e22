using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Sets;

namespace RobustScreening.Domain.Screenings;

internal sealed record Group(string Label, int Samples);

/// <summary>What a screening's samples and results come to, in the user's words.</summary>
/// <param name="Groups">The reference first.</param>
/// <param name="Annotations">The names of what its results say of each feature.</param>
internal sealed record Overview(
    IReadOnlyList<Group>? Groups,
    int? Subjects,
    int? Events,
    IReadOnlyList<string> Annotations,
    string? Summary = null
)
{
    /// <summary>Null where it is infinite, as well as for the methods that have none.</summary>
    public double? PriorDegrees { get; init; }

    /// <summary>The samples that were summed.</summary>
    public int? Pooled { get; init; }

    public double? Inflation { get; init; }
}

/// <summary>A job that takes screenings through the engine's stages: one by itself, or a batch's.</summary>
internal interface IScreeningWork
{
    IReadOnlyList<Guid> ScreeningIds { get; }

    /// <summary>As they were sent, in the order of <see cref="ScreeningIds"/>.</summary>
    IReadOnlyList<ScreeningRequest> Requests { get; }
}

internal sealed class Screening : RankedJob, IScreeningWork
{
    /// <summary>With every default filled in.</summary>
    public required ScreeningRequest Request { get; set; }

    /// <summary>As it was sent, which alone says which exposures were declared categorical. Null in format 1, which has no effects.</summary>
    public ScreeningRequest? Submitted { get; init; }

    public required string DatasetSha256 { get; init; }

    /// <summary>Final once it has succeeded: scaling may still drop some.</summary>
    public int Samples { get; set; }

    /// <summary>Null in format 1.</summary>
    public Overview? Overview { get; set; }

    /// <summary>The batch whose shards do its work.</summary>
    public Guid? BatchId { get; init; }

    /// <summary>Which of that batch's runs it belongs to.</summary>
    public int? BatchRun { get; init; }

    /// <summary>An enrichment that is still to be submitted.</summary>
    public EnrichmentRequest? FollowUp { get; set; }

    public override string Noun => "screening";

    public override IReadOnlyList<string>? AnnotationNames => Overview?.Annotations;

    IReadOnlyList<Guid> IScreeningWork.ScreeningIds => [Id];

    IReadOnlyList<ScreeningRequest> IScreeningWork.Requests => [Submitted ?? Request];

    public override void Submit(Origin origin, string? callbackUrl, DateTime now)
    {
        base.Submit(origin, callbackUrl, now);
        FollowUp = origin.FollowUp;
    }
}
