using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Quality;
using ScottPlot;

namespace RobustScreening.Api.Plots;

/// <summary>The samples on the first two principal components of the features' ranks.</summary>
internal static class SamplePlot
{
    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledCircle,
        MarkerShape.FilledTriangleUp,
        MarkerShape.FilledSquare,
        MarkerShape.FilledDiamond,
        MarkerShape.FilledTriangleDown,
    ];

    public static void Draw(Figure figure, Screening screening, Strata strata, SampleMap map, int features)
    {
        var shown =
            strata.Codes.Length < screening.Samples
                ? $"{strata.Codes.Length:N0} of {screening.Samples:N0} samples"
                : $"{screening.Samples:N0} samples";
        var plot = figure.AddPanel(
            $"{shown} by {Figure.Label(screening.Request.Event ?? screening.Request.Response)}",
            $"PC1 of the ranks of {features:N0} features ({100 * map.Shares.Across:0}% of their variance)",
            $"PC2 ({100 * map.Shares.Up:0}%)"
        );
        AddPoints(figure, plot, strata, sample => new Coordinates(map.Across[sample], map.Up[sample]));
    }

    public static void AddPoints(Figure figure, Plot plot, Strata strata, Func<int, Coordinates> at)
    {
        const int MostNamed = 13;
        foreach (var (set, name) in strata.Names.Index())
        {
            var points = Array.ConvertAll(strata.Samples(set), sample => at(sample));
            var marks = plot.Add.Markers(
                points,
                Shapes[set % Shapes.Length],
                strata.Codes.Length > 500 ? 4 : 8,
                Figure.Colour(set).WithAlpha(0.7)
            );
            marks.LegendText = set < MostNamed ? name : "";
        }

        // Room for the legend, above the points.
        plot.Axes.AutoScale();
        var limits = plot.Axes.GetLimits();
        var legend = Math.Min(0.5, 18.0 * Math.Min(MostNamed, strata.Names.Count) / (figure.Height - 100));
        plot.Axes.SetLimitsY(limits.Bottom, limits.Top + (limits.VerticalSpan * legend / (1 - legend)));
        plot.ShowLegend(Alignment.UpperRight);
    }
}
