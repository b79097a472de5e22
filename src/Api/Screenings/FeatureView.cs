using System.ComponentModel;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Api.Screenings;

[Description(
    "A sample, with the feature on the screening's scale. An infinite value is null, and 'infinite' has its sign. A text response is coded from 0 in the order of the screening's groups."
)]
internal sealed record SamplePoint(
    string Sample,
    double? Feature,
    double? Response,
    double? FeatureResidual,
    double? ResponseResidual,
    Infinities? Infinite,
    [property: Description("For survival, whether the time ended in the event.")] bool? Event
)
{
    [Description("For moderated, whether the value was taken as wild: wildChance is above a half.")]
    public bool? Wild => WildChance is { } chance ? chance > 0.5 : null;

    [Description("For moderated, the share of the answer that leaves the value out.")]
    public double? WildChance { get; init; }

    public string? Subject { get; init; }

    [Description("Its label, or value, in the interaction's variable.")]
    public string? Interaction { get; init; }
}

internal sealed record Infinities(int Feature, int Response);

[Description(
    "The fits of feature and response along one exposure, the others being at their medians. "
        + "A text exposure's levels are coded from 0 in ordinal order."
)]
internal sealed record FittedCurve(
    string Exposure,
    bool Categorical,
    IReadOnlyList<double> At,
    IReadOnlyList<double> Feature,
    IReadOnlyList<double> Response
);

[Description(
    "The correlation of the two indicators at a pair of quantile levels, with a pointwise 95% interval. Null where a quantile is the largest value."
)]
internal sealed record SurfacePoint(
    double ResponseLevel,
    double FeatureLevel,
    double? Rho,
    double? StandardError,
    double? Lower,
    double? Upper
);

internal sealed record FeatureView(
    int Index,
    string Feature,
    ResultRow Result,
    IReadOnlyList<SamplePoint> Points,
    IReadOnlyList<FittedCurve> Curves,
    IReadOnlyList<SurfacePoint> Surface
);
