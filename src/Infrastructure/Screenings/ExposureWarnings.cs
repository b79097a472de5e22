using System.Text.Json.Nodes;
using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Quality;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>Exposures that do something else than their user meant.</summary>
internal static class ExposureWarnings
{
    private const int FewestLeft = 16;
    private const int MostBatches = 100;

    public static bool AbsorbsResponse(Run run, Outcome outcome) => IsMost(Confounding.Explained(run.Cohort, outcome), run);

    public static IEnumerable<Warning> OfFit(Run run, Outcome outcome, ScreeningRequest request)
    {
        var share = Confounding.Explained(run.Cohort, outcome);
        if (!IsMost(share, run))
        {
            yield break;
        }

        var names = request.Exposures ?? [];
        var culprit = Confounding.Closest(run.Cohort, outcome).Name!;
        var suggestion = new JsonObject();
        foreach (
            var (field, listed) in new[] { ("exposures", names), ("categorical", request.Categorical), ("linear", request.Linear) }.Where(
                list => list.Item2?.Contains(culprit) == true
            )
        )
        {
            suggestion[field] = Texts(listed!.Except([culprit]));
        }

        if (!names.Contains(culprit))
        {
            suggestion["components"] = null;
        }

        yield return new(
            "exposure-absorbs-response",
            $"The exposures explain {100 * share:0}% of the response, most of all {Quote(culprit)}, so little is left for a feature to explain and few can be found. "
                + "These data cannot tell the two apart. If you leave that exposure out, the hits may be due to either.",
            Suggestion: suggestion
        );
    }

    public static IEnumerable<Warning> OfCodes(Run run, ScreeningRequest request)
    {
        bool IsCodes(int place)
        {
            var exposure = run.Cohort.Exposures[place];
            if (exposure.IsCategorical || exposure.IsLinear || exposure.IsTotal)
            {
                return false;
            }

            var values = exposure.Values.Distinct().Take(MostBatches + 1).ToList();
            var isBatch =
                ColumnWords.IsBatch(request.Exposures![place]) && values.Count <= MostBatches && values.TrueForAll(double.IsInteger);
            return values.Count > 2 && (run.Cohort.TakesAsLabels(place) || isBatch);
        }

        int[] places = [.. Enumerable.Range(0, run.Cohort.Exposures.Count).Where(IsCodes)];
        if (places.Length > 0)
        {
            var names = Array.ConvertAll(places, place => request.Exposures![place]);
            var declared = request.Exposures!.Where((_, place) => run.Cohort.Exposures[place].IsCategorical);
            var test = places.All(run.Cohort.TakesAsLabels)
                ? "The test takes them as labels, but 'effect' as a slope"
                : "They look like codes, but count as amounts";
            yield return new(
                "numbers-as-labels",
                $"The exposures {FirstFew(names)} hold only a few different numbers. {test}. "
                    + "If they are codes, as of batches, list them in 'categorical'; if they are amounts, in 'linear'.",
                Suggestion: new() { ["categorical"] = Texts(declared.Concat(names)) }
            );
        }
    }

    public static JsonArray Texts(IEnumerable<string> names) => [.. names.Select(name => (JsonNode)name)];

    /// <summary>With a share s explained, n samples have the power of (1 − s)·n, so a small study is spent sooner.</summary>
    private static bool IsMost(double share, Run run) => share > 0.9 || (share > 0.45 && (1 - share) * run.Cohort.Samples < FewestLeft);
}
