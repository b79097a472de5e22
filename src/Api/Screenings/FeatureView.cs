using System.ComponentModel;
using RobustScreening.Api.Access;
using RobustScreening.Domain;
using RobustScreening.Engine;
using RobustScreening.Engine.Inference;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Api.Screenings;

[Description("A sample. An infinite value is null, and 'infinite' has its sign. A text response is coded from 0 in the order of 'levels'.")]
internal sealed record SamplePoint(
    string Sample,
    double? Feature,
    double? Response,
    double? FeatureResidual,
    double? ResponseResidual,
    Infinities? Infinite
);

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
)
{
    public static async Task<FeatureView> GetAsync(
        Guid id,
        int index,
        Workspace workspace,
        ResultStore store,
        ScreeningPlanner planner,
        DatasetReader datasets,
        CancellationToken cancellation
    )
    {
        var screening = await store.FindSucceededAsync(workspace.Name, id, cancellation);
        var result = await store.ReadAllAsync(screening, cancellation).FirstOrDefaultAsync(row => row.Index == index, cancellation)
            ?? throw new RefusalException(
                RefusalKind.NotFound,
                "not-found",
                $"The feature {index} was not screened in {id}. Take the 'index' of one of its results."
            );
        var plan = await planner.PlanAsync(screening, cancellation);
        var (values, ids) = (
            (await datasets.FeaturesAsync(plan.Dataset, [index], cancellation))[0],
            await datasets.SampleIdsAsync(plan.Dataset, cancellation)
        );
        var detail = FeatureDetail.Of(plan.Problem, values, plan.Response);

        SamplePoint Point(int row, int place)
        {
            var (x, y, isFitted) = (values[row], plan.Response[row], detail.Curves.Count > 0);
            return new SamplePoint(
                ids?[row] ?? $"row {row + 1}",
                Finite(x),
                Finite(y),
                isFitted ? Finite(detail.X[place]) : null,
                isFitted ? Finite(detail.Y[place]) : null,
                double.IsFinite(x) && double.IsFinite(y)
                    ? null
                    : new Infinities(double.IsFinite(x) ? 0 : Math.Sign(x), double.IsFinite(y) ? 0 : Math.Sign(y))
            );
        }

        return new FeatureView(
            index,
            result.Feature,
            result,
            [.. detail.Rows.Index().OrderBy(sample => sample.Item).Select(sample => Point(sample.Item, sample.Index))],
            [
                .. detail.Curves.Select(
                    (curve, j) => new FittedCurve(plan.Request.Exposures![j], curve.IsCategorical, curve.At, curve.Feature, curve.Response)
                ),
            ],
            [
                .. detail.Surface.Select(point => new SurfacePoint(
                    point.ResponseLevel,
                    point.FeatureLevel,
                    Finite(point.Rho),
                    Finite(point.StandardError),
                    Finite(Math.Max(-1, point.Rho - (Pointwise.Z * point.StandardError))),
                    Finite(Math.Min(1, point.Rho + (Pointwise.Z * point.StandardError)))
                )),
            ]
        );
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
