using System.ComponentModel;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Domain.Sets;

namespace RobustScreening.Domain.Schedules;

/// <summary>A request that is submitted at set times, on the newest version of a named dataset.</summary>
internal sealed class Schedule
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required string Workspace { get; init; }

    public required ScheduleRequest Settings { get; set; }

    /// <summary>The tick that has yet to fire. Whoever moves it on is the one who fires it.</summary>
    public DateTime? NextRunAt { get; set; }

    public ScheduleRun? LastRun { get; set; }

    /// <summary>The data and the request of the last screening or batch that it submitted.</summary>
    public string? SubmittedFingerprint { get; set; }

    public Guid? SubmittedScreeningId { get; set; }

    public required DateTime CreatedAt { get; init; }
}

internal sealed record ScheduleRequest
{
    [Description("Five fields (minute, hour, day, month, weekday), or six with seconds first.")]
    public required string Cron { get; init; }

    [Description("An IANA name such as Europe/Berlin. By default UTC.")]
    public string? TimeZone { get; init; }

    public required string DatasetName { get; init; }

    [Description("The screening to submit. Give this or 'batch'.")]
    public ScreeningRequest? Request { get; init; }

    public BatchRequest? Batch { get; init; }

    [Description("Sets to test after each of its screenings.")]
    public EnrichmentRequest? Enrichment { get; init; }

    [Description("Deletes all but its last so many screenings or batches that succeeded. By default all are kept.")]
    public int? Keep { get; init; }

    public bool Paused { get; init; }
}

internal enum RunOutcome
{
    Submitted,
    Skipped,
    Failed,
}

[Description("What the last tick, or run by hand, came to.")]
internal sealed record ScheduleRun(DateTime At, RunOutcome Outcome, Guid? ScreeningId, string? Reason, Guid? BatchId = null)
{
    [Description("How its screening or batch stands now; null where there is none, or it was deleted.")]
    public JobStatus? Status { get; init; }

    [Description("The enrichment of its screening, once that has been submitted.")]
    public Guid? EnrichmentId { get; init; }
}
