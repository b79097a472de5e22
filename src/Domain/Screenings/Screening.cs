using RobustScreening.Domain.Jobs;

namespace RobustScreening.Domain.Screenings;

internal sealed class Screening : Job
{
    /// <summary>With every default filled in.</summary>
    public required ScreeningRequest Request { get; init; }

    public required string DatasetSha256 { get; init; }

    public int Samples { get; init; }

    public int Features { get; init; }

    public int? Selected { get; set; }

    public long StoredBytes { get; set; }

    public Guid? ScheduleId { get; init; }

    public string? IdempotencyKey { get; init; }

    /// <summary>Of the request as it was sent, to tell a retry from another request under the same key.</summary>
    public string? RequestHash { get; init; }
}
