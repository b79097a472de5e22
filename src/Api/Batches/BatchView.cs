using System.ComponentModel;
using RobustScreening.Api.Http;
using RobustScreening.Domain;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;

namespace RobustScreening.Api.Batches;

[Description("A screening of a batch, which has every route of one.")]
internal sealed record MemberView(Guid Id, string Label);

internal sealed record BatchPreview(
    [property: Description("Each one's label and samples.")] IReadOnlyList<Group> Screenings,
    IReadOnlyList<Warning> Warnings
);

internal sealed record BatchView(
    Guid Id,
    JobStatus Status,
    [property: Description("From 0 to 1.")] double Progress,
    BatchRequest Request,
    IReadOnlyList<MemberView> Screenings,
    [property: Description("One of each kind that its screenings have.")] IReadOnlyList<Warning> Warnings,
    string? Error,
    Guid? ScheduleId,
    CallbackView? Callback,
    string EngineVersion,
    DateTime CreatedAt,
    DateTime? StartedAt,
    DateTime? FinishedAt
)
{
    public static BatchView Of(Batch batch) =>
        new(
            batch.Id,
            batch.Status,
            batch.Progress,
            batch.Request,
            [.. batch.Members.Select(member => new MemberView(member.Id, member.Name))],
            batch.Warnings,
            batch.Error,
            batch.ScheduleId,
            CallbackView.Of(batch),
            batch.EngineVersion,
            batch.CreatedAt,
            batch.StartedAt,
            batch.FinishedAt
        );
}
