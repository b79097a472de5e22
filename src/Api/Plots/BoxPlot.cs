using MathNet.Numerics.Statistics;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Runs;
using RobustScreening.Infrastructure.Screenings;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace RobustScreening.Api.Plots;

/// <summary>One feature's values on a cohort's samples.</summary>
/// <param name="Labels">Those of an interaction, within each of which the groups are shown.</param>
internal sealed record GroupPoints(double[] Values, Strata Groups, Strata? Labels)
{
    public int[]? Subjects { get; init; }

    public double[]? WildChances { get; init; }

    public int Sets => Groups.Names.Count * (Labels?.Names.Count ?? 1);

    public static GroupPoints Of(double[] values, Screening screening, Run run, ResolvedRequest asked) =>
        new(
            values,
            Strata.Of(screening, run.Outcomes[0]),
            run.Options.Interaction is { } crossed ? Strata.Of(crossed, run.Cohort, asked.Interaction!) : null
        )
        {
            Subjects = run.Cohort.Subjects?.Codes,
        };

    public int SetOf(int sample) => ((Labels?.Codes[sample] ?? 0) * Groups.Names.Count) + Groups.Codes[sample];

    public string NameOf(int set) =>
        Groups.Names[set % Groups.Names.Count] + (Labels is null ? "" : $", {Labels.Names[set / Groups.Names.Count]}");
}

/// <summary>One feature's points by group, with a subject's points joined and wild ones ringed.</summary>
internal static class BoxPlot
{
    private const int MostMarks = 2_000;
    private const int MostJoined = 300;
    private const int FewestForBox = 6;
    private const double HalfWidth = 0.3;

    public static void Draw(Figure figure, Screening screening, string title, string axis, GroupPoints points)
    {
        var request = screening.Request;
        var across =
            Figure.Label(request.Event ?? request.Response)
            + (request.Interaction is { } crossed ? $" and {Figure.Label(crossed.Variable)}" : "");
        var plot = figure.AddPanel(title, across, axis);
        var values = points.Values;
        var bySet = Enumerable
            .Range(0, values.Length)
            .Where(sample => !double.IsNaN(values[sample]))
            .OrderBy(sample => values[sample])
            .ToLookup(points.SetOf);

        // Each group's own bulk counts, so that a small group of high values is not all beyond the axis.
        var bulks = bySet
            .Select(set => set.Select(sample => values[sample]))
            .Where(set => set.Any(double.IsFinite))
            .DefaultIfEmpty([])
            .Select(FeaturePlots.Bulk)
            .ToList();
        var (low, high) = bySet.Any(set => set.Count() >= FewestForBox)
            ? (bulks.Min(bulk => bulk.Low), bulks.Max(bulk => bulk.High))
            : FeaturePlots.Bulk([.. values, .. values]);
        var places = new Dictionary<int, Coordinates>();
        foreach (var set in bySet)
        {
            int[] samples = [.. set];
            int[] shown =
            [
                .. Sequence.Evenly(samples.Length, MostMarks / bySet.Count + 1).Select(cut => samples[cut.First + cut.Count - 1]),
            ];
            var spread = samples.Length < FewestForBox ? 0.2 : 0.5;
            foreach (var (k, sample) in shown.Index())
            {
                places[sample] = new Coordinates(
                    set.Key + (spread * (((k + 1) * 0.618034 % 1) - 0.5)),
                    Math.Clamp(values[sample], low, high)
                );
            }

            var colour = Figure.Colour(set.Key % points.Groups.Names.Count);
            var marks = shown.ToLookup(sample => values[sample] < low || values[sample] > high, sample => places[sample]);
            var size = values.Length switch
            {
                > 500 => 3.5f,
                > 40 => 5.5f,
                _ => 9,
            };
            plot.Add.Markers(marks[false].ToArray(), MarkerShape.FilledCircle, size, colour.WithAlpha(values.Length > 40 ? 0.5 : 0.85));
            plot.Add.Markers(marks[true].ToArray(), MarkerShape.FilledTriangleUp, 7, colour);
            Box(plot, set.Key, Array.ConvertAll(samples, sample => Math.Clamp(values[sample], low, high)));
        }

        JoinSubjects(plot, points, places);
        Coordinates[] wild = [.. places.Where(point => points.WildChances?[point.Key] > 0.5).Select(point => point.Value)];
        plot.Add.Markers(wild, MarkerShape.OpenCircle, 17, Figure.Ink);

        var room = (double)figure.DataWidth / points.Sets;
        string TickLabel(int set) =>
            $"{Figure.Wrap(Figure.Shorten(points.NameOf(set), Math.Max(3, (int)(room / 2.5))), Figure.TextSize, room - 6)}\nn = {bySet[set].Count():N0}";
        var sets = Sequence.Range(0, points.Sets);
        plot.Axes.Bottom.TickGenerator = new NumericManual(Array.ConvertAll(sets, set => (double)set), Array.ConvertAll(sets, TickLabel));
        var outside = values.Count(value => value < low || value > high);
        plot.Axes.Bottom.Label.Text +=
            (outside > 0 ? $" (▲ {outside:N0} beyond the axis)" : "") + (wild.Length > 0 ? " (ringed: taken as wild)" : "");
        plot.Axes.SetLimits(-0.6, points.Sets - 0.4, low - (0.06 * (high - low)), high + (0.06 * (high - low)));
    }

    /// <summary>A line runs through the means of a subject's points in each set.</summary>
    private static void JoinSubjects(Plot plot, GroupPoints points, Dictionary<int, Coordinates> places)
    {
        if (points.Subjects is not { } subjects || points.Values.Length > MostJoined)
        {
            return;
        }

        foreach (var subject in places.GroupBy(point => subjects[point.Key]))
        {
            var sets = subject.GroupBy(point => points.SetOf(point.Key), point => point.Value).OrderBy(set => set.Key);
            if (sets.Select(set => new Coordinates(set.Average(at => at.X), set.Average(at => at.Y))).ToArray() is [_, _, ..] path)
            {
                plot.MoveToBack(plot.Add.ScatterLine(path, Figure.Grey.WithAlpha(0.7)));
            }
        }
    }

    /// <summary>
    /// A box spans the quartiles, and its whiskers the values within 1.5 of its length. A few points get only their
    /// median.
    /// </summary>
    private static void Box(Plot plot, int place, double[] sorted)
    {
        double At(double level) => SortedArrayStatistics.QuantileCustom(sorted, level, QuantileDefinition.R7);
        void Line(double x1, double y1, double x2, double y2, float width)
        {
            var line = plot.Add.Line(x1, y1, x2, y2);
            line.Color = Figure.Ink;
            line.LineWidth = width;
        }

        Line(place - HalfWidth, At(0.5), place + HalfWidth, At(0.5), sorted.Length < FewestForBox ? 1.5f : 2.5f);
        if (sorted.Length < FewestForBox)
        {
            return;
        }

        var reach = 1.5 * (At(0.75) - At(0.25));
        var box = plot.Add.Rectangle(place - HalfWidth, place + HalfWidth, At(0.25), At(0.75));
        box.FillColor = Colors.Transparent;
        box.LineColor = Figure.Ink;
        box.LineWidth = 1;
        Line(place, At(0.75), place, Math.Max(At(0.75), sorted.Last(value => value <= At(0.75) + reach)), 1);
        Line(place, At(0.25), place, Math.Min(At(0.25), sorted.First(value => value >= At(0.25) - reach)), 1);
    }
}
