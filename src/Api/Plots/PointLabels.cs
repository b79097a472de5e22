using ScottPlot;

namespace RobustScreening.Api.Plots;

/// <summary>
/// Names beside points, each on the side where it covers no other name. The axes' limits must be set.
/// </summary>
internal sealed class PointLabels(Figure figure, Plot plot)
{
    private const double Gap = 10;
    private const double LineHeight = 14;

    private readonly AxisLimits limits = plot.Axes.GetLimits();
    private readonly List<(double Left, double Right, double Y)> taken = [];

    /// <summary>A name that finds no room is left out.</summary>
    public void Add(string name, Coordinates at)
    {
        var text = Figure.Label(name);
        var width = Figure.Width(text);
        var x = (at.X - limits.Left) / limits.HorizontalSpan * figure.DataWidth;
        var y = (at.Y - limits.Bottom) / limits.VerticalSpan * (figure.Height - 100);
        var places =
            from rise in new[] { 0, LineHeight, -LineHeight }
            from left in new[] { x + Gap, x - Gap - width }
            select (Left: left, Right: left + width, Y: y + rise);
        foreach (
            var place in places.Where(place =>
                place.Left >= 0
                && place.Right <= figure.DataWidth
                && !taken.Exists(other =>
                    other.Left < place.Right && place.Left < other.Right && Math.Abs(other.Y - place.Y) < LineHeight - 1
                )
            )
        )
        {
            taken.Add(place);
            var label = plot.Add.Text(text, at);
            label.LabelFontSize = Figure.TextSize;
            label.LabelFontColor = Figure.Ink;
            label.Alignment = Alignment.MiddleLeft;
            (label.OffsetX, label.OffsetY) = ((float)(place.Left - x), (float)(y - place.Y));
            return;
        }
    }
}
