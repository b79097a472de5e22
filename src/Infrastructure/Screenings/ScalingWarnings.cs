using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Quality;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>What the samples' totals and size factors say of a screening's scale.</summary>
internal static class ScalingWarnings
{
    public static IEnumerable<Warning> OfMeasures(Run run, Outcome outcome, ScreeningRequest request) =>
        new[] { Depth(run, outcome, request), FewRatios(run) }.OfType<Warning>();

    public static Warning? RawCounts(Run run, DatasetProfile profile)
    {
        const int FewestFeatures = 20;
        var areCounts = profile.CountShare >= 0.9 && profile.Largest > 2 && run.Features.Candidates >= FewestFeatures;
        var totals = areCounts ? Array.FindAll(run.Cohort.Take(run.Pools?.Sum(profile.Totals) ?? profile.Totals), total => total > 0) : [];
        Array.Sort(totals);
        if (totals.Length < 2 || Spread(totals) < 1.5)
        {
            return null;
        }

        return new(
            "raw-counts",
            $"The values are whole numbers, and the samples' totals run from {totals[0]:N0} to {totals[^1]:N0}. If they are counts, differences in depth "
                + "will pass for differences in every feature: set 'normalize' to 'median-ratio' or 'total', and filter with 'minPresent'.",
            Suggestion: new()
            {
                ["normalize"] = profile.Density > 0.7 ? "median-ratio" : "total",
                ["log2"] = true,
                ["minPresent"] = 0.1,
            }
        );
    }

    /// <summary>The ninth decile over the first.</summary>
    private static double Spread(double[] ascending) => ascending[^(1 + (ascending.Length / 10))] / ascending[ascending.Length / 10];

    /// <summary>No scaling undoes zeros that come from shallow sequencing.</summary>
    private static Warning? Depth(Run run, Outcome outcome, ScreeningRequest request)
    {
        const double ManyZeros = 0.2;
        const double SignificantZ = 1.96;
        if (run.Options.Normalize is null || run.Options.Exposures.Any(exposure => exposure.IsTotal) || outcome.IsUnordered)
        {
            return null;
        }

        var totals = run.Cohort.Take(run.Measures!.Of(SampleColumns.Total));
        var zeros = 1 - (run.Cohort.Rows.Average(row => (double)run.Measures.Of(SampleColumns.NonZeros)[row]) / run.Features.Candidates);
        var correlation = Descriptives.Spearman(totals, outcome.Values);
        if (zeros < ManyZeros || !(Math.Abs(correlation) * Math.Sqrt(totals.Length - 1) >= SignificantZ) || AreShares(totals))
        {
            return null;
        }

        var finding =
            $"{100 * zeros:0}% of the values are 0 or missing, and the samples' totals go with the response (Spearman's {correlation:0.00}). "
            + "No scaling undoes zeros that come from shallow sequencing, so rare features can seem to differ. ";
        if (TotalsAbsorbResponse(run, outcome))
        {
            return new(
                "depth-follows-response",
                finding + "Depth cannot be allowed for here, so trust only the features that are common in some group."
            );
        }

        return new(
            "depth-follows-response",
            finding + "Add '@total' to 'exposures'.",
            Suggestion: new() { ["exposures"] = ExposureWarnings.Texts([.. request.Exposures ?? [], ScreeningRequest.TotalExposure]) }
        );
    }

    /// <summary>Proportions, percentages and parts per million have totals that say nothing of depth.</summary>
    private static bool AreShares(double[] totals)
    {
        double[] ascending = [.. totals.Order()];
        return ascending[^1] <= 1.01 || Math.Abs(ascending[^1] - 100) <= 1 || Spread(ascending) < 1.05;
    }

    private static bool TotalsAbsorbResponse(Run run, Outcome outcome)
    {
        var question = run.Questions[run.Outcomes.Index().First(known => known.Item == outcome).Index];
        try
        {
            var adjusted = run.Asking(
                question with
                {
                    Options = question.Options with { Exposures = [.. question.Options.Exposures, Exposure.Total] },
                }
            );
            adjusted.Fit(0);
            return ExposureWarnings.AbsorbsResponse(adjusted, adjusted.Outcomes[0]);
        }
        catch (ScreeningException)
        {
            return true;
        }
    }

    private static Warning? FewRatios(Run run)
    {
        const int Enough = 100;
        var features =
            run.Options.Normalize == Normalization.MedianRatio
                ? run.Measures!.Find(SampleColumns.MedianFeatures, run.Cohort.Rows[0])
                : null;
        return features < Math.Min(Enough, run.Features.Candidates / 4)
            ? new(
                "few-size-factor-features",
                $"Only {features:N0} of {run.Features.Candidates:N0} features are above 0 in every sample, and the size factors rest on those alone. "
                    + "If they differ between the groups, all others will seem to. Set 'normalize' to 'total'.",
                Suggestion: new() { ["normalize"] = "total" }
            )
            : null;
    }
}
