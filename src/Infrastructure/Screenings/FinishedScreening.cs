using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>What is known of a screening once its ranking has gone by.</summary>
/// <param name="OfQuality">From <see cref="QualityWarnings"/>.</param>
internal sealed record FinishedScreening(PlannedScreening Planned, ResultTally Tally, long Bytes, double? Inflation, Warning?[] OfQuality)
{
    /// <summary>Gives the screening its counts, its summary and its last warnings.</summary>
    public void Describe(Screening screening, ScreeningPlan plan, string[]? sampleIds, CancellationToken cancellation)
    {
        var (planned, tally, bytes, inflation, ofQuality) = this;
        var run = plan.Runs[planned.Run];
        var fit = run.Fit(planned.Outcome, cancellation);
        var model = fit.Model;
        var names = plan.NamesOf(planned, sampleIds);
        var overview = plan.OverviewOf(planned) with
        {
            Inflation = inflation,
            PriorDegrees = model?.PriorDegrees is < double.PositiveInfinity and var degrees ? degrees : null,
        };

        // Defaults follow the count of samples, which dropping the empty ones may have changed.
        if (screening.Submitted is not null)
        {
            screening.Request = planned.Resolved.WithDefaults(run) with { DatasetId = screening.DatasetId };
        }

        screening.StoredBytes = bytes;
        screening.Samples = run.Cohort.Samples;
        screening.Features = tally.Features;
        screening.Selected = tally.Selected;
        var answer = Summaries.Of(screening.Request, overview, tally, run.Outcomes[planned.Outcome].IsUnordered, fit);
        screening.Overview = overview with { Summary = answer + ModelWords.Of(run, model, overview, names) };
        screening.Warnings =
        [
            .. screening.Warnings,
            .. PlanWarnings.OfFit(run, fit).Where(warning => !screening.Warnings.Any(known => known.Code == warning.Code)),
            .. PlanWarnings.Dropped(run.Choice, DropReason.ZeroTotal, run.Features.Samples, names),
            .. ScalingWarnings.OfMeasures(run, run.Outcomes[planned.Outcome], screening.Request),
            .. ofQuality.OfType<Warning>(),
            .. run.AwaitsDesign ? ExposureWarnings.OfFit(run, run.Outcomes[planned.Outcome], screening.Request) : [],
            .. tally.Warnings(),
        ];
    }
}
