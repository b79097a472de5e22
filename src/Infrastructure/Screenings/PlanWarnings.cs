using RobustScreening.Domain;
using RobustScreening.Engine;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>What the samples and the request alone give cause to say.</summary>
internal static class PlanWarnings
{
    private const int FewSamples = 20;

    public static IEnumerable<Warning> Of(Run run, ResolvedRequest asked, int features, string[]? ids)
    {
        var input = run.Pools?.Input ?? run.Features;
        foreach (
            var warning in Dropped(run.Pools?.Choice ?? run.Choice, DropReason.Incomplete, input.Samples, ScreeningPlan.SampleNames(ids))
        )
        {
            yield return warning;
        }

        var options = run.Options;
        if (
            !run.Method.Needs.KeepsInfinities
            && asked.Response.Values.Concat(options.Exposures.SelectMany(exposure => exposure.Values)).Any(double.IsInfinity)
        )
        {
            yield return new(
                "infinite-values",
                $"The method '{run.Method.Name}' takes Inf and -Inf in the response and the exposures as missing."
            );
        }

        var n = run.Cohort.Samples;
        var suitsFew = run.Method.Needs.Fewest < SampleNeeds.UsualFewest;
        if (n < FewSamples && !suitsFew)
        {
            yield return new("few-samples", $"With only {n} samples, the ranking is unstable and p-values cannot be small.");
        }

        if (run.Cohort.Subjects is { Largest: var largest } && 2 * largest > n && !suitsFew)
        {
            yield return new(
                "dominant-subject",
                $"One subject has {largest:N0} of the {n:N0} samples, so the results are mostly that subject's."
            );
        }

        if (options.Inference == InferenceMethod.WildBootstrap && run.Method.TakesExposures)
        {
            yield return new(
                "bootstrap-with-exposures",
                "The wild bootstrap takes the fit to the exposures for exact. With discrete features, heavy tails under rpc-l2, "
                    + "or a confounder that the spline underfits, its p-values are far too small; permutation's are not."
            );
        }

        if (Floor(options, features) is { } floor)
        {
            yield return floor;
        }
    }

    public static IEnumerable<Warning> Dropped(SampleChoice choice, DropReason reason, int all, Func<int, string> nameOf) =>
        from drop in choice.Dropped
        where drop.Reason == reason
        let count = $"{Count(drop.Count, "sample")} of {all:N0}"
        let names = FirstFew(drop.Samples.Select(nameOf), drop.Count, Few)
        select reason == DropReason.ZeroTotal
            ? new Warning("empty-samples", $"{count} have a sum of 0 over the features, and were dropped: {names}.")
            : new Warning("samples-dropped", $"{count} lack {drop.Rule}, and were dropped: {names}.");

    public static IEnumerable<Warning> OfFit(Run run, MethodFit fit)
    {
        var inSmallRuns = fit.Runs.Where(samples => samples.Length < ExposureRuns.Size).Sum(samples => samples.Length);
        if (run.Options.Inference == InferenceMethod.Permutation && 4 * inSmallRuns > run.Cohort.Samples)
        {
            yield return new(
                "runs-too-small",
                $"{inSmallRuns} of {run.Cohort.Samples} samples have fewer than {ExposureRuns.Size - 1} others with like exposures to be permuted with, "
                    + "so the p-values have little power. Use fewer exposures, or merge their levels."
            );
        }
    }

    private static Warning? Floor(ScreeningOptions options, int features)
    {
        if (options is { Fdr: not null, Inference: not InferenceMethod.None, Replicates: { } replicates })
        {
            return new(
                "p-value-floor",
                $"With {replicates:N0} draws no p-value is below {1.0 / (replicates + 1):G3}, which can hide true features from 'fdr'. "
                    + "Permutation without 'replicates' draws as many as it needs."
            );
        }

        var level = options.Fdr ?? ResultTally.UsualLevel;
        return Stopping.IsAdaptive(options) && features / (Stopping.LastCap + 1.0) > level
            ? new(
                "p-value-floor",
                $"Draws give no p-value below 1e-7, so among {features:N0} features a lone true one cannot pass an FDR of {100 * level:G3}%. "
                    + "Analytic p-values have no such floor: use 'rank-shape', or set 'inference.method' to 'analytic'."
            )
            : null;
    }
}
