namespace RobustScreening.Engine;

/// <summary>Whether a feature has a utility, or why not.</summary>
public enum FeatureStatus : byte
{
    /// <summary>It has one.</summary>
    Scored,

    /// <summary>It has one value only, or the exposures explain it wholly.</summary>
    Constant,

    /// <summary>It was observed on fewer than five samples, plus the design's columns.</summary>
    TooFewSamples,
}

/// <summary>One line of a ranking. A number that is undefined or was not asked for is null.</summary>
public readonly record struct FeatureResult
{
    /// <summary>The place by descending utility, from 1. Equal utilities go by <see cref="Index"/>.</summary>
    public int Rank { get; init; }

    /// <summary>The feature's position in the input, from 0.</summary>
    public int Index { get; init; }

    /// <summary>The method's measure of dependence on the response.</summary>
    public double? Utility { get; init; }

    /// <summary>Spearman's correlation with the response, which shows the direction; of the residuals, for RPC.</summary>
    public double? Spearman { get; init; }

    /// <summary>The p-value for independence, which is never 0.</summary>
    public double? PValue { get; init; }

    /// <summary>The Benjamini–Hochberg adjustment of <see cref="PValue"/> over the scored features.</summary>
    public double? QValue { get; init; }

    /// <summary>The number of draws behind the p-value.</summary>
    public int? Replicates { get; init; }

    /// <summary>Whether no draw reached the utility, so that more draws could give a smaller p-value.</summary>
    public bool? AtFloor { get; init; }

    /// <summary>The 1 − α quantile of the wild bootstrap's draws.</summary>
    public double? CriticalValue { get; init; }

    /// <summary>Whether the selection rule keeps the feature.</summary>
    public bool Selected { get; init; }

    /// <summary>The number of samples on which it was observed.</summary>
    public int Observed { get; init; }

    /// <summary>Whether it has a utility.</summary>
    public FeatureStatus Status { get; init; }
}
