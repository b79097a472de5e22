using System.ComponentModel;
using RobustScreening.Domain.Jobs;

namespace RobustScreening.Domain.Sets;

/// <summary>A test of a collection's sets on a screening.</summary>
internal sealed class Enrichment : RankedJob
{
    public required Guid ScreeningId { get; init; }

    public required Guid SetsId { get; init; }

    /// <summary>With every default filled in.</summary>
    public required EnrichmentRequest Request { get; init; }

    public required NameMatches Matches { get; init; }

    public string? Summary { get; set; }

    public override string Noun => "enrichment";

    public override IReadOnlyList<Guid> InputIds => [ScreeningId];

    public override IReadOnlyList<string>? AnnotationNames => null;
}

[Description("How many names the sets and the screening's scored features have in common.")]
internal sealed record NameMatches(int Members, int MatchedMembers, int Features, int MatchedFeatures);

/// <summary>How a feature's name and a member's may differ.</summary>
internal enum NameRule
{
    LetterCase,
    Versions,
    Several,
}

internal sealed record EnrichmentRequest : IJobRequest
{
    [Description("The collection, from POST /v1/sets.")]
    public required Guid SetsId { get; init; }

    [Description("The annotation that holds what the sets list, such as symbol. By default the features' names.")]
    public string? By { get; init; }

    [Description("How names may differ: in letter-case; in versions, as ENSG00000000003.15 has; or by several in one cell.")]
    public IReadOnlyList<NameRule>? Match { get; init; }

    [Description("The fewest scored members of a tested set. By default 10.")]
    public int? MinSize { get; init; }

    [Description("The most. By default 500.")]
    public int? MaxSize { get; init; }

    [Description("Selects the sets whose q-value is at most this. By default 0.05.")]
    public double? Fdr { get; init; }

    [Description("Gets a signed POST when the job ends. Its origin must be in Callbacks__Origins.")]
    public string? CallbackUrl { get; init; }

    [Description("A note of your own.")]
    public string? Label { get; init; }
}
