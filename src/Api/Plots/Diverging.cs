using ScottPlot;
using ScottPlot.TickGenerators;

namespace RobustScreening.Api.Plots;

/// <summary>From blue through white to orange, which stay apart under every common colour blindness.</summary>
internal sealed class Diverging(double low, double high) : IColormap, IHasColorAxis
{
    public string Name => "Diverging";

    public IColormap Colormap
    {
        get => this;
        set => throw new NotSupportedException();
    }

    public Color GetColor(double position) =>
        Colors.White.MixedWith(position < 0.5 ? Figure.Blue : Figure.Orange, Math.Min(1, Math.Abs((2 * position) - 1)));

    public ScottPlot.Range GetRange() => new(low, high);

    /// <param name="value">NaN is grey.</param>
    public void AddCell(Plot plot, CoordinateRect place, double value)
    {
        var cell = plot.Add.Rectangle(place);
        cell.FillColor = double.IsNaN(value) ? Color.FromHex("#DDDDDD") : GetColor(Math.Clamp((value - low) / (high - low), 0, 1));
        cell.LineWidth = 0;
    }

    public void AddBar(Plot plot, string label)
    {
        var bar = plot.Add.ColorBar(this);
        bar.Label = label;
        bar.Width = 14;
        bar.LabelStyle.OffsetX = 2;
        bar.Axis.TickGenerator = new NumericManual(
            [low, (low + high) / 2, high],
            [$"{low:0.###}", $"{(low + high) / 2:0.###}", $"{high:0.###}"]
        );
        bar.LabelStyle.Bold = false;
        bar.LabelStyle.FontSize = 13;
        bar.Axis.MinorTickStyle.Length = 0;
    }
}
