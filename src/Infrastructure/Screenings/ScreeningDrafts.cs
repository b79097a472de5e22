using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Quality;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>Makes screenings of a plan. Whatever can be refused without a pass over the data is refused here.</summary>
internal sealed class ScreeningDrafts(DatasetContent datasets, Limits limits)
{
    // A design that takes longer to fit is left to the workers, who fail the job with the same words.
    private const double MostSecondsToFit = 0.25;

    public async Task<List<Screening>> CreateAsync(
        ScreeningPlan plan,
        IReadOnlyList<ScreeningRequest> requests,
        Guid? batchId,
        CancellationToken cancellation
    )
    {
        var dataset = plan.Dataset;
        limits.CheckWork(plan.Seconds, plan.Runs[0].Method.AdviceOnWork);
        var profile = await datasets.ProfileAsync(dataset, cancellation);
        await RefuseNegativesAsync(plan, profile, cancellation);
        var fitsNow = plan.Runs.Sum(run => run.SecondsToFit) <= MostSecondsToFit;
        var ids = await datasets.SampleIdsAsync(dataset, cancellation);
        var suspects = await new DataWarnings(datasets).SuspectsAsync(dataset, cancellation);

        var open = await datasets.SourcesAsync(dataset, cancellation);
        var scales = plan.Runs.Select(run => ValueScale.Of(run, run.Through(open))).ToList();
        Screening Create(PlannedScreening planned, ScreeningRequest asked)
        {
            var run = plan.Runs[planned.Run];
            var request = planned.Resolved.WithDefaults(run) with { DatasetId = dataset.Id };
            SurvivalChecks.RefuseReversedFlag(planned.Resolved);

            // A design that awaits a pass over the data is fitted to stand-ins, and one such fit finds what is wrong with it.
            var fit =
                fitsNow && (!run.AwaitsDesign || planned.Outcome == 0)
                    ? RequestOptions.Refusing(() => run.Fit(planned.Outcome, cancellation))
                    : null;
            List<Warning> advice = [.. SmallStudyAdvice.Of(run, planned.Outcome, request, suspects, scales[planned.Run])];

            // The advice for a small study has the scaling in it already.
            var unscaled = advice.Exists(warning => warning.Suggestion?["normalize"] is not null) ? null : profile;
            return new Screening
            {
                DatasetId = dataset.Id,
                DatasetSha256 = dataset.Sha256,
                Request = request,
                Submitted = asked,
                Samples = run.Cohort.Samples,
                Features = plan.FeaturesOf(planned),
                Overview = plan.OverviewOf(planned),
                Warnings =
                [
                    .. PlanWarnings.Of(run, planned.Resolved, plan.FeaturesOf(planned), ids),
                    .. fit is null || run.AwaitsDesign ? [] : PlanWarnings.OfFit(run, fit),
                    .. fit is null || run.AwaitsDesign ? [] : ExposureWarnings.OfFit(run, run.Outcomes[planned.Outcome], request),
                    .. ExposureWarnings.OfCodes(run, request),
                    .. SurvivalChecks.OfLostTimes(run, planned.Resolved, suspects),
                    .. DataWarnings.Of(run, run.Outcomes[planned.Outcome], request, suspects, unscaled),
                    .. ModelWords.Warnings(run, fit?.Model, planned.Resolved, plan.NamesOf(planned, ids)),
                    .. advice,
                ],

                BatchId = batchId,
                BatchRun = batchId is null ? null : planned.Run,
            };
        }

        return [.. plan.Screenings.Zip(requests, Create)];
    }

    // The profile knows the first few features with a negative value. Any others are met by the pass, and fail the job.
    private async Task RefuseNegativesAsync(ScreeningPlan plan, DatasetProfile? profile, CancellationToken cancellation)
    {
        var run = plan.Runs[0];
        if (Scaling.NeedsCounts(run.Options) is null || profile is null)
        {
            return;
        }

        using var source = run.Through(await datasets.SourcesAsync(plan.Dataset, cancellation))();
        int[] suspects = [.. profile.Negatives.Except(run.Features.LeftOut)];
        RequestOptions.Refusing(() => run.CreateChunk(1, 1).ForEach(source, suspects, () => { }, cancellation));
    }
}
