using System.Text.Json.Nodes;
using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Quality;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>Leads a study with few replicates to the request that suits it, in one step.</summary>
internal static class SmallStudyAdvice
{
    private const int LeastMeanCount = 10;

    /// <param name="request">With its defaults.</param>
    /// <param name="scale">Read only where it is needed.</param>
    public static IEnumerable<Warning> Of(
        Run run,
        int outcome,
        ScreeningRequest request,
        List<CodedColumn> suspects,
        Lazy<ValueScale> scale
    )
    {
        if (run.Pools is not null && !scale.Value.AreWhole)
        {
            yield return new(
                "pooled-not-counts",
                "The values that 'pool' sums are not whole numbers. Sums of logs or of scaled values mean little: upload the raw counts, which an h5ad may have in another 'layer'."
            );
        }

        var pairs = request is { Subject: null, Event: null } ? PairingColumn(run, run.Outcomes[outcome], request, suspects) : null;
        if (run.Method == MethodCatalog.ForSmallStudies)
        {
            if (Scaling(request, scale.Value) is { } logs && request.Log2 != true)
            {
                var kind = scale.Value.AreCounts ? "raw counts" : "raw intensities";
                yield return new(
                    "not-on-logs",
                    $"The values look like {kind}, and '{run.Method.Name}' is meant for logs: here the largest values decide, and 'effect' is no fold change. Scale them, and set 'log2'.",
                    Suggestion: logs
                );
            }

            if (pairs is not null)
            {
                yield return new(
                    "possible-pairs",
                    $"Each label of {Quote(pairs)} has one sample in every group. If those come from one donor or cell line, name it in 'subject', which finds more.",
                    Suggestion: new() { ["subject"] = pairs }
                );
            }
        }
        else if (
            request.Event is null
            && run.Cohort.Samples < 1 << 16
            && StudySize.Of(run.Questions[outcome], run.Cohort.Rows) is { IsSmall: true } size
        )
        {
            yield return SmallStudy(request, size, pairs, scale.Value);
        }
    }

    private static Warning SmallStudy(ScreeningRequest request, StudySize size, string? pairs, ValueScale scale)
    {
        var suggestion = Scaling(request, scale) ?? [];
        suggestion["method"] = MethodCatalog.ForSmallStudies.Name;

        // What that method would refuse, so that the suggestion fits the stored request as well as the submitted one.
        (string Field, bool IsSet)[] others =
        [
            ("basisSize", request.BasisSize is not null),
            ("symmetric", request.Symmetric == true),
            ("tau", request.Tau is not null),
            ("iota", request.Iota is not null),
            ("gaps", request.Gaps == GapRule.Lowest),
            ("inference", request.Inference?.Method != InferenceMethod.Analytic),
            ("select", request.Select?.Fdr is null),
        ];
        foreach (var (field, _) in others.Where(other => other.IsSet))
        {
            suggestion[field] = null;
        }

        if (pairs is not null)
        {
            suggestion["subject"] = pairs;
        }

        var count = Count(size.Subjects, request.Subject is null ? "sample" : "subject");
        var paired = pairs is null ? "" : $" The suggestion also pairs the samples by {Quote(pairs)}; leave that out if they are no pairs.";
        return new(
            "small-study",
            $"{(size.IsTwoGroups ? "The smaller group has" : "The study has")} only {count}, and '{request.Method}' can find little in so few. '{MethodCatalog.ForSmallStudies.Name}' borrows strength from all the features, and suits such a study.{paired}",
            Suggestion: suggestion
        );
    }

    /// <summary>The fields that put raw values on logs; null where the values are not raw.</summary>
    private static JsonObject? Scaling(ScreeningRequest request, ValueScale scale)
    {
        var isRaw = scale.AreCounts || scale.AreLarge || request.Normalize is Normalization.Total or Normalization.MedianRatio;
        if (!isRaw)
        {
            return null;
        }

        var fields = new JsonObject { ["log2"] = true };
        if (request.Normalize is null)
        {
            var forCounts = scale.HasCommonFeatures ? Normalization.MedianRatio : Normalization.Total;
            fields["normalize"] = Json.Name(scale.AreCounts ? forCounts : Normalization.Median);
        }

        if (scale.AreCounts && request.MinMean is null)
        {
            fields["minMean"] = LeastMeanCount;
        }

        return fields;
    }

    /// <summary>
    /// A column each of whose labels has exactly one sample in every group. Replicates that are only numbered alike
    /// are no pairs.
    /// </summary>
    private static string? PairingColumn(Run run, Outcome outcome, ScreeningRequest request, List<CodedColumn> columns)
    {
        const int MostSamples = 200;
        var n = run.Cohort.Samples;
        bool Pairs(CodedColumn column)
        {
            var labels = run.Cohort.Take(column.Values);
            return !labels.Contains(double.NaN)
                && labels.Distinct().Count() * outcome.Distinct == n
                && labels.Zip(outcome.Values).Distinct().Count() == n;
        }

        return n > MostSamples || n < 3 * outcome.Distinct
            ? null
            : columns
                .Find(column =>
                    !ColumnWords.IsBatch(column.Name)
                    && !RequestOptions.Lists(request.Exposures, column.Name)
                    && column.Name != request.Interaction?.Variable
                    && Pairs(column)
                )
                ?.Name;
    }
}
