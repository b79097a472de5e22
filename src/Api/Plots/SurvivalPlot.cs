using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Quality;
using RobustScreening.Engine.Samples;
using RobustScreening.Infrastructure.Results;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace RobustScreening.Api.Plots;

/// <summary>Kaplan–Meier curves by the thirds of one feature.</summary>
internal static class SurvivalPlot
{
    private const int MostSteps = 400;

    public static void Draw(Figure figure, Screening screening, ResultRow result, Outcome outcome, double[] values)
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
}
