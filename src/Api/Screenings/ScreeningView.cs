using System.ComponentModel;
using RobustScreening.Api.Http;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;

namespace RobustScreening.Api.Screenings;

internal sealed record ScreeningView(
    Guid Id,
    JobStatus Status,
    [property: Description("From 0 to 1.")] double Progress,
    ScreeningRequest Request,
    [property: Description("Those kept. Like features, it is final once it has succeeded.")] int Samples,
    [property: Description("Those screened, scored or not.")] int Features,
    [property: Description("Null until it has succeeded.")] int? Selected,
    [property: Description("The answer in a sentence; null until it has succeeded.")] string? Summary,
    [property: Description("Where the response is groups: each with its samples, the reference first.")] IReadOnlyList<Group>? Groups,
    int? Subjects,
    int? Events,
    IReadOnlyList<Warning> Warnings,
    string? Error,
    Guid? ScheduleId,
    Guid? BatchId,
    CallbackView? Callback,
    string DatasetSha256,
    string EngineVersion,
    DateTime CreatedAt,
    DateTime? StartedAt,
    DateTime? FinishedAt,
    [property: Description("For moderated, the degrees of freedom that each feature borrows; null where they are infinite.")]
        double? PriorDegrees,
    [property: Description("With pool, the samples that were summed. 'samples' then counts the pools.")] int? Pooled,
    [property: Description("The median of the χ² values that match the p-values, over that of noise.")] double? Inflation
)
{
    public static ScreeningView Of(Screening screening) =>
        new(
            screening.Id,
            screening.Status,
            screening.Progress,
            screening.Request,
            screening.Samples,
            screening.Features,
            screening.Selected,
            screening.Overview?.Summary,
            screening.Overview?.Groups,
            screening.Overview?.Subjects,
            screening.Overview?.Events,
            screening.Warnings,
            screening.Error,
            screening.ScheduleId,
            screening.BatchId,
            CallbackView.Of(screening),
            screening.DatasetSha256,
            screening.EngineVersion,
            screening.CreatedAt,
            screening.StartedAt,
            screening.FinishedAt,
            screening.Overview?.PriorDegrees,
            screening.Overview?.Pooled,
            screening.Overview?.Inflation
        );
}

internal sealed record Preview(
    ScreeningRequest Request,
    int Samples,
    IReadOnlyList<Group>? Groups,
    int? Subjects,
    int? Events,
    IReadOnlyList<Warning> Warnings,
    int? Pooled
);
