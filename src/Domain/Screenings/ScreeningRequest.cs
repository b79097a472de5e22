using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using RobustScreening.Domain.Jobs;
using RobustScreening.Engine;

namespace RobustScreening.Domain.Screenings;

[Description("What to screen and how. Only datasetId and response are required.")]
internal sealed record ScreeningRequest : ScreeningSettings, IJobRequest
{
    public const string TotalExposure = "@total";

    [Description("The dataset. A schedule's request leaves it out.")]
    public Guid? DatasetId { get; init; }

    [Description("The column that features are ranked against. Only a batch's request leaves it out.")]
    public string Response { get; init; } = null!;

    [Description("Makes the response two groups, by their labels.")]
    public CompareRule? Compare { get; init; }

    [Description("Makes the response a time: the column that says whether it ended in the event, or was censored.")]
    public string? Event { get; init; }

    [Description("The labels of 'event' that mean the event. Not needed for 0 and 1, or for words such as dead and alive.")]
    [MaxLength(ListLimits.Labels)]
    public IReadOnlyList<Label>? EventValues { get; init; }

    [Description("The column that says which samples come from one patient or donor.")]
    public string? Subject { get; init; }

    [Description("For moderated: tests whether the response's effect changes with another variable.")]
    public InteractionRule? Interaction { get; init; }

    [Description("Rules that a sample must all meet.")]
    [MaxLength(ListLimits.Rules)]
    public IReadOnlyList<WhereRule>? Where { get; init; }

    [Description("The IDs of samples to drop.")]
    [MaxLength(ListLimits.Names)]
    public IReadOnlyList<string>? OmitSamples { get; init; }

    [Description("The columns to adjust for. @total is the logarithm of each sample's sum.")]
    [MaxLength(ListLimits.Columns)]
    public IReadOnlyList<string>? Exposures { get; init; }

    [Description("The numeric exposures, or the interaction's variable, whose values are codes of levels.")]
    [MaxLength(ListLimits.Columns)]
    public IReadOnlyList<string>? Categorical { get; init; }

    [Description("The numeric exposures that enter as they are, and not as splines.")]
    [MaxLength(ListLimits.Columns)]
    public IReadOnlyList<string>? Linear { get; init; }

    [Description("The labels of a text response, lowest first.")]
    [MaxLength(ListLimits.Labels)]
    public IReadOnlyList<string>? Levels { get; init; }

    [Description("The features not to screen.")]
    [MaxLength(ListLimits.Names)]
    public IReadOnlyList<string>? Exclude { get; init; }

    [Description("Makes RC and RPC treat positive and negative association alike.")]
    public bool? Symmetric { get; init; }

    public SelectionRule? Select { get; init; }

    public InferenceRule? Inference { get; init; }

    [Description("The same dataset, request and seed give the same results. By default 1.")]
    public long? Seed { get; init; }

    [Description("Gets a signed POST when the job ends. Its origin must be in Callbacks__Origins.")]
    public string? CallbackUrl { get; init; }

    [Description("A note of your own.")]
    public string? Label { get; init; }
}

[Description("Samples in neither group are dropped.")]
internal sealed record CompareRule
{
    [Description("The labels of the cases. A positive effect means higher in these.")]
    [MaxLength(ListLimits.Labels)]
    public required IReadOnlyList<Label> Case { get; init; }

    [Description("The labels to compare them with; by default all others.")]
    [MaxLength(ListLimits.Labels)]
    public IReadOnlyList<Label>? Reference { get; init; }
}

internal sealed record InteractionRule
{
    [Description("The column with which the response's effect may change.")]
    public required string Variable { get; init; }

    [Description("The label of it that the others are set against; by default the first.")]
    public Label? Reference { get; init; }
}

[Description("Keeps the samples whose variable is in a list, not in a list, or from min to max. A missing value fails every rule.")]
internal sealed record WhereRule
{
    public required string Variable { get; init; }

    [MaxLength(ListLimits.Labels)]
    public IReadOnlyList<Label>? In { get; init; }

    [MaxLength(ListLimits.Labels)]
    public IReadOnlyList<Label>? NotIn { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }
}

[Description("One of top, threshold and fdr. By default fdr 0.05 for moderated and the rank methods, and otherwise the top n / ln n.")]
internal sealed record SelectionRule(
    [property: Description("Selects this many features.")] int? Top = null,
    [property: Description("Selects the features whose utility is above this.")] double? Threshold = null,
    [property: Description("Selects the features whose q-value is at most this.")] double? Fdr = null
)
{
    // Left out where it is unset, so that the hashes of earlier releases still hold.
    [Description("Beside any rule, unselects the features whose effect is smaller in size.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? MinEffect { get; init; }
}

[Description("The p-values. Without replicates, permutation draws as many as each feature needs, and the bootstrap 999.")]
internal sealed record InferenceRule(
    [property: Description("The kind of p-value.")] InferenceMethod? Method = null,
    [property: Description("The draws for each feature.")] int? Replicates = null,
    [property: Description("The level of the wild bootstrap's critical value.")] double? Alpha = null
);
