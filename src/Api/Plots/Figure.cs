using System.Text;
using System.Text.RegularExpressions;
using ScottPlot;
using SkiaSharp;

namespace RobustScreening.Api.Plots;

/// <summary>Panels side by side, in one style, as SVG or PNG. The font is our own, so the server needs none.</summary>
internal sealed partial class Figure(PlotOptions options) : IDisposable
{
    public const float TextSize = 12;

    private const string Family = "Liberation Sans";

    private const int Margin = 8;
    private const int PngScale = 3;
    private const int LongestName = 60;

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

    /// <summary>For groups, in their order.</summary>
    private static IReadOnlyList<Color> Palette { get; } =
    [Blue, Orange, .. new[] { "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#222222", "#9AA3AB" }.Select(hex => Color.FromHex(hex))];

    /// <summary>Where no option says otherwise.</summary>
    public int UsualHeight { get; set; } = 460;

    public int UsualWidth { get; set; } = 640;

    /// <summary>The result fields on the axes, where each mark is a feature. The SVG tells the page, which links its marks to them.</summary>
    public (string X, string Y)? Fields { get; set; }

    /// <summary>Where the left axis has names in place of numbers, the widest of them in pixels.</summary>
    public double NamesWidth { get; set; }

    public int PanelWidth => options.Width / Math.Max(1, panels.Count) ?? (panels.Count <= 1 ? UsualWidth : 500);

    /// <summary>About how many pixels a panel has between its axes.</summary>
    public int DataWidth => PanelWidth - 92;

    public int Height => options.Height ?? UsualHeight;

    public static Color Colour(int group) => Palette[group % Palette.Count];

    public static byte[] Render(Action<Figure> draw, PlotOptions options, bool asSvg)
    {
        lock (Drawing)
        {
            using var figure = new Figure(options);
            draw(figure);
            figure.FitLabels();
            return asSvg ? figure.Svg() : figure.Png();
        }
    }

    /// <summary>A user's name, short enough for a label and without the characters that XML cannot hold.</summary>
    public static string Label(string name) => Shorten(name, LongestName);

    public static string Shorten(string text, int letters) =>
        string.Concat(
            text.EnumerateRunes()
                .Take(letters)
                .Select(letter => Rune.IsControl(letter) || letter.Value is 0xFFFE or 0xFFFF ? " " : $"{letter}")
        ) + (text.EnumerateRunes().Count() > letters ? "…" : "");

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
            label.Text = text;
            label.FontSize = size;
            label.Bold = false;
            label.ForeColor = Ink;
        }

        plot.Axes.Top.FrameLineStyle.Width = plot.Axes.Right.FrameLineStyle.Width = 0;
        plot.Axes.Bottom.MinorTickStyle.Length = plot.Axes.Left.MinorTickStyle.Length = 0;
        plot.Axes.Left.Label.OffsetX = -3;
        plot.HideGrid();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.Legend.FontSize = TextSize;
        plot.Legend.OutlineWidth = 0;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.BackgroundColor = Colors.Transparent;
        return plot;
    }

    public void Dispose() => panels.ForEach(plot => plot.Dispose());

    /// <summary>Breaks a text into at most three lines of a width, in pixels.</summary>
    public static string Wrap(string text, float size, double width)
    {
        List<string> lines = [""];
        foreach (var word in text.Split(' '))
        {
            var longer = $"{lines[^1]} {word}".TrimStart();
            if (lines[^1] != "" && Width(longer) * size / TextSize > width)
            {
                lines.Add(word);
            }
            else
            {
                lines[^1] = longer;
            }
        }

        return string.Join('\n', lines.Take(3)) + (lines.Count > 3 ? "…" : "");
    }

    private void FitLabels()
    {
        panels[0].Axes.Title.Label.Text = options.Title is { } title ? Shorten(title, 300) : panels[0].Axes.Title.Label.Text;
        foreach (var axes in panels.Select(plot => plot.Axes))
        {
            // A label is centred on the data, which the other axis's labels push aside.
            var room = PanelWidth - 70 - NamesWidth;
            axes.Title.Label.Text = Wrap(axes.Title.Label.Text, axes.Title.Label.FontSize, room);
            axes.Bottom.Label.Text = Wrap(axes.Bottom.Label.Text, axes.Bottom.Label.FontSize, room);
            axes.Left.Label.Text = Wrap(axes.Left.Label.Text, axes.Left.Label.FontSize, Height - 110);
        }
    }

    private string Mapping()
    {
        if (Fields is not var (x, y))
        {
            return "";
        }

        var area = panels[0].LastRender.DataRect;
        var limits = panels[0].LastRender.AxisLimits;
        return $"data-x=\"{x}\" data-y=\"{y}\" data-area=\"{area.Left + Margin} {area.Right + Margin} {area.Bottom} {area.Top}\" data-limits=\"{limits.Left} {limits.Right} {limits.Bottom} {limits.Top}\" ";
    }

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
            svg.Replace("<svg ", $"<svg viewBox=\"0 0 {PanelWidth * panels.Count} {Height}\" {Mapping()}", StringComparison.Ordinal)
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
