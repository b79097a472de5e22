using RobustScreening.Engine.Methods.Comparison;
using RobustScreening.Engine.Regression;

namespace RobustScreening.Engine.Methods;

/// <summary>What the rest of the system knows of a screening method. Each scorer declares its own.</summary>
internal sealed record Method(string Name, string Summary, Func<Problem, Scorer> CreateScorer)
{
    public static IReadOnlyList<Method> All { get; } =
    [
        RcScorer.Rc,
        RcScorer.RpcL1,
        RcScorer.RpcL2,
        RcScorer.RpcHuber,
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

    public DesignKind Design { get; init; }

    /// <summary>How the response is fitted to the design, where there is one.</summary>
    public Loss Loss { get; init; }

    /// <summary>RC and RPC: they alone have a symmetric form, the wild bootstrap, and a basis that grows with n.</summary>
    public bool IsRobustCorrelation { get; init; }

    public bool Permutes { get; init; } = true;

    /// <summary>Whether ±Inf is an extreme value rather than a gap.</summary>
    public bool KeepsInfinities { get; init; }

    /// <summary>Whether the response's values are classes without an order.</summary>
    public bool TakesClasses { get; init; }

    /// <summary>The time for a feature, roughly, where that of <c>rc</c> is 1. Work is divided and limited by it.</summary>
    public double Cost { get; init; } = 1;

    /// <summary>The same for one draw.</summary>
    public double DrawCost { get; init; } = 1;

    public bool UsesTau { get; init; }

    public bool UsesIota { get; init; }

    public bool NeedsExposures => Design != DesignKind.None;

    /// <summary>The default comes first.</summary>
    public IReadOnlyList<InferenceMethod> Inferences =>
        IsRobustCorrelation ? [InferenceMethod.Permutation, InferenceMethod.WildBootstrap, InferenceMethod.None]
        : Permutes ? [InferenceMethod.Permutation, InferenceMethod.None]
        : [InferenceMethod.None];

    public static Method? Find(string name) => All.FirstOrDefault(method => method.Name == name);

    public static Method Default(bool hasExposures) => hasExposures ? RcScorer.RpcL1 : RcScorer.Rc;
}
