using RobustScreening.Domain;
using RobustScreening.Engine;
using RobustScreening.Engine.Inference;

namespace RobustScreening.Infrastructure.Screenings;

internal static class PlanWarnings
{
    private const int FewSamples = 20;

    public static IEnumerable<Warning> Of(Problem problem, double[] response, string[]? ids)
    {
        var n = problem.Samples;
        string[] dropped = [.. Enumerable.Range(0, response.Length).Except(problem.Rows).Select(i => ids?[i] ?? $"row {i + 1}")];
        if (dropped.Length > 0)
        {
            var lack = problem.Method.NeedsExposures ? "the response or an exposure" : "the response";
            yield return new(
                "samples-dropped",
                $"{Wording.Count(dropped.Length, "sample")} of {response.Length:N0} lack {lack}, and were dropped: {Wording.FirstFew(dropped)}."
            );
        }

        if (
            !problem.Method.KeepsInfinities
            && response.Concat(problem.Options.Exposures.SelectMany(exposure => exposure.Values)).Any(double.IsInfinity)
        )
        {
            yield return new(
                "infinite-values",
                $"The method '{problem.Method.Name}' takes Inf and -Inf in the response and the exposures as missing."
            );
        }

        if (n < FewSamples)
        {
            yield return new("few-samples", $"With only {n} samples, the ranking is unstable and p-values cannot be small.");
        }

        var inSmallRuns = problem.Runs.Where(run => run.Length < ExposureRuns.Size).Sum(run => run.Length);
        if (problem.Options.Inference == InferenceMethod.Permutation && 4 * inSmallRuns > n)
        {
            yield return new(
                "runs-too-small",
                $"{inSmallRuns} of {n} samples have fewer than {ExposureRuns.Size - 1} others with like exposures to be permuted with, "
                    + "so the p-values have little power. Use fewer exposures, or merge their levels."
            );
        }

        if (problem.Options.Inference == InferenceMethod.WildBootstrap && problem.Method.NeedsExposures)
        {
            yield return new(
                "bootstrap-with-exposures",
                "The wild bootstrap takes the fit to the exposures for exact. With discrete features, heavy tails under rpc-l2, "
                    + "or a confounder that the spline underfits, its p-values are far too small; permutation's are not."
            );
        }

        if (problem.Options is { Fdr: not null, Inference: not InferenceMethod.None, Replicates: { } replicates })
        {
            yield return new(
                "p-value-floor",
                $"With {replicates:N0} draws no p-value is below {1.0 / (replicates + 1):G3}, which can hide true features from 'fdr'. "
                    + "Permutation without 'replicates' draws as many as it needs."
            );
        }
    }
}
