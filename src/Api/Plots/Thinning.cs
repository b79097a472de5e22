using ScottPlot;

namespace RobustScreening.Api.Plots;

internal static class Thinning
{
    /// <summary>Keeps the first point of each kind in each cell of the finest grid that leaves few enough. Lone points always stay.</summary>
    public static List<T> Thin<T>(List<T> points, Func<T, (double X, double Y, bool Kind)> place, AxisLimits limits, int most)
    {
        for (var cells = 400.0; points.Count > most; cells *= 0.8)
        {
            points =
            [
                .. points.DistinctBy(point =>
                    place(point) is var (x, y, kind)
                        ? (
                            (int)(cells * (x - limits.Left) / limits.HorizontalSpan),
                            (int)(cells * (y - limits.Bottom) / limits.VerticalSpan),
                            kind
                        )
                        : default
                ),
            ];
        }

        return points;
    }
}
