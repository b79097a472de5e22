using System.ComponentModel;

namespace RobustScreening.Engine;

/// <summary>How samples are put on one scale.</summary>
public enum Normalization
{
    /// <summary>Each value as parts per million of its sample's sum.</summary>
    Total,

    /// <summary>Divides by DESeq2's size factor.</summary>
    MedianRatio,

    /// <summary>For logs: gives every sample the same median.</summary>
    Median,
}

/// <summary>What becomes of a feature's missing values.</summary>
public enum GapRule
{
    /// <summary>The feature is scored on its other samples.</summary>
    Skip,

    /// <summary>They rank below every value, as those under a detection limit should.</summary>
    Lowest,

    /// <summary>They take the mean of the feature's finite values, as is usual for genotypes.</summary>
    Mean,
}

/// <summary>How samples of one subject and group are joined.</summary>
public enum Pooling
{
    /// <summary>Feature by feature, as the pseudobulk of single cells is made.</summary>
    Sum,
}

/// <summary>The options that the library and a request to the service spell alike. Whatever is left unset takes its default.</summary>
public abstract record ScreeningSettings
{
    /// <summary>One of <see cref="Screener.Methods"/>.</summary>
    [Description(
        "The method; auto chooses by the study's size. By default moderated with interaction, auto with pool, rank-trend with compare or event, and otherwise rc, or rpc-l1 where there are exposures."
    )]
    public string? Method { get; init; }

    /// <summary>Screens only this many features, those of the largest variance.</summary>
    [Description("Screens only this many features, those of the largest variance.")]
    public int? TopVariance { get; init; }

    /// <summary>The number of spline functions for a continuous exposure, from 4.</summary>
    [Description("The number of spline functions for a continuous exposure, from 4.")]
    public int? BasisSize { get; init; }

    /// <summary>The response's quantile level, for the methods that have one. By default 0.5.</summary>
    [Description("The response's quantile level, for cc, qc, qpc, cpc and cqc.")]
    public double? Tau { get; init; }

    /// <summary>The feature's quantile level, for the methods that have one. By default 0.5.</summary>
    [Description("The feature's quantile level, for cc and cpc.")]
    public double? Iota { get; init; }

    /// <summary>By default the values are taken as they are.</summary>
    [Description("Puts the samples on one scale: total or median-ratio for counts, median for logs.")]
    public Normalization? Normalize { get; init; }

    /// <summary>Takes log₂(1 + x).</summary>
    [Description("Takes log2(1 + x), after total or median-ratio and before median.")]
    public bool? Log2 { get; init; }

    /// <summary>Keeps the features that are observed and not 0 in at least this share of the samples.</summary>
    [Description("Keeps the features that are observed and not 0 in at least this share of the samples.")]
    public double? MinPresent { get; init; }

    /// <summary>By default <see cref="GapRule.Skip"/>.</summary>
    [Description("A feature's missing values: skip them (the default), rank them lowest, or put in its mean.")]
    public GapRule? Gaps { get; init; }

    /// <summary>Keeps the features whose finite values, before scaling, have at least this mean.</summary>
    [Description("Keeps the features whose mean, as uploaded, is at least this. 10 suits counts.")]
    public double? MinMean { get; init; }

    /// <summary>Whether <c>moderated</c> allows for wild cells and noisy samples. By default it does.</summary>
    [Description("For moderated: allows for wild cells and noisy samples, which is the default. false gives limma-trend.")]
    public bool? Robust { get; init; }

    /// <summary>Sums the samples that share their subject, response and interaction, and screens the sums.</summary>
    [Description("Sums the samples that share their subject, response and interaction, and screens the sums.")]
    public Pooling? Pool { get; init; }

    /// <summary>Pools of fewer samples are dropped. By default 10.</summary>
    [Description("Pools of fewer samples are dropped. By default 10; 1 joins technical replicates.")]
    public int? MinPooled { get; init; }

    /// <summary>Adds this many principal components of the features as linear exposures.</summary>
    [Description("Adds this many principal components of the features as linear exposures, as for ancestry.")]
    public int? Components { get; init; }
}
