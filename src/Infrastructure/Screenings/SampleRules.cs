using RobustScreening.Domain.Screenings;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>A request's choice of samples, in words.</summary>
internal static class SampleRules
{
    /// <summary>Sentences with a space in front; empty where it takes all samples.</summary>
    public static string Of(ScreeningRequest request)
    {
        var rules = request.Where ?? [];
        List<string> conditions = [.. rules.Take(2 * Few).SelectMany(Conditions)];
        conditions.AddRange(rules.Count > 2 * Few ? [$"{rules.Count - (2 * Few):N0} more rules hold"] : []);
        var kept = conditions.Count > 0 ? $" Only the samples were used where {And(conditions)}." : "";
        return kept + (request.OmitSamples is [_, ..] omitted ? $" Left out: {FirstFew(omitted)}." : "");
    }

    private static IEnumerable<string> Conditions(WhereRule rule)
    {
        static string Either(IReadOnlyList<Label> labels) =>
            labels.Count > Few ? $"one of {labels.Count:N0} values" : string.Join(" or ", labels.Select(label => label.Text));
        string?[] conditions =
        [
            rule.In is null ? null : $"is {Either(rule.In)}",
            rule.NotIn is null ? null : $"is not {Either(rule.NotIn)}",
            (rule.Min, rule.Max) switch
            {
                (null, null) => null,
                (var min, null) => $"is at least {min}",
                (null, var max) => $"is at most {max}",
                var (min, max) => $"is from {min} to {max}",
            },
        ];
        return conditions.OfType<string>().Select(condition => $"{rule.Variable} {condition}");
    }
}
