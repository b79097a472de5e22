using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using RobustScreening.Domain.Jobs;

namespace RobustScreening.Domain.Combinations;

/// <summary>The evidence of several screenings, added up feature by feature.</summary>
internal sealed class Combination : RankedJob
{
    public const int MostStudies = 200;

    /// <summary>With every default filled in.</summary>
    public required CombinationRequest Request { get; init; }

    public required IReadOnlyList<CombinedStudy> Studies { get; init; }

    public string? Summary { get; set; }

    public override string Noun => "combination";

    public override IReadOnlyList<Guid> InputIds => [.. Studies.Select(study => study.ScreeningId)];

    public override IReadOnlyList<string>? AnnotationNames => null;
}

internal sealed record CombinedStudy(
    Guid ScreeningId,
    string Label,
    [property: Description("Its subjects, or else its samples.")] int Size
);

[Description("Give one of screenings and batchId.")]
internal sealed record CombinationRequest : IJobRequest
{
    [Description("Screenings by rank-trend or moderated, of any datasets.")]
    [MaxLength(Combination.MostStudies)]
    public IReadOnlyList<Guid>? Screenings { get; init; }

    [Description("A batch 'within' a variable of cohorts.")]
    public Guid? BatchId { get; init; }

    [Description("The annotation by which features are matched. By default their names.")]
    public string? By { get; init; }

    [Description("Selects the features whose q-value is at most this. By default 0.05.")]
    public double? Fdr { get; init; }

    [Description("Gets a signed POST when the job ends. Its origin must be in Callbacks__Origins.")]
    public string? CallbackUrl { get; init; }

    [Description("A note of your own.")]
    public string? Label { get; init; }
}
