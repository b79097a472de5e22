using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Infrastructure.Screenings;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Api.Reports;

/// <summary>What was done, in sentences for a paper.</summary>
internal static class MethodsParagraph
{
    public const string Citation = "X. Xia, A Robust Partial Correlation-based Screening Approach, arXiv:2107.11538.";

    public static string Of(Screening screening, string question)
    {
        var request = screening.Request;
        string?[] sentences =
        [
            $"Features were screened with RobustScreening {screening.EngineVersion}, {question}, in {screening.Samples:N0} samples.{SampleRules.Of(request)}",
            request.Levels is { Count: > 2 } && request.Method != "mv" && screening.Overview?.Groups is { } groups
                ? $"The response was ordered as {Summaries.Order(groups)}."
                : null,
            request.Pool is null
                ? null
                : $"Those are the sums of {screening.Overview?.Pooled:N0} samples by {request.Subject} and group; sums of fewer than {request.MinPooled:N0} were left out.",
            Scale(request),
            request.MinMean is { } mean ? $"Features with a mean of at least {mean} before scaling were kept." : null,
            request.MinPresent is { } share
                ? $"Features that were observed and not zero in at least {100 * share:G3}% of the samples were kept."
                : null,
            request.TopVariance is { } count ? $"The {count:N0} most variable features were kept." : null,
            request.Gaps switch
            {
                GapRule.Lowest => "Missing values were ranked lowest.",
                GapRule.Mean => "Missing values were replaced by their feature's mean.",
                _ => "Each feature was scored on the samples in which it was observed.",
            },
            request.Components is { } components
                ? $"The first {Count(components, "principal component")} of up to 20,000 standardised features were among the exposures."
                : null,
            request.Robust is null ? $"{Score(request)}{Adjustment(request)}. {PValues(screening)}" : Moderated(screening),
            Selection(screening),
            request.Select?.MinEffect is { } least ? $"Of those, features with an effect of at least {least} in size were kept." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string? Scale(ScreeningRequest request) =>
        (request.Normalize, request.Log2 == true) switch
        {
            (Normalization.Total, var logs) =>
                $"Values were scaled to parts per million of each sample's sum{(logs ? " and transformed by log2(1 + x)" : "")}.",
            (Normalization.MedianRatio, var logs) =>
                $"Values were divided by median-of-ratios size factors{(logs ? " and transformed by log2(1 + x)" : "")}.",
            (Normalization.Median, var logs) =>
                $"Values were {(logs ? "transformed by log2(1 + x) and " : "")}centred to equal sample medians.",
            (_, true) => "Values were transformed by log2(1 + x).",
            _ => null,
        };

    private static string Score(ScreeningRequest request)
    {
        var response = request.Event is null ? "the response's" : "the martingale residuals of a Cox model without the feature";
        return request.Method switch
        {
            "rank-trend" =>
                $"Features were ranked by the correlation of their ranks with {response}, the first term of the robust correlation of Xia",
            "rank-shape" =>
                $"Features were ranked by the correlations of their linear and quadratic rank scores with {response}, the first terms of the robust correlation of Xia",
            "rc" => "Features were ranked by the robust correlation of Xia (RC-SIS)",
            ['r', 'p', 'c', ..] => $"Features were ranked by the robust partial correlation of Xia (RPC-SIS, {request.Method})",
            _ => $"Features were ranked by the method '{request.Method}', as compared by Xia",
        };
    }

    private static string Moderated(Screening screening)
    {
        var request = screening.Request;
        var tested = request.Interaction is { } crossed
            ? $"the interaction of {request.Response} with {crossed.Variable}"
            : request.Response;
        var subjects = request.Subject is null
            ? ""
            : $" Samples of one {request.Subject} and group were averaged, and a {request.Subject} with several groups had a term of its own.";
        var degrees = screening.Overview?.PriorDegrees is { } prior ? $"{prior:0.#}" : "infinite";
        var robust =
            request.Robust == true
                ? " Tests and effects were averaged over the posterior chances that single values are outliers, and samples over twice as noisy as the median were weighted down."
                : "";
        var adjusted =
            request.Inference?.Method == InferenceMethod.None ? "" : " P-values were adjusted by the method of Benjamini and Hochberg.";
        return $"Each feature was fitted by a linear model{Adjustment(request)}, and {tested} was tested by an F test with variances moderated towards a trend on the mean (Smyth 2004; {degrees} prior degrees of freedom).{subjects}{robust}{adjusted}";
    }

    private static string Adjustment(ScreeningRequest request) =>
        request.Exposures is [_, ..] names
            ? $", adjusted for {And([.. names.Select(name => name == ScreeningRequest.TotalExposure ? "the logarithm of each sample's sum" : name)])}"
            : "";

    private static string PValues(Screening screening)
    {
        const string Adjusted = ", and were adjusted by the method of Benjamini and Hochberg.";
        var request = screening.Request;
        var within = request.Exposures is [_, ..] ? " among samples with like exposures" : "";
        var subjects = screening.Overview?.Subjects is { } count ? $", clustered by {request.Subject} ({Count(count, "subject")})" : "";
        return request.Inference?.Method switch
        {
            InferenceMethod.Analytic =>
                $"P-values were the larger of those of a partial-correlation t test and a sandwich t test on the rank scores{subjects}{Adjusted}",
            InferenceMethod.Permutation => $"P-values came from permutations{within}{Adjusted}",
            InferenceMethod.WildBootstrap => $"P-values came from {request.Inference.Replicates:N0} draws of a wild bootstrap{Adjusted}",
            _ => "No p-values were computed.",
        };
    }

    private static string Selection(Screening screening) =>
        screening.Request.Select switch
        {
            { Fdr: { } level } => $"Features were selected at a false discovery rate of {100 * level:G3}%.",
            { Threshold: { } bound } => $"Features with a utility above {bound} were selected.",
            _ => $"The top {screening.Selected:N0} features were selected.",
        };
}
