using RobustScreening.Domain.Refinements;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Models;
using RobustScreening.Engine.Quality;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Refinements;

/// <summary>A tuned model, in its features' names.</summary>
internal static class ModelReport
{
    public static FittedModel Of(TunedModel model, List<ResultRow> selected, IReadOnlyList<HeldColumn> held)
    {
        var chosen = model.Chosen;
        var curves = model.Path.Data.Exposure is { } exposure ? Curves(model, FeatureDetail.Grid(exposure)) : null;
        KeptFeature Kept(int j, int place) =>
            new(selected[j].Index, selected[j].Feature, curves is null ? chosen.Coefficients[j + 1][0] : null, curves?[place + 1]);
        PathPoint Point(PathStep step, double criterion) =>
            new(
                step.Penalty,
                criterion,
                [.. step.Kept.Select(j => selected[j].Index)],
                curves is null ? [.. step.Kept.Select(j => step.Coefficients[j + 1][0])] : null
            );

        return new FittedModel(
            chosen.Penalty,
            curves is null ? chosen.Coefficients[0][0] : null,
            curves?[0],
            [.. chosen.Kept.Select(Kept)],
            [.. model.Path.Steps.Zip(model.Criteria, Point)],
            held.Count == 0
                ? null
                :
                [
                    .. held.Select(
                        (column, k) => new HeldExposure(column.Exposure, column.Level, chosen.Coefficients[0][1 + k] / column.Scale)
                    ),
                ]
        );
    }

    private static List<List<CurvePoint>> Curves(TunedModel model, double[] at)
    {
        static CurvePoint Point(double exposure, double estimate, double error) =>
            new(exposure, estimate, estimate - (Pointwise.Z * error), estimate + (Pointwise.Z * error));
        return CoefficientCurve
            .Of(model, at)
            .ConvertAll(curve => at.Select((point, k) => Point(point, curve.Estimates[k], curve.StandardErrors[k])).ToList());
    }
}
