using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Engine.Runs;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>A screening's answer in plain words.</summary>
internal static class Summaries
{
    public static string Of(ScreeningRequest request, Overview overview, ResultTally tally, bool isUnordered, MethodFit fit)
    {
        var direction = isUnordered || fit.Model?.Tested > 1 ? "" : Direction(request, overview);
        var features = $"{tally.Features:N0} {(tally.Features == 1 ? "feature" : "features")}";
        if (request.Inference?.Method == InferenceMethod.None)
        {
            var ranked =
                $"{tally.Selected:N0} of {features} were selected for how they {Claim(request, overview, isUnordered)}{Allowance(request, overview)}";
            return $"{ranked}.{SampleRules.Of(request)} There are no p-values to say whether that is more than chance.{direction}";
        }

        var found = tally.Significant == 0 ? "None" : $"{tally.Significant:N0}";
        var sentence =
            $"{found} of {features} {Claim(request, overview, isUnordered)} at FDR {100 * tally.Level:G3}%{Allowance(request, overview)}.{SampleRules.Of(request)}";
        var large = request.Select?.MinEffect is { } least ? $", those with an effect of at least {least} in size" : "";
        var selection = tally.Selected == tally.Significant ? "" : $" The selection rule keeps {tally.Selected:N0}{large}.";
        return sentence + (tally.Significant == 0 ? TooSmall(overview, tally, fit.LeastPValue) : direction) + selection;
    }

    private static string Claim(ScreeningRequest request, Overview overview, bool isUnordered) =>
        overview switch
        {
            { Groups: [var reference, var cases] } when request.Interaction is { } crossed =>
                $"change with {crossed.Variable} in how {Name(cases, request)} differs from {Name(reference, request)}",
            _ when request.Interaction is { } crossed => $"change with {crossed.Variable} in how they go with {request.Response}",
            { Events: { } events } => $"go with how soon the event comes ({request.Response}; {Count(events, "event")})",
            { Groups: [var reference, var cases] } =>
                $"differ between {Name(cases, request)} ({cases.Samples:N0}) and {Name(reference, request)} ({reference.Samples:N0})",
            { Groups: { } groups } when isUnordered => $"differ among the {groups.Count} classes of {request.Response}",
            _ => $"go with {request.Response}",
        };

    private static string Allowance(ScreeningRequest request, Overview overview)
    {
        List<string> allowed =
        [
            .. request.Exposures?.Select(name => name == ScreeningRequest.TotalExposure ? "each sample's total" : name) ?? [],
        ];
        if (allowed.Count > Few)
        {
            allowed = [.. allowed.Take(Few - 1), $"{allowed.Count - Few + 1} other exposures"];
        }

        allowed.AddRange(request.Components is { } components ? [Count(components, "principal component")] : []);
        allowed.AddRange(overview.Subjects is { } subjects ? [$"repeated samples of {Count(subjects, "subject")}"] : []);
        return allowed.Count == 0 ? "" : $", allowing for {And(allowed)}";
    }

    public static string Direction(ScreeningRequest request, Overview overview) =>
        overview switch
        {
            _ when request.Interaction is { } crossed => InteractionDirection(request, crossed, overview),
            { Events: not null } => " Positive means an earlier event.",
            { Groups: [_, var cases] } => $" Positive means higher in {Name(cases, request)}.",

            { Groups: [var lowest, .., var highest] } =>
                $" Positive means rising from {lowest.Label} to {highest.Label}, in the order {Order(overview.Groups)}.",
            _ => $" Positive means rising with {request.Response}.",
        };

    private static string InteractionDirection(ScreeningRequest request, InteractionRule crossed, Overview overview)
    {
        var effect = overview.Groups is [var reference, var cases]
            ? $"{Name(cases, request)} minus {Name(reference, request)}"
            : $"the slope on {request.Response}";
        var where = crossed.Reference is { } label
            ? $"is higher at the other {crossed.Variable} than at {label.Text}"
            : $"rises with {crossed.Variable}";
        return $" A positive effect means that {effect} {where}.";
    }

    public static string Order(IReadOnlyList<Group> groups)
    {
        const int MostListed = 12;
        return string.Join(" < ", groups.Take(MostListed).Select(group => group.Label)) + (groups.Count > MostListed ? " < …" : "");
    }

    private static string TooSmall(Overview overview, ResultTally tally, double? leastPValue)
    {
        if (leastPValue is not { } least || least * tally.Tests <= tally.Level)
        {
            return "";
        }

        var cause = overview.Groups is null ? "The samples are too few" : "The groups are too small";
        var needed = Math.Ceiling(least * tally.Tests / tally.Level);
        var consequence =
            needed > tally.Tests
                ? "so none could pass the FDR"
                : $"so at least {needed:N0} features would have to reach it for any to pass the FDR";
        return $" {cause}, and that is why nothing was found: no p-value can be below {least:G2}, {consequence}.";
    }

    // A bare number says nothing of what the group is.
    private static string Name(Group group, ScreeningRequest request) =>
        new Label(group.Label).Number is null ? group.Label : $"{request.Response} = {group.Label}";
}
