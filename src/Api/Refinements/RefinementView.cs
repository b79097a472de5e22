using System.ComponentModel;
using RobustScreening.Api.Http;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Refinements;

namespace RobustScreening.Api.Refinements;

[Description("A penalised model of a screening's selected features. The model's fields are null until it has succeeded.")]
internal sealed record RefinementView(
    Guid Id,
    Guid ScreeningId,
    JobStatus Status,
    double Progress,
    RefinementRequest Request,
    [property: Description("The penalty that tuning chose.")] double? Lambda,
    double? Intercept,
    IReadOnlyList<CurvePoint>? InterceptCurve,
    IReadOnlyList<KeptFeature>? Kept,
    [property: Description("With holdExposures, their coefficients.")] IReadOnlyList<HeldExposure>? Exposures,
    IReadOnlyList<PathPoint>? Path,
    HeldOutError? HeldOut,
    IReadOnlyList<Warning> Warnings,
    string? Error,
    string EngineVersion,
    DateTime CreatedAt,
    DateTime? StartedAt,
    DateTime? FinishedAt,
    CallbackView? Callback
)
{
    public static RefinementView Of(Refinement job) =>
        new(
            job.Id,
            job.ScreeningId,
            job.Status,
            job.Progress,
            job.Settings,
            job.Model?.Lambda,
            job.Model?.Intercept,
            job.Model?.InterceptCurve,
            job.Model?.Kept,
            job.Model?.Exposures,
            job.Model?.Path,
            job.HeldOut,
            job.Warnings,
            job.Error,
            job.EngineVersion,
            job.CreatedAt,
            job.StartedAt,
            job.FinishedAt,
            CallbackView.Of(job)
        );
}
