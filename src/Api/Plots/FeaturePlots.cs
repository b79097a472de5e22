using MathNet.Numerics.Statistics;
using RobustScreening.Api.Screenings;
using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace RobustScreening.Api.Plots;

internal static class FeaturePlots
{
    private const int MostMarks = 3_000;

    public static void Scatter(Figure figure, FeatureView feature, ScreeningRequest request)
    {
        var name = Figure.Label(feature.Feature);
        var response = Figure.Label(request.Response);
        var isAdjusted = feature.Curves.Count > 0;
        var raw = figure.AddPanel(isAdjusted ? "As measured" : $"{name}, rank {feature.Result.Rank:N0}", name, response);
        static double Value(double? finite, int? sign) => finite ?? (sign > 0 ? double.PositiveInfinity : double.NegativeInfinity);
        Points(
            raw,
            [
                .. feature.Points.Select(point => new Coordinates(
                    Value(point.Feature, point.Infinite?.Feature),
                    Value(point.Response, point.Infinite?.Response)
                )),
            ],
            request.Levels
        );
        if (isAdjusted)
        {
            var adjusted = figure.AddPanel(
                $"Adjusted for {Figure.Label(string.Join(", ", feature.Curves.Select(curve => curve.Exposure)))}",
                $"{name}, residual",
                $"{response}, residual"
            );
            Points(
                adjusted,
                [.. feature.Points.Select(point => new Coordinates(point.FeatureResidual ?? 0, point.ResponseResidual ?? 0))],
                null
            );
        }
    }

    public static void Surface(Figure figure, FeatureView feature, ScreeningRequest request)
    {
        const double Half = 0.0255;
        var name = Figure.Label(feature.Feature);
        var suffix = feature.Curves.Count > 0 ? " (residual)" : "";
        var plot = figure.AddPanel(
            "ρ at each pair of quantiles; a dot where its 95% interval excludes 0",
            $"Quantile of {name}{suffix}",
            $"Quantile of {Figure.Label(request.Response)}{suffix}"
        );
        var reach = Math.Max(0.2, Math.Ceiling(10 * feature.Surface.Select(point => Math.Abs(point.Rho ?? 0)).DefaultIfEmpty().Max()) / 10);
        var scale = new Diverging(-reach, reach);
        foreach (var point in feature.Surface)
        {
            scale.AddCell(
                plot,
                new CoordinateRect(
                    point.FeatureLevel - Half,
                    point.FeatureLevel + Half,
                    point.ResponseLevel - Half,
                    point.ResponseLevel + Half
                ),
                point.Rho ?? double.NaN
            );
        }

        plot.Add.Markers(
            feature
                .Surface.Where(point => point.Lower > 0 || point.Upper < 0)
                .Select(point => new Coordinates(point.FeatureLevel, point.ResponseLevel))
                .ToArray(),
            MarkerShape.FilledCircle,
            3,
            Figure.Ink
        );
        scale.AddBar(plot, feature.Surface.Any(point => point.Rho is null) ? "ρ (grey: undefined)" : "ρ");
        plot.Axes.SetLimits(0.025, 0.975, 0.025, 0.975);
    }

    /// <summary>The axes follow the bulk of the points. Those far outside are drawn at the edge, as triangles.</summary>
    private static void Points(Plot plot, Coordinates[] points, IReadOnlyList<string>? levels)
    {
        if (points.Length == 0)
        {
            throw RefusalException.Conflict("nothing-to-plot", "The feature has no values in the samples of this screening.");
        }

        if (levels is not null)
        {
            // A fixed jitter, so that the samples of a class do not hide each other.
            points = [.. points.Select((point, i) => new Coordinates(point.X, point.Y + (0.4 * ((i * 0.618034 % 1) - 0.5))))];
            plot.Axes.Left.TickGenerator = new NumericManual(
                [.. levels.Select((_, code) => (double)code)],
                [.. levels.Select(Figure.Label)]
            );
        }

        var ((left, right), (bottom, top)) = (
            Bulk(points.Select(point => point.X)),
            levels is null ? Bulk(points.Select(point => point.Y)) : (-0.4, levels.Count - 0.6)
        );
        var across = 0.04 * (right - left);
        var up = 0.04 * (top - bottom);
        var limits = new AxisLimits(left - across, right + across, bottom - up, top + up);
        List<(Coordinates At, bool IsOutside)> placed =
        [
            .. points.Select(point =>
                (
                    new Coordinates(Math.Clamp(point.X, left, right), Math.Clamp(point.Y, bottom, top)),
                    point.X < left || point.X > right || point.Y < bottom || point.Y > top
                )
            ),
        ];
        var shown = Thinning
            .Thin(placed, point => (point.At.X, point.At.Y, point.IsOutside), limits, MostMarks)
            .ToLookup(point => point.IsOutside, point => point.At);
        plot.Add.Markers(shown[false].ToArray(), MarkerShape.FilledCircle, points.Length > 500 ? 4 : 6, Figure.Blue.WithAlpha(0.55));
        if (placed.Count(point => point.IsOutside) is > 0 and var outside)
        {
            plot.Add.Markers(shown[true].ToArray(), MarkerShape.FilledTriangleUp, 7, Figure.Orange);
            plot.Axes.Bottom.Label.Text += $"   (▲ {outside:N0} beyond the axes)";
        }

        plot.Axes.SetLimits(limits);
    }

    // The range of the values within the 5% to 95% range and as much again on each side. Mostly-zero data has no such range, and shows whole.
    public static (double Low, double High) Bulk(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(value => Math.Abs(value) < 1e300).DefaultIfEmpty()];
        var low = finite.Quantile(0.05);
        var high = finite.Quantile(0.95);
        double[] near = high > low ? [.. finite.Where(value => value >= low - (high - low) && value <= high + (high - low))] : finite;
        var least = near.Min();
        var most = near.Max();
        return most - least > 1e-9 * Math.Abs(most)
            ? (least, most)
            : (least - Math.Max(1, 1e-6 * Math.Abs(least)), most + Math.Max(1, 1e-6 * Math.Abs(most)));
    }
}
