using RobustScreening.Engine.Methods.Moderated;
using RobustScreening.Engine.Methods.Ranks;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods;

/// <summary>
/// Leaves a question to <c>moderated</c> or to <c>rank-trend</c>. No run is ever by this method itself.
/// </summary>
internal sealed record AutoMethod() : Method("auto", "moderated for small studies, several classes and interactions; otherwise rank-trend.")
{
    public static AutoMethod Instance { get; } =
        new()
        {
            Design = DesignKind.Plain,
            Needs = new(OutcomeKinds.Numbers | OutcomeKinds.TwoGroups | OutcomeKinds.Classes | OutcomeKinds.Times)
            {
                Fewest = 2,
                KeepsInfinities = true,
            },
        };

    public override bool NeedsExposures => false;

    public override IReadOnlyList<string> Options { get; } = [.. RankMethod.Trend.Options, .. ModeratedMethod.Instance.Options];

    public override IReadOnlyList<InferenceMethod> Inferences => RankMethod.Trend.Inferences;

    public override (Method Method, string? Because) For(Question question)
    {
        var options = question.Options;
        if (options.Event is not null)
        {
            return (RankMethod.Trend, "the response is a time to an event");
        }

        var size = StudySize.Of(question, new SampleChoice(question, Needs).Rows);
        if (options.Interaction is not null || (options.Unordered && !size.IsTwoGroups))
        {
            return (ModeratedMethod.Instance, options.Interaction is null ? "the classes have no order" : "there is an interaction");
        }

        var subjects = $"{size.Subjects:N0} {(options.Subject is null ? "sample" : "subject")}{(size.Subjects == 1 ? "" : "s")}";
        var count = size.IsTwoGroups ? $"the smaller group has {subjects}" : $"the study has {subjects}";
        return size.IsSmall
            ? (ModeratedMethod.Instance, $"{count}, and ranks need {size.Enough}")
            : (RankMethod.Trend, $"{count}, which is enough for ranks");
    }

    public override double SecondsToScore(Run run) => throw new NotSupportedException();

    public override MethodFit Fit(Run run, Outcome outcome, CancellationToken cancellation) => throw new NotSupportedException();

    public override ChunkScorer CreateScorer(Run run) => throw new NotSupportedException();

    protected override ScreeningOptions WithOwnDefaults(ScreeningOptions options, int samples) => throw new NotSupportedException();
}
