using System.ComponentModel;

namespace RobustScreening.Domain.Screenings;

[Description("What to screen and how. Only datasetId and response are required.")]
internal sealed record ScreeningRequest
{
    [Description("The dataset. A schedule's request leaves it out.")]
    public Guid? DatasetId { get; init; }

    [Description("The column that features are ranked against.")]
    public required string Response { get; init; }

    [Description("A name from /v1/methods. By default rc, or rpc-l1 where there are exposures.")]
    public string? Method { get; init; }

    [Description("The columns to adjust for.")]
    public IReadOnlyList<string>? Exposures { get; init; }

    [Description("The numeric exposures whose values are codes of levels.")]
    public IReadOnlyList<string>? Categorical { get; init; }

    [Description("The labels of a text response, lowest first.")]
    public IReadOnlyList<string>? Levels { get; init; }

    [Description("The features not to screen.")]
    public IReadOnlyList<string>? Exclude { get; init; }

    [Description("Screens only this many features, those of the largest variance.")]
    public int? TopVariance { get; init; }

    [Description("The number of spline functions for a continuous exposure, from 4.")]
    public int? BasisSize { get; init; }

    [Description("Makes RC and RPC treat positive and negative association alike.")]
    public bool? Symmetric { get; init; }

    [Description("The response's quantile level, for cc, qc, qpc, cpc and cqc.")]
    public double? Tau { get; init; }

    [Description("The feature's quantile level, for cc and cpc.")]
    public double? Iota { get; init; }

    public SelectionRule? Select { get; init; }

    public InferenceRule? Inference { get; init; }

    [Description("The same dataset, request and seed give the same results. By default 1.")]
    public long? Seed { get; init; }

    [Description("A note of your own.")]
    public string? Label { get; init; }
}

[Description("One of top, threshold (utility above it) and fdr. By default the top n / ln n.")]
internal sealed record SelectionRule(int? Top = null, double? Threshold = null, double? Fdr = null);

internal enum InferenceKind
{
    None,
    Permutation,
    WildBootstrap,
}

[Description("The p-values. Without replicates, permutation draws as many as each feature needs, and the bootstrap 999.")]
internal sealed record InferenceRule(InferenceKind? Method = null, int? Replicates = null, double? Alpha = null);
