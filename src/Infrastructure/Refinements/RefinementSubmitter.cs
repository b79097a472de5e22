using System.Diagnostics;
using RobustScreening.Domain;
using RobustScreening.Domain.Refinements;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Models;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Infrastructure.Refinements;

internal sealed class RefinementSubmitter(ScreeningPlanner planner, JobQueue queue)
{
    private const int MostColumns = 2_000;
    private const int MostSplits = 1_000;
    private const int FewestSamples = 10;

    // The time for one cell of the design along a whole path, roughly.
    private const double SecondsPerCell = 2e-6;

    public async Task<Refinement> SubmitAsync(Screening screening, RefinementRequest request, CancellationToken cancellation)
    {
        var plan = await planner.PlanAsync(screening, cancellation);
        var isVarying = request.Model == RefinementModel.VaryingCoefficient;
        var filled = request with
        {
            Tuning = request.Tuning ?? RefinementTuning.Bic,
            BasisSize = request.BasisSize ?? (isVarying ? 4 : null),
            Evaluate = request.Evaluate is { } asked ? new Evaluation(asked.Splits ?? 20, asked.TestFraction ?? 0.2) : null,
        };
        var columns = (long)screening.Selected!.Value * (filled.BasisSize ?? 1);
        if (Complaint(filled, plan, columns) is { } complaint)
        {
            throw RefusalException.Invalid("invalid-request", complaint);
        }

        var refinement = new Refinement
        {
            Workspace = screening.Workspace,
            DatasetId = screening.DatasetId,
            ScreeningId = screening.Id,
            EngineVersion = ScreeningSubmitter.EngineVersion,
            TraceParent = Activity.Current?.Id,
            Settings = filled,
            Warnings =
                isVarying
                    ?
                    [
                        new(
                            "bands-ignore-selection",
                            "The bands are pointwise, and do not allow for the selection of the features, so they are too narrow."
                        ),
                    ]
                : plan.Problem.Method.NeedsExposures
                    ?
                    [
                        new(
                            "exposures-not-in-model",
                            "The screening adjusted for exposures, but this model holds only the selected features. "
                                + "'varying-coefficient' takes an exposure in."
                        ),
                    ]
                : [],
        };
        var (splits, fit) = (
            filled.Evaluate?.Splits ?? 0,
            SecondsPerCell * columns * screening.Samples * (filled.Tuning == RefinementTuning.Cv ? 11 : 1)
        );
        var rescreen = Sharding.Seconds(plan, Stage.Score, plan.Candidates, plan.Request.Select?.Fdr is null ? 0 : plan.Problem.FirstCap);
        var round = new Round(
            [.. Enumerable.Range(0, splits + 1).Select(split => BitConverter.GetBytes(split))],
            fit + (splits * (fit + rescreen)),
            0.99
        );
        await queue.SubmitAsync(refinement, round, 0, cancellation);
        return refinement;
    }

    private static string? Complaint(RefinementRequest request, ScreeningPlan plan, long columns)
    {
        var (problem, isVarying) = (plan.Problem, request.Model == RefinementModel.VaryingCoefficient);
        double[] response = [.. problem.Take(plan.Response).Where(double.IsFinite)];
        var values = response.Distinct().Count();
        var training =
            request.Evaluate is { TestFraction: > 0 and < 1 and var fraction } && response.Length > 1
                ? response.Length - HeldOut.TestCount(response.Length, fraction)
                : response.Length;
        var fewest = Math.Max(FewestSamples, Math.Max(problem.FewestSamples, 2 * (request.BasisSize ?? 0)));
        return columns == 0 ? "The screening selected no features, so there is nothing to fit. Screen again with a wider 'select'."
            : request.BasisSize is not null && !isVarying ? "Only the model 'varying-coefficient' takes 'basisSize'. Leave it out."
            : request.BasisSize is < 4 or > 20 ? $"'basisSize' is {request.BasisSize}, but must be from 4 to 20."
            : columns > MostColumns
                ? $"The selected features make {columns:N0} columns, and {MostColumns:N0} is the most. Screen again with a smaller 'select.top'."
            : request.Evaluate?.Splits is < 1 or > MostSplits
                ? $"'evaluate.splits' is {request.Evaluate.Splits}, but must be from 1 to {MostSplits:N0}."
            : request.Evaluate?.TestFraction is <= 0 or >= 1
                ? $"'evaluate.testFraction' is {request.Evaluate.TestFraction}, but must be above 0 and below 1."
            : training < fewest
                ? $"The model would be fitted to {training} samples, and needs {fewest}. Hold fewer out, or use more samples."
            : values < 2 ? "The response has only one finite value, so there is nothing to predict."
            : request.Model == RefinementModel.Logistic && values != 2
                ? $"The model 'logistic' needs a response with two values, and this one has {values}. Use 'linear'."
            : problem.Method.TakesClasses && values > 2
                ? "The response's classes have no order, and no model here fits such a response. Screen two of the classes against each other."
            : isVarying && problem.Design?.IsCategorical is not [false]
                ? "The model 'varying-coefficient' needs a screening with exactly one exposure, a continuous one. Screen with one, or use 'linear'."
            : null;
    }
}
