using RobustScreening.Engine.Data;
using RobustScreening.Engine.Methods.Comparison;
using RobustScreening.Engine.Methods.Moderated;
using RobustScreening.Engine.Methods.Ranks;
using RobustScreening.Engine.Methods.Rc;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods;

internal static class MethodCatalog
{
    public static IReadOnlyList<Method> All { get; } =
    [
        RcScorer.Rc,
        RcScorer.RpcL1,
        RcScorer.RpcL2,
        RcScorer.RpcHuber,
        RankMethod.Trend,
        RankMethod.Shape,
        Pearson.Method,
        Sirs.Method,
        DistanceCorrelation.Method,
        Kendall.Method,
        CopulaCorrelation.Method,
        QuantileCorrelation.Method,
        MeanVariance.Method,
        QuantilePartialCorrelation.Method,
        CopulaPartialCorrelation.Method,
        Nis.Method,
        ConditionalQuantileCorrelation.Method,
        ModeratedMethod.Instance,
        AutoMethod.Instance,
    ];

    public static string ForBatches => RankMethod.Trend.Name;

    public static Method ForSmallStudies => ModeratedMethod.Instance;

    public static Method? Find(string name) => All.FirstOrDefault(method => method.Name == name);

    public static Method Default(ScreeningOptions options) =>
        options switch
        {
            { Interaction: not null } => ModeratedMethod.Instance,
            { Pool: not null } => AutoMethod.Instance,
            { Compare: not null } or { Event: not null } => RankMethod.Trend,
            { Exposures.Count: > 0 } or { Components: not null } => RcScorer.RpcL1,
            _ => RcScorer.Rc,
        };

    /// <summary>A run by the method that the questions' options name or imply, once it has checked them.</summary>
    public static Run Start(IReadOnlyList<Question> questions, FeatureSet features)
    {
        var asked = OptionRules.Check(questions[0].Options);
        var pools = questions[0].Options.Pool is null ? null : new Pools(questions.Single(), asked.Needs, features);
        questions = pools is null ? questions : [pools.Question];
        var (method, reason) = asked.For(questions[0]);
        questions = [.. questions.Select(question => question with { Options = question.Options with { Method = method.Name } })];
        try
        {
            OptionRules.Check(questions[0].Options);
        }
        catch (ScreeningException fault)
        {
            throw new ScreeningException($"'auto' chose '{method.Name}', as {reason}. {fault.Message}");
        }

        return new Run(method, questions, pools?.Features ?? features, Findings.None) { Pools = pools, MethodReason = reason };
    }

    /// <summary>The same data on the same scale, under another question.</summary>
    public static Run Asking(this Run run, Question question, bool hasEffects = true) =>
        run.With(
            OptionRules.Check(question.Options),
            [question],
            run.Findings.Only(SampleColumns.Finding, ComponentExposures.Finding),
            hasEffects
        );
}
