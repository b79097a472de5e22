using System.Text;
using System.Text.RegularExpressions;
using ScottPlot;
using SkiaSharp;

namespace RobustScreening.Api.Plots;

/// <summary>Panels side by side, in one style, as SVG or PNG. The font is our own, so the server needs none.</summary>
internal sealed partial class Figure : IDisposable
{
    public const float TextSize = 12;

    /// <summary>About how many pixels a lone panel has between its axes.</summary>
    public const int DataWidth = 548;

    private const string Family = "Liberation Sans";
    private const int Height = 460;
    private const int Margin = 8;
    private const int PngScale = 3;
    private const int LongestName = 32;

    // The library keeps its typefaces and measurements in shared objects.
    private static readonly Lock Drawing = new();

    private readonly List<Plot> panels = [];

    static Figure()
    {
        Fonts.FontResolvers.Insert(0, new OwnFont());
        Fonts.Default = Family;
    }

    /// <summary>Okabe and Ito's colours, which stay apart under every common colour blindness.</summary>
    public static Color Blue { get; } = Color.FromHex("#0072B2");

    public static Color Orange { get; } = Color.FromHex("#D55E00");

    public static Color Grey { get; } = Color.FromHex("#9AA3AB");

    public static Color Ink { get; } = Color.FromHex("#222222");

    private int PanelWidth => panels.Count == 1 ? 640 : 500;

    public static byte[] Render(Action<Figure> draw, bool asSvg)
    {
        lock (Drawing)
        {
            using var figure = new Figure();
            draw(figure);
            return asSvg ? figure.Svg() : figure.Png();
        }
    }

    /// <summary>A user's name, short enough for a label and without the characters that XML cannot hold.</summary>
    public static string Label(string name) =>
        string.Concat(
            name.EnumerateRunes()
                .Take(LongestName)
                .Select(letter => Rune.IsControl(letter) || letter.Value is 0xFFFE or 0xFFFF ? " " : $"{letter}")
        ) + (name.EnumerateRunes().Count() > LongestName ? "…" : "");

    public static float Width(string text)
    {
        using var font = new SKFont(OwnFont.Typeface, TextSize);
        return font.MeasureText(text);
    }

    public Plot AddPanel(string title, string across, string up)
    {
        var plot = new Plot();
        panels.Add(plot);
        foreach (
            var (label, text, size) in new[]
            {
                (plot.Axes.Title.Label, title, 15),
                (plot.Axes.Bottom.Label, across, 13),
                (plot.Axes.Left.Label, up, 13),
            }
        )
        {
            (label.Text, label.FontSize, label.Bold, label.ForeColor) = (text, size, false, Ink);
        }

        plot.Axes.Top.FrameLineStyle.Width = plot.Axes.Right.FrameLineStyle.Width = 0;
        plot.Axes.Bottom.MinorTickStyle.Length = plot.Axes.Left.MinorTickStyle.Length = 0;
        plot.Axes.Left.Label.OffsetX = -3;
        plot.HideGrid();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        (plot.Legend.FontSize, plot.Legend.OutlineWidth, plot.Legend.ShadowColor, plot.Legend.BackgroundColor) = (
            TextSize,
            0,
            Colors.Transparent,
            Colors.Transparent
        );
        return plot;
    }

    public void Dispose() => panels.ForEach(plot => plot.Dispose());

    private void Draw(SKCanvas canvas)
    {
        using var nowhere = new SKNoDrawCanvas(PanelWidth, Height);
        foreach (var (index, plot) in panels.Index())
        {
            // The library draws a new plot again until its axes have settled, and an SVG would keep every pass.
            plot.Render(nowhere, PanelWidth - Margin, Height);
            canvas.Save();
            canvas.Translate(index * PanelWidth, 0);
            canvas.ClipRect(new SKRect(0, 0, PanelWidth, Height));
            canvas.DrawColor(SKColors.White);
            canvas.Translate(Margin, 0);
            plot.Render(canvas, PanelWidth - Margin, Height);
            canvas.Restore();
        }
    }

    private byte[] Png()
    {
        using var surface = SKSurface.Create(new SKImageInfo(PngScale * PanelWidth * panels.Count, PngScale * Height));
        surface.Canvas.Scale(PngScale);
        Draw(surface.Canvas);
        using var image = surface.Snapshot();
        using var png = image.Encode();
        return png.ToArray();
    }

    private byte[] Svg()
    {
        using var stream = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(new SKRect(0, 0, PanelWidth * panels.Count, Height), stream))
        {
            Draw(canvas);
        }

        // Text stays text, for editing; Arial and Helvetica have our font's widths. The view box lets the figure scale.
        var svg = FontFamily()
            .Replace(Encoding.UTF8.GetString(stream.ToArray()), $"font-family=\"{Family}, Arial, Helvetica, sans-serif\"");
        return Encoding.UTF8.GetBytes(
            svg.Replace("<svg ", $"<svg viewBox=\"0 0 {PanelWidth * panels.Count} {Height}\" ", StringComparison.Ordinal)
        );
    }

    [GeneratedRegex("font-family=\"[^\"]*\"")]
    private static partial Regex FontFamily();

    private sealed class OwnFont : IFontResolver
    {
        public static SKTypeface Typeface { get; } = SKTypeface.FromStream(typeof(Figure).Assembly.GetManifestResourceStream("font.ttf"));

        public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => Typeface;

        public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) => Typeface;
    }
}
