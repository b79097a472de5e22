using System.ComponentModel;
using RobustScreening.Domain.Jobs;
using RobustScreening.Engine.Models;

namespace RobustScreening.Domain.Refinements;

/// <summary>The second stage: a penalised model of a screening's selected features.</summary>
internal sealed class Refinement : Job
{
    public required Guid ScreeningId { get; init; }

    /// <summary>With every default filled in.</summary>
    public required RefinementRequest Settings { get; init; }

    public FittedModel? Model { get; set; }

    public HeldOutError? HeldOut { get; set; }

    public override string Noun => "refinement";
}

internal sealed record RefinementRequest : IJobRequest
{
    [Description(
        "SCAD linear, lasso logistic, group-SCAD with coefficients that vary along the screening's one exposure, or forward selection among all features."
    )]
    public required RefinementModel Model { get; init; }

    [Description("How the penalty is chosen: by BIC, the default, or by 10-fold cross-validation.")]
    public RefinementTuning? Tuning { get; init; }

    [Description("The spline functions of each varying coefficient. By default 4.")]
    public int? BasisSize { get; init; }

    [Description("For linear and logistic: keeps the screening's exposures in the model, without a penalty.")]
    public bool? HoldExposures { get; init; }

    [Description("For forward: the most features to take. By default 20.")]
    public int? Steps { get; init; }

    public Evaluation? Evaluate { get; init; }

    [Description("Gets a signed POST when the job ends. Its origin must be in Callbacks__Origins.")]
    public string? CallbackUrl { get; init; }

    [Description("A note of your own.")]
    public string? Label { get; init; }
}

[Description(
    "Asks for the held-out error. The screening and the tuning are redone inside each split. By default 20 splits, holding out 0.2."
)]
internal sealed record Evaluation(int? Splits = null, double? TestFraction = null);
