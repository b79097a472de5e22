using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure.Results;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace RobustScreening.Api.Plots;

/// <summary>The plots of a whole screening. Points that would hide each other are drawn once, so a million features make a small file.</summary>
internal static class RankingPlots
{
    private const int Named = 10;
    private const int MostMarks = 3_000;

    // In pixels: from the points to their names, and the least room on the right, which the legend needs.
    private const double Gap = 22;
    private const double LegendWidth = 165;

    // Where the largest effect is outside these, the values are not on a scale of logs, and effects cannot be compared between features.
    private const double SmallestLogEffect = 0.1;
    private const double LargestLogEffect = 20;

    /// <param name="Name">For the best few only.</param>
    private readonly record struct Dot(double X, double Y, bool IsSelected, string? Name);

    public static async Task<Action<Figure>> VolcanoAsync(Screening screening, IAsyncEnumerable<ResultRow> rows)
    {
        var hasPValues = screening.Request.Inference?.Method != InferenceMethod.None;
        var isTwoGroups = screening.Overview?.Groups is [_, _];
        var largest = await rows.Take(2_000).Select(row => Math.Abs(row[Columns.Effect] ?? 0)).DefaultIfEmpty().MaxAsync();
        var first = await rows.FirstAsync();
        var byEffect = first[Columns.Spearman] is null || (isTwoGroups && largest is >= SmallestLogEffect and <= LargestLogEffect);
        var across = byEffect ? Columns.Effect : Columns.Spearman;
        if (first[across] is null && hasPValues)
        {
            return await MeansAsync(screening, rows);
        }

        var dots = await DotsAsync(rows, row => (row[across], hasPValues ? Surprise(row) : row[Columns.Utility]));
        return figure =>
        {
            var measure = byEffect ? Captions.Effect(screening) : "Rank correlation";
            var plot = figure.AddPanel(
                Captions.Title(screening),
                $"{measure} ({Captions.Direction(screening)})",
                hasPValues ? "−log10 p" : Utility(screening)
            );
            var reach = Math.Max(1e-9, dots.Max(dot => Math.Abs(dot.X)));
            plot.Axes.Bottom.TickGenerator = Ticks.Between(-1.05 * reach, 1.05 * reach);
            plot.Add.VerticalLine(0, 1, Figure.Grey);
            figure.Fields = (across.Name, hasPValues ? Columns.PValue.Name : Columns.Utility.Name);
            Draw(figure, plot, dots, new AxisLimits(-1.08 * reach, reach, -0.02 * Top(dots), Top(dots)), isSigned: true);
        };
    }

    /// <summary>
    /// The effect against the mean. Several classes have no one effect, and show their p-values in its place.
    /// </summary>
    public static async Task<Action<Figure>> MeansAsync(Screening screening, IAsyncEnumerable<ResultRow> rows)
    {
        var hasEffects = (await rows.FirstAsync())[Columns.Effect] is not null;
        var dots = await DotsAsync(rows, row => (row[Columns.Mean], hasEffects ? row[Columns.Effect] : Surprise(row)));
        return figure =>
        {
            var plot = figure.AddPanel(
                Captions.Title(screening),
                $"Mean, {Captions.Scale(screening.Request)}",
                hasEffects ? Captions.Effect(screening) : "−log10 p"
            );
            var (left, right) = (dots.Min(dot => dot.X), dots.Max(dot => dot.X));
            var margin = Math.Max(1e-9, 0.03 * (right - left));
            var reach = Math.Max(1e-9, 1.08 * dots.Max(dot => Math.Abs(dot.Y)));
            plot.Axes.Bottom.TickGenerator = Ticks.Between(left, right);
            plot.Add.Line(left - margin, 0, right, 0).Color = Figure.Ink;
            figure.Fields = (Columns.Mean.Name, hasEffects ? Columns.Effect.Name : Columns.PValue.Name);
            Draw(figure, plot, dots, new AxisLimits(left - margin, right + margin, hasEffects ? -reach : -0.02 * reach, reach));
        };
    }

    public static async Task<Action<Figure>> RankingAsync(Screening screening, IAsyncEnumerable<ResultRow> rows)
    {
        var dots = await DotsAsync(rows, row => (Math.Log10(row.Rank), row[Columns.Utility]));
        return figure =>
        {
            var plot = figure.AddPanel(Captions.Title(screening), "Rank", Utility(screening));
            var right = Math.Max(1, dots[^1].X);
            var top = Top(dots);
            int[] ranks = [.. Enumerable.Range(0, (int)right + 1).Select(power => (int)Math.Pow(10, power))];
            plot.Axes.Bottom.TickGenerator = new NumericManual(
                [.. ranks.Select(rank => Math.Log10(rank))],
                [.. ranks.Select(rank => $"{rank:N0}")]
            );
            Draw(figure, plot, dots, new AxisLimits(-0.04 * right, right, 0, top));
        };
    }

    public static async Task<Action<Figure>> DirectionAsync(Screening screening, IAsyncEnumerable<ResultRow> rows)
    {
        if (await rows.FirstAsync() is var first && first[Columns.Spearman] is null && first[Columns.Effect] is not null)
        {
            return await VolcanoAsync(screening, rows);
        }

        var dots = await DotsAsync(rows, row => (row[Columns.Spearman], row[Columns.Utility]));
        return figure =>
        {
            var plot = figure.AddPanel(
                Captions.Title(screening),
                $"Spearman's correlation{(screening.Request.Exposures is [_, ..] ? " of the residuals" : "")}",
                Utility(screening)
            );
            var reach = Math.Max(0.05, dots.Max(dot => Math.Abs(dot.X)));
            var top = Top(dots);
            var step = reach switch
            {
                > 0.6 => 0.5,
                > 0.25 => 0.25,
                > 0.1 => 0.1,
                _ => 0.05,
            };
            double[] ticks = [.. Enumerable.Range(-4, 9).Select(k => k * step).Where(tick => Math.Abs(tick) <= Math.Min(1, 1.2 * reach))];
            plot.Axes.Bottom.TickGenerator = new NumericManual(ticks, [.. ticks.Select(tick => $"{tick:0.##}")]);
            plot.Add.VerticalLine(0, 1, Figure.Grey);
            Draw(figure, plot, dots, new AxisLimits(-1.08 * reach, reach, 0, top), isSigned: true);
        };
    }

    public static async Task<Action<Figure>> PValuesAsync(Screening screening, IAsyncEnumerable<ResultRow> rows)
    {
        var found = await DotsAsync(rows, row => (0, row[Columns.PValue] is { } p ? -Math.Log10(p) : null));
        List<Dot> dots =
        [
            .. found.OrderByDescending(dot => dot.Y).Select((dot, place) => dot with { X = -Math.Log10((place + 0.5) / found.Count) }),
        ];
        return figure =>
        {
            var plot = figure.AddPanel(Captions.Title(screening), "Expected −log10 p, if no feature matters", "Observed −log10 p");
            var right = dots[0].X;
            var top = Math.Max(Top(dots), 1.08 * dots[0].X);
            var diagonal = plot.Add.Line(0, 0, right, right);
            diagonal.Color = Figure.Ink;

            double[] ticks = [.. Enumerable.Range(0, (int)right + 1).Select(tick => (double)tick)];
            plot.Axes.Bottom.TickGenerator = new NumericManual(ticks, [.. ticks.Select(tick => $"{tick}")]);
            if (screening.Request.Inference?.Method != InferenceMethod.Analytic && found.Count(dot => dot.Y == dots[0].Y) > 1)
            {
                plot.Axes.Left.Label.Text += " (the number of draws caps it)";
            }

            Draw(figure, plot, dots, new AxisLimits(-0.03 * right, right, -0.03 * top, top));
        };
    }

    private static double? Surprise(ResultRow row) => row[Columns.PValue] is { } p ? -Math.Log10(p) : null;

    private static string Utility(Screening screening) => $"Utility ({screening.Request.Method})";

    private static double Top(List<Dot> dots) => dots.Max(dot => dot.Y) is > 0 and var highest ? 1.08 * highest : 1;

    private static async Task<List<Dot>> DotsAsync(IAsyncEnumerable<ResultRow> rows, Func<ResultRow, (double? X, double? Y)> place)
    {
        var dots = new List<Dot>();
        await foreach (var row in rows)
        {
            if (place(row) is ({ } x, { } y))
            {
                dots.Add(new Dot(x, y, row.Selected, row.Rank <= Named ? Figure.Shorten(row.ShortName, 40) : null));
            }
        }

        return dots.Count > 0
            ? dots
            : throw RefusalException.Conflict(
                "nothing-to-plot",
                "The screening has no numbers for this plot: no feature was scored, or its method or request gives none of that kind."
            );
    }

    /// <param name="limits">Those of the points. The axes go on, to make room for the names.</param>
    /// <param name="isSigned">Whether points left of 0 have their names on the left.</param>
    private static void Draw(Figure figure, Plot plot, List<Dot> dots, AxisLimits limits, bool isSigned = false)
    {
        var shown = Thinning.Thin(dots, dot => (dot.X, dot.Y, dot.IsSelected), limits, MostMarks);
        foreach (var isSelected in new[] { false, true })
        {
            if (shown.FindAll(dot => dot.IsSelected == isSelected) is { Count: > 0 } some)
            {
                var marks = plot.Add.Markers(
                    some.Select(dot => new Coordinates(dot.X, dot.Y)).ToArray(),
                    MarkerShape.FilledCircle,
                    isSelected ? 6 : 4,
                    isSelected ? Figure.Orange : Figure.Grey
                );
                marks.LegendText = $"{(isSelected ? "selected" : "not selected")} ({dots.Count(dot => dot.IsSelected == isSelected):N0})";
            }
        }

        // A narrow figure has room for the legend or for names, and the legend goes above the points.
        if (figure.PanelWidth < 500)
        {
            plot.Axes.SetLimits(
                limits.Left,
                limits.Right + (0.03 * limits.HorizontalSpan),
                limits.Bottom,
                limits.Top + (0.15 * limits.VerticalSpan)
            );
            plot.ShowLegend(Alignment.UpperRight);
            plot.Legend.OutlineWidth = 1;
            plot.Legend.OutlineColor = Figure.Grey;
            plot.Legend.BackgroundColor = Colors.White;
            return;
        }

        var spacing = 16.0 / (figure.Height - 100);
        List<Dot> named =
        [
            .. dots.Where(dot => dot.Name is not null).Take((int)((1 - (3.5 * spacing)) / spacing) - 1).OrderByDescending(dot => dot.Y),
        ];
        var onLeft = named.FindAll(dot => isSigned && dot.X < 0);
        var onRight = named.FindAll(dot => !isSigned || dot.X >= 0);
        var (left, right) = (RoomFor(onLeft), Math.Max(LegendWidth, RoomFor(onRight)));

        // Long names on both sides would leave the points too little.
        if (left + right > 0.65 * figure.DataWidth)
        {
            (onLeft, onRight) = ([], named);
            (left, right) = (0, Math.Max(LegendWidth, RoomFor(named)));
        }

        var perPixel = limits.HorizontalSpan / (figure.DataWidth - left - right);
        Name(plot, onLeft, limits.Left - (Gap * perPixel), limits, spacing * limits.VerticalSpan);
        Name(plot, onRight, limits.Right + (Gap * perPixel), limits, spacing * limits.VerticalSpan);
        plot.Axes.SetLimits(limits.Left - (left * perPixel), limits.Right + (right * perPixel), limits.Bottom, limits.Top);
        plot.ShowLegend(Alignment.LowerRight);
    }

    private static double RoomFor(List<Dot> named) => named.Count == 0 ? 0 : Gap + 8 + named.Max(dot => Figure.Width(dot.Name!));

    /// <summary>Names in a column at <paramref name="x"/>, as level with their points as their spacing allows.</summary>
    private static void Name(Plot plot, List<Dot> dots, double x, AxisLimits limits, double spacing)
    {
        var above = limits.Top;
        var aboveLegend = limits.Bottom + (3.5 * spacing);
        var unnamed = new List<Dot>(dots);
        var isOnLeft = x < limits.Left;
        for (var place = 0; place < dots.Count; place++)
        {
            above = Math.Min(above - spacing, Math.Max(dots[place].Y, aboveLegend + ((dots.Count - 1 - place) * spacing)));

            // The steepest line from this name has all other points below it, so no later line crosses it.
            var dot = unnamed.MaxBy(other => (other.Y - above) / Math.Abs(x - other.X));
            unnamed.Remove(dot);
            var leader = plot.Add.Line(dot.X, dot.Y, x, above);
            plot.MoveToBack(leader);
            leader.Color = Figure.Grey.WithAlpha(0.6);
            leader.LineWidth = 0.7f;
            var label = plot.Add.Text(dot.Name!, x, above);
            label.LabelFontSize = Figure.TextSize;
            label.LabelFontColor = Figure.Ink;
            label.Alignment = isOnLeft ? Alignment.MiddleRight : Alignment.MiddleLeft;
            label.OffsetX = isOnLeft ? -3 : 3;
        }
    }
}
