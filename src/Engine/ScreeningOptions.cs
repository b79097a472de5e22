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
}

/// <summary>A confounder to adjust for.</summary>
/// <param name="Values">One for each sample; NaN and ±Inf are missing.</param>
/// <param name="IsCategorical">Whether the values are codes of levels. Few distinct values count as levels in any case.</param>
public sealed record Exposure(double[] Values, bool IsCategorical = false);

/// <summary>What to compute. Whatever is left unset takes its default.</summary>
public sealed record ScreeningOptions
{
    /// <summary>One of <see cref="Screener.Methods"/>. By default <c>rc</c>, or <c>rpc-l1</c> where there are exposures.</summary>
    public string? Method { get; init; }

    /// <summary>The confounders.</summary>
    public IReadOnlyList<Exposure> Exposures { get; init; } = [];

    /// <summary>The number of spline functions for a continuous exposure, from 4.</summary>
    public int? BasisSize { get; init; }

    /// <summary>Whether RC and RPC treat positive and negative association alike.</summary>
    public bool Symmetric { get; init; }

    /// <summary>The response's quantile level, for the methods that have one. By default 0.5.</summary>
    public double? Tau { get; init; }

    /// <summary>The feature's quantile level, for the methods that have one. By default 0.5.</summary>
    public double? Iota { get; init; }

    /// <summary>Screens only this many features, those of the largest variance.</summary>
    public int? TopVariance { get; init; }

    /// <summary>Selects this many features. Without it, <see cref="Threshold"/> or <see cref="Fdr"/>, ⌊n / ln n⌋ are selected.</summary>
    public int? Top { get; init; }

    /// <summary>Selects the features whose utility is above this.</summary>
    public double? Threshold { get; init; }

    /// <summary>Selects the features whose q-value is at most this.</summary>
    public double? Fdr { get; init; }

    /// <summary>By default permutation, where the method offers it.</summary>
    public InferenceMethod? Inference { get; init; }

    /// <summary>The draws for each feature. By default 999 for the bootstrap, and as many as each feature needs for permutation.</summary>
    public int? Replicates { get; init; }

    /// <summary>The level of the wild bootstrap's critical value.</summary>
    public double Alpha { get; init; } = 0.05;

    /// <summary>The same seed gives the same draws.</summary>
    public long Seed { get; init; } = 1;
}
