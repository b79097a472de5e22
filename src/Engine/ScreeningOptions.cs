namespace RobustScreening.Engine;

/// <summary>How p-values are made.</summary>
public enum InferenceMethod
{
    /// <summary>No p-values.</summary>
    None,

    /// <summary>Permutations, within runs of like exposures where there are any.</summary>
    Permutation,

    /// <summary>The paper's wild bootstrap, for RC and RPC.</summary>
    WildBootstrap,

    /// <summary>From the null distributions of rank scores, with no draws. These alone allow for subjects and censoring.</summary>
    Analytic,
}

/// <summary>A confounder to adjust for.</summary>
/// <param name="Values">One for each sample; NaN and ±Inf are missing.</param>
/// <param name="IsCategorical">Whether the values are codes of levels. Few distinct values count as levels in any case.</param>
public sealed record Exposure(double[] Values, bool IsCategorical = false)
{
    /// <summary>The logarithm of each sample's sum over the features: its depth, for counts.</summary>
    public static Exposure Total { get; } = new([]) { IsTotal = true, Name = "@total" };

    /// <summary>What messages call it.</summary>
    public string? Name { get; init; }

    /// <summary>Whether it enters the design as it is, and not as a spline.</summary>
    public bool IsLinear { get; init; }

    internal bool IsTotal { get; private init; }
}

/// <summary>Two groups of a response's values. Samples in neither are dropped.</summary>
/// <param name="Case">The values that count as 1.</param>
/// <param name="Reference">Those that count as 0; by default all others.</param>
public sealed record GroupComparison(IReadOnlyList<double> Case, IReadOnlyList<double>? Reference = null);

/// <summary>Keeps the samples whose value meets every condition that is set. NaN meets none.</summary>
/// <param name="Name">What messages call the variable.</param>
/// <param name="Values">One for each sample.</param>
public sealed record SampleRule(string Name, double[] Values)
{
    /// <summary>The values to keep.</summary>
    public IReadOnlyList<double>? In { get; init; }

    /// <summary>The values to drop.</summary>
    public IReadOnlyList<double>? NotIn { get; init; }

    /// <summary>The least value to keep.</summary>
    public double? Min { get; init; }

    /// <summary>The greatest value to keep.</summary>
    public double? Max { get; init; }
}

/// <summary>A variable with which the response's effect may change. That change is then what is tested.</summary>
/// <param name="Values">One for each sample; NaN and ±Inf are missing.</param>
/// <param name="IsCategorical">Whether the values are codes of labels.</param>
public sealed record Interaction(double[] Values, bool IsCategorical = false)
{
    /// <summary>The code that the others are set against; by default the least.</summary>
    public double? Reference { get; init; }
}

/// <summary>What to compute. Whatever is left unset takes its default.</summary>
public sealed record ScreeningOptions : ScreeningSettings
{
    /// <summary>Every default.</summary>
    public ScreeningOptions() { }

    internal ScreeningOptions(ScreeningSettings settings)
        : base(settings) { }

    /// <summary>Makes the response two groups.</summary>
    public GroupComparison? Compare { get; init; }

    /// <summary>Rules that a sample must all meet.</summary>
    public IReadOnlyList<SampleRule> Where { get; init; } = [];

    /// <summary>The samples to drop, by their places from 0.</summary>
    public IReadOnlyList<int> OmitSamples { get; init; } = [];

    /// <summary>For each sample, a code for the patient or donor that it came from. NaN is missing.</summary>
    public double[]? Subject { get; init; }

    /// <summary>Makes the response a time to an event: 1 where the event came, 0 where the time is censored, NaN where it is not known.</summary>
    public double[]? Event { get; init; }

    /// <summary>The confounders.</summary>
    public IReadOnlyList<Exposure> Exposures { get; init; } = [];

    /// <summary>Whether RC and RPC treat positive and negative association alike.</summary>
    public bool Symmetric { get; init; }

    /// <summary>Selects this many features. Without it, <see cref="Threshold"/> or <see cref="Fdr"/>, ⌊n / ln n⌋ are selected; by the rank methods, those with q ≤ 0.05.</summary>
    public int? Top { get; init; }

    /// <summary>Selects the features whose utility is above this.</summary>
    public double? Threshold { get; init; }

    /// <summary>Selects the features whose q-value is at most this.</summary>
    public double? Fdr { get; init; }

    /// <summary>By default analytic for the rank methods and with <see cref="Subject"/>, and otherwise permutation where the method offers it.</summary>
    public InferenceMethod? Inference { get; init; }

    /// <summary>The draws for each feature. By default 999 for the bootstrap, and as many as each feature needs for permutation.</summary>
    public int? Replicates { get; init; }

    /// <summary>The level of the wild bootstrap's critical value.</summary>
    public double Alpha { get; init; } = 0.05;

    /// <summary>The same seed gives the same draws.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>
    /// Unselects the features whose effect is smaller in size, or is not known. It changes no q-value.
    /// </summary>
    public double? MinEffect { get; init; }

    /// <summary>Whether the response's values are codes of classes that have no order.</summary>
    public bool Unordered { get; init; }

    /// <summary>For <c>moderated</c>.</summary>
    public Interaction? Interaction { get; init; }
}
