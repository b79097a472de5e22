using RobustScreening.Engine.Data;
using RobustScreening.Engine.Methods.Comparison;
using RobustScreening.Engine.Methods.Ranks;
using RobustScreening.Engine.Methods.Rc;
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
    ];

    public static string ForBatches => RankMethod.Trend.Name;

    public static Method? Find(string name) => All.FirstOrDefault(method => method.Name == name);

    public static Method Default(ScreeningOptions options) =>
        options switch
        {
            { Compare: not null } or { Event: not null } => RankMethod.Trend,
            { Exposures.Count: > 0 } => RcScorer.RpcL1,
            _ => RcScorer.Rc,
        };

    /// <summary>A run by the method that the questions' options name or imply, once it has checked them.</summary>
    public static Run Start(IReadOnlyList<Question> questions, FeatureSet features) =>
        new(OptionRules.Check(questions[0].Options), questions, features, Findings.None);

    /// <summary>The same data and findings, under another question.</summary>
    public static Run Asking(this Run run, Question question, bool hasEffects = true) =>
        run.With(OptionRules.Check(question.Options), [question], run.Findings, hasEffects);
}
