using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Refinements;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Models;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Stages;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Screenings;
using static RobustScreening.Infrastructure.Screenings.RequestOptions;

namespace RobustScreening.Infrastructure.Refinements;

internal sealed class RefinementSubmitter(ScreeningPlanner planner, Limits limits, JobQueue queue)
{
    private const int MostColumns = 2_000;
    private const int MostSplits = 1_000;
    private const int FewestSamples = 10;
    private const int FewestSubjects = 5;

    // The time for one cell of the design along a whole path, roughly.
    private const double SecondsPerCell = 2e-6;

    public async Task<Refinement> SubmitAsync(Screening screening, RefinementRequest request, Origin origin, CancellationToken cancellation)
    {
        var run = (await planner.PlanAsync(screening, cancellation)).Runs[0];
        Require(
            run.Options.Interaction is null,
            "The screening tested an interaction, and no model here has one. Refine a screening of the response alone."
        );
        var isForward = request.Model == RefinementModel.Forward;
        var filled = isForward ? CheckForward(request, run) : CheckPenalised(request, screening, run);
        var seconds = isForward
            ? filled.Steps!.Value * Pipeline.Seconds(Refusing(() => ForwardRun(run)))
            : SecondsToFit(filled, screening, run);
        limits.CheckWork(seconds, "Ask for fewer 'splits' or 'steps', or screen again with 'topVariance'.");

        var refinement = new Refinement
        {
            DatasetId = screening.DatasetId,
            ScreeningId = screening.Id,

            Settings = filled,
            Warnings = [.. Warnings(filled, run)],
        };
        byte[][] inputs = [.. Enumerable.Range(0, (filled.Evaluate?.Splits ?? 0) + 1).Select(BitConverter.GetBytes)];
        await queue.SubmitAsync(refinement, [], new Submission(request, origin), new Round(inputs, seconds, 0.99), 0, cancellation);
        return refinement;
    }

    /// <summary>The screening's samples, scale, exposures, subject and event, under <c>rank-trend</c>.</summary>
    public static Run ForwardRun(Run run)
    {
        var question = run.Questions[0];
        return run.Asking(question with { Options = ForwardSelection.Options(question.Options), Order = run.Cohort.Rows });
    }

    private static RefinementRequest CheckForward(RefinementRequest request, Run run)
    {
        Require(
            request is { Tuning: null, BasisSize: null, Evaluate: null, HoldExposures: null or false },
            "The model 'forward' takes only 'steps': it has no penalty to tune and makes no predictions, and it always holds the exposures."
        );
        Require(
            request.Steps is null or (>= 1 and <= ForwardSelection.MostSteps),
            $"'steps' is {request.Steps}, but must be from 1 to {ForwardSelection.MostSteps}."
        );
        RequireOrder(run);
        Refusing(() => ForwardRun(run).Fit(0));
        return request with { Steps = request.Steps ?? ForwardSelection.DefaultSteps };
    }

    private static RefinementRequest CheckPenalised(RefinementRequest asked, Screening screening, Run run)
    {
        var isVarying = asked.Model == RefinementModel.VaryingCoefficient;
        var request = asked with
        {
            Tuning = asked.Tuning ?? RefinementTuning.Bic,
            BasisSize = asked.BasisSize ?? (isVarying ? 4 : null),
            Evaluate = asked.Evaluate is { } evaluate ? new Evaluation(evaluate.Splits ?? 20, evaluate.TestFraction ?? 0.2) : null,
        };
        var columns = Columns(request, screening);
        Require(
            run.Options.Event is null,
            "The response is a censored time, which this model would take as exact. Use the model 'forward'."
        );
        Require(columns > 0, "The screening selected no features, so there is nothing to fit. Screen again with a wider 'select'.");
        Require(request.Steps is null, "Only the model 'forward' takes 'steps'. Leave it out.");
        Require(request.BasisSize is null || isVarying, "Only the model 'varying-coefficient' takes 'basisSize'. Leave it out.");
        Require(
            request.HoldExposures != true || !isVarying,
            "The model 'varying-coefficient' holds its exposure anyway. Leave 'holdExposures' out."
        );
        Require(request.BasisSize is null or (>= 4 and <= 20), $"'basisSize' is {request.BasisSize}, but must be from 4 to 20.");
        Require(
            columns <= MostColumns,
            $"The selected features make {columns:N0} columns, and {MostColumns:N0} is the most. Screen again with a smaller 'select.top'."
        );
        Require(
            request.Evaluate?.Splits is null or (>= 1 and <= MostSplits),
            $"'evaluate.splits' is {request.Evaluate?.Splits}, but must be from 1 to {MostSplits:N0}."
        );
        Require(
            request.Evaluate?.TestFraction is null or (> 0 and < 1),
            $"'evaluate.testFraction' is {request.Evaluate?.TestFraction}, but must be above 0 and below 1."
        );
        CheckSamples(request, run);
        Require(
            !isVarying || (run.Cohort.Exposures.Count == 1 && !run.Cohort.TakesAsLabels(0)),
            "The model 'varying-coefficient' needs a screening with exactly one exposure, a continuous one. Screen with one, or use 'linear'."
        );
        return request;
    }

    private static void CheckSamples(RefinementRequest request, Run run)
    {
        double[] response = [.. run.Outcomes[0].Values.Where(double.IsFinite)];
        var values = response.Distinct().Count();
        var heldOut =
            request.Evaluate is { TestFraction: { } fraction } && response.Length > 1 ? HeldOut.TestCount(response.Length, fraction) : 0;
        var training = response.Length - heldOut;
        var fewest = Math.Max(FewestSamples, Math.Max(run.Fit(0).FewestSamples, 2 * (request.BasisSize ?? 0)));
        var holdsOut = request.Evaluate is not null || request.Tuning == RefinementTuning.Cv;
        Require(
            training >= fewest,
            $"The model would be fitted to {training} samples, and needs {fewest}. Hold fewer out, or use more samples."
        );
        Require(
            !(holdsOut && run.Cohort.Subjects?.Count < FewestSubjects),
            $"Whole subjects are held out, which takes at least {FewestSubjects}. Tune by 'bic', without 'evaluate'."
        );
        Require(values >= 2, "The response has only one finite value, so there is nothing to predict.");
        Require(
            request.Model != RefinementModel.Logistic || values == 2,
            $"The model 'logistic' needs a response with two values, and this one has {values}. Use 'linear'."
        );
        RequireOrder(run);
    }

    private static void RequireOrder(Run run) =>
        Require(
            !run.Outcomes[0].IsUnordered,
            "The response's classes have no order, and no model here fits such a response. Screen two of the classes against each other."
        );

    private static long Columns(RefinementRequest request, Screening screening) =>
        (long)screening.Selected!.Value * (request.BasisSize ?? 1);

    private static double SecondsToFit(RefinementRequest request, Screening screening, Run run)
    {
        var fit = SecondsPerCell * Columns(request, screening) * screening.Samples * (request.Tuning == RefinementTuning.Cv ? 11 : 1);
        var splits = request.Evaluate?.Splits ?? 0;
        return fit + (splits == 0 ? 0 : splits * (fit + Pipeline.Seconds(RefinementRounds.Rescreening(run, run.Cohort.Rows))));
    }

    private static IEnumerable<Warning> Warnings(RefinementRequest request, Run run)
    {
        if (request.Model == RefinementModel.VaryingCoefficient)
        {
            yield return new(
                "bands-ignore-selection",
                "The bands are pointwise, and do not allow for the selection of the features, so they are too narrow."
            );
        }
        else if (request is { Model: not RefinementModel.Forward, HoldExposures: not true } && run.Cohort.Exposures.Count > 0)
        {
            yield return new(
                "exposures-not-in-model",
                "The screening adjusted for exposures, but this model holds only the selected features. 'holdExposures' keeps them in."
            );
        }

        if (request is { Model: not RefinementModel.Forward, Tuning: RefinementTuning.Bic } && run.Cohort.Subjects is not null)
        {
            yield return new(
                "bic-counts-samples",
                "BIC takes samples to be independent, and keeps too much where they repeat. The tuning 'cv' holds out whole subjects."
            );
        }
    }
}
