using MathNet.Numerics.Statistics;
using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Quality;
using RobustScreening.Engine.Samples;
using RobustScreening.Infrastructure.Results;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace RobustScreening.Api.Plots;

/// <summary>One feature against sets of samples.</summary>
internal static class GroupPlots
{
    private const int MostMarks = 2_000;
    private const int MostSteps = 400;

    /// <summary>A box spans the quartiles, and its whiskers the values within 1.5 of its length.</summary>
    public static void Boxes(Figure figure, Screening screening, ResultRow result, Outcome outcome, double[] values)
    {
        var strata = Strata.Of(screening, outcome);
        var plot = figure.AddPanel(
            Captions.Feature(result),
            Figure.Label(screening.Request.Event ?? screening.Request.Response),
            $"{Figure.Label(result.Feature)} ({Captions.Scale(screening.Request)})"
        );
        double[][] sets =
        [
            .. strata.Names.Select(
                (_, set) => strata.Samples(set).Select(sample => values[sample]).Where(value => !double.IsNaN(value)).Order().ToArray()
            ),
        ];

        // Each group's own bulk counts, so that a small group of high values is not all beyond the axis.
        var bulks = sets.Where(set => set.Any(double.IsFinite)).DefaultIfEmpty([]).Select(FeaturePlots.Bulk).ToList();
        var low = bulks.Min(bulk => bulk.Low);
        var high = bulks.Max(bulk => bulk.High);
        foreach (var (place, set) in sets.Index().Where(set => set.Item.Length > 0))
        {
            var colour = Figure.Palette[place % Figure.Palette.Count];
            var some = Sequence.Evenly(set.Length, MostMarks / sets.Length).Select(cut => set[cut.First + cut.Count - 1]);
            var marks = some.Select(
                    (value, k) =>
                        (
                            At: new Coordinates(place + (0.5 * ((k * 0.618034 % 1) - 0.5)), Math.Clamp(value, low, high)),
                            IsOutside: value < low || value > high
                        )
                )
                .ToLookup(mark => mark.IsOutside, mark => mark.At);
            plot.Add.Markers(marks[false].ToArray(), MarkerShape.FilledCircle, values.Length > 500 ? 3.5f : 5.5f, colour.WithAlpha(0.5));
            plot.Add.Markers(marks[true].ToArray(), MarkerShape.FilledTriangleUp, 7, colour);
            Box(plot, place, Array.ConvertAll(set, value => Math.Clamp(value, low, high)));
        }

        var room = (double)figure.DataWidth / sets.Length;
        string TickLabel(string name, int set) =>
            $"{Figure.Wrap(Figure.Shorten(name, Math.Max(3, (int)(room / 3.5))), Figure.TextSize, room - 6)}\nn = {sets[set].Length:N0}";
        plot.Axes.Bottom.TickGenerator = new NumericManual(
            [.. sets.Select((_, place) => (double)place)],
            [.. strata.Names.Select(TickLabel)]
        );
        var outside = values.Count(value => value < low || value > high);
        plot.Axes.Bottom.Label.Text += outside > 0 ? $" (▲ {outside:N0} beyond the axis)" : "";
        plot.Axes.SetLimits(-0.6, sets.Length - 0.4, low - (0.04 * (high - low)), high + (0.04 * (high - low)));
    }

    public static void Survival(Figure figure, Screening screening, ResultRow result, Outcome outcome, double[] values)
    {
        var events = outcome.Events
            ?? throw ScreeningPlots.Nothing("The screening has no 'event'. Ask for the plot 'groups' or 'scatter'.");
        var plot = figure.AddPanel(
            Captions.Feature(result),
            $"{Figure.Label(screening.Request.Response)} (ticks mark censored times)",
            "Share without the event (Kaplan–Meier, not adjusted)"
        );
        var thirds = Strata.Thirds(values);
        foreach (var (set, name) in thirds.Names.Index())
        {
            var samples = thirds.Samples(set);
            var curve = Descriptives.KaplanMeier(Array.ConvertAll(samples, sample => (outcome.Values[sample], events[sample])));
            curve = [curve[0], .. Sequence.Evenly(curve.Count, MostSteps).Select(cut => curve[cut.First + cut.Count - 1])];
            var colour = set == thirds.Names.Count - 1 ? Figure.Orange : new[] { Figure.Blue, Figure.Grey }[set];
            var line = plot.Add.ScatterLine(curve.Select(step => new Coordinates(step.Time, step.Share)).ToArray(), colour);
            line.ConnectStyle = ConnectStyle.StepHorizontal;
            line.LineWidth = 2;
            line.LegendText = $"{name}: {samples.Length:N0} samples, {Wording.Count(samples.Count(sample => events[sample]), "event")}";
            plot.Add.Markers(
                curve.Where(step => step.HasCensored).Select(step => new Coordinates(step.Time, step.Share)).ToArray(),
                MarkerShape.VerticalBar,
                7,
                colour
            );
        }

        plot.Axes.Left.TickGenerator = new NumericManual([0, 0.25, 0.5, 0.75, 1], ["0", "0.25", "0.5", "0.75", "1"]);
        plot.Axes.SetLimits(0, 1.02 * Math.Max(outcome.Values.Max(), 1e-9), -0.02, 1.03);
        var halfway = outcome.Values.Max() / 2;
        var survivesLong = Descriptives.KaplanMeier([.. outcome.Values.Zip(events)]).Last(step => step.Time <= halfway).Share > 0.45;
        plot.ShowLegend(survivesLong ? Alignment.LowerLeft : Alignment.UpperRight);
    }

    private static void Box(Plot plot, int place, double[] sorted)
    {
        const double Half = 0.3;
        double At(double level) => SortedArrayStatistics.QuantileCustom(sorted, level, QuantileDefinition.R7);
        void Line(double x1, double y1, double x2, double y2, float width)
        {
            var line = plot.Add.Line(x1, y1, x2, y2);
            line.Color = Figure.Ink;
            line.LineWidth = width;
        }

        var reach = 1.5 * (At(0.75) - At(0.25));
        var box = plot.Add.Rectangle(place - Half, place + Half, At(0.25), At(0.75));
        box.FillColor = Colors.Transparent;
        box.LineColor = Figure.Ink;
        box.LineWidth = 1;
        Line(place - Half, At(0.5), place + Half, At(0.5), 2.5f);
        Line(place, At(0.75), place, Math.Max(At(0.75), sorted.Last(value => value <= At(0.75) + reach)), 1);
        Line(place, At(0.25), place, Math.Min(At(0.25), sorted.First(value => value >= At(0.25) - reach)), 1);
    }
}
