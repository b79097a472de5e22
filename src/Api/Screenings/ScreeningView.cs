using System.ComponentModel;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;

namespace RobustScreening.Api.Screenings;

internal sealed record ScreeningView(
    Guid Id,
    JobStatus Status,
    [property: Description("From 0 to 1.")] double Progress,
    ScreeningRequest Request,
    [property: Description("Those with a response and every exposure.")] int Samples,
    [property: Description("Those screened, scored or not.")] int Features,
    [property: Description("Null until it has succeeded.")] int? Selected,
    IReadOnlyList<Warning> Warnings,
    string? Error,
    Guid? ScheduleId,
    string DatasetSha256,
    string EngineVersion,
    DateTime CreatedAt,
    DateTime? StartedAt,
    DateTime? FinishedAt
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
            screening.Warnings,
            screening.Error,
            screening.ScheduleId,
            screening.DatasetSha256,
            screening.EngineVersion,
            screening.CreatedAt,
            screening.StartedAt,
            screening.FinishedAt
        );
}
