using System.ComponentModel;
using RobustScreening.Domain.Jobs;

namespace RobustScreening.Domain.Refinements;

/// <summary>The second stage: a penalised model of a screening's selected features.</summary>
internal sealed class Refinement : Job
{
    public required Guid ScreeningId { get; init; }

    /// <summary>With every default filled in.</summary>
    public required RefinementRequest Settings { get; init; }

    public FittedModel? Model { get; set; }

    public HeldOutError? HeldOut { get; set; }
}

internal enum RefinementModel
{
    Linear,
    Logistic,
    VaryingCoefficient,
}

internal enum RefinementTuning
{
    Bic,
    Cv,
}

internal sealed record RefinementRequest
{
    [Description("SCAD linear, lasso logistic, or group-SCAD with coefficients that vary along the screening's one exposure.")]
    public required RefinementModel Model { get; init; }

    [Description("How the penalty is chosen: by BIC, the default, or by 10-fold cross-validation.")]
    public RefinementTuning? Tuning { get; init; }

    [Description("The spline functions of each varying coefficient. By default 4.")]
    public int? BasisSize { get; init; }

    public Evaluation? Evaluate { get; init; }
}

[Description(
    "Asks for the held-out error. The screening and the tuning are redone inside each split. By default 20 splits, holding out 0.2."
)]
internal sealed record Evaluation(int? Splits = null, double? TestFraction = null);
