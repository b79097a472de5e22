using RobustScreening.Domain.Jobs;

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
);

internal sealed class Screening : Job
{
    /// <summary>With every default filled in.</summary>
    public required ScreeningRequest Request { get; set; }

    /// <summary>As it was sent, which alone says which exposures were declared categorical. Null in format 1, which has no effects.</summary>
    public ScreeningRequest? Asked { get; init; }

    public required string DatasetSha256 { get; init; }

    /// <summary>Final once it has succeeded, as is <see cref="Features"/>: scaling and filters may still drop some.</summary>
    public int Samples { get; set; }

    public int Features { get; set; }

    public int? Selected { get; set; }

    /// <summary>Null in format 1.</summary>
    public Overview? Overview { get; set; }

    public long StoredBytes { get; set; }

    /// <summary>The batch whose shards do its work.</summary>
    public Guid? BatchId { get; init; }

    /// <summary>Which of that batch's runs it belongs to.</summary>
    public int? BatchRun { get; init; }
}
