using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Api.Plots;

/// <summary>What a screening's axes are called, in the words of its question.</summary>
internal static class Captions
{
    public static string Title(Screening screening)
    {
        var request = screening.Request;
        var question = screening.Overview switch
        {
            { Events: not null } => $"Time to the event ({Figure.Label(request.Response)})",
            { Groups: [var reference, var cases] } => $"{Name(cases, screening)} against {Name(reference, screening)}",
            _ => $"{Wording.Count(screening.Features, "feature")} against {Figure.Label(request.Response)}",
        };
        question += request.Interaction is { } crossed ? $", as it changes with {Figure.Label(crossed.Variable)}" : "";
        return question
            + (request.Exposures is [_, ..] exposures ? $", adjusted for {Figure.Shorten(string.Join(", ", exposures), 64)}" : "");
    }

    /// <summary>A bare number says nothing of what the group is.</summary>
    public static string Name(Group group, Screening screening) =>
        new Label(group.Label).Number is null
            ? Figure.Label(group.Label)
            : $"{Figure.Label(screening.Request.Response)} = {Figure.Label(group.Label)}";

    /// <summary>What the positive side of an axis means.</summary>
    public static string Direction(Screening screening) =>
        screening.Overview switch
        {
            _ when screening.Request.Interaction is { } crossed => crossed.Reference is { } label
                ? $"right: larger than at {Figure.Label(label.Text)}"
                : $"right: rising with {Figure.Label(crossed.Variable)}",
            { Events: not null } => "right: high values go with an earlier event",
            { Groups: [_, var cases] } => $"right: higher in {Name(cases, screening)}",
            _ => $"right: rising with {Figure.Label(screening.Request.Response)}",
        };

    public static string Effect(Screening screening) =>
        screening switch
        {
            { Overview.Events: not null } => "Log hazard ratio",
            { Request.Interaction: not null } => $"Change in the effect, {Scale(screening.Request)}",
            { Overview.Groups: [_, _], Request.Log2: true } => "log2 fold change",
            { Overview.Groups: [_, _] } => $"Difference of means, {Scale(screening.Request)}",
            _ => $"Slope, {Scale(screening.Request)}",
        };

    public static string Scale(ScreeningRequest request)
    {
        var scaled = request.Normalize switch
        {
            Normalization.Total => "per million",
            Normalization.MedianRatio => "by size factor",
            Normalization.Median => "median-centred",
            _ => null,
        };
        string?[] parts = [scaled, request.Log2 == true ? "log2(1 + x)" : null];
        return string.Join(", ", parts.OfType<string>().DefaultIfEmpty("as uploaded"));
    }

    public static string Feature(ResultRow result) =>
        Figure.Shorten(result.ShortName, 120)
        + (
            result[Columns.QValue] is { } q
                ? $", rank {result.Rank:N0}, q = {q:G2}".Replace("E-", "e−", StringComparison.Ordinal)
                : $", rank {result.Rank:N0}"
        );
}
