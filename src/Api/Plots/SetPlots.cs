using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Http;
using RobustScreening.Domain.Sets;
using RobustScreening.Engine;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Sets;
using RobustScreening.Infrastructure.Results;
using RobustScreening.Infrastructure.Sets;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace RobustScreening.Api.Plots;

internal sealed class SetPlots(ResultStore store, EnrichmentPlanner planner) : IJobPlots<Enrichment>
{
    private const int MostSets = 20;

    public static string Kinds => "'sets', or 'members' with ?set=NAME";

    public Task<Action<Figure>>? PrepareAsync(Enrichment job, string kind, string? name, CancellationToken cancellation) =>
        kind switch
        {
            "sets" => TopAsync(job, cancellation),
            "members" => MembersAsync(
                job,
                name ?? throw QueryOptions.Invalid("The plot 'members' needs the option 'set', the name of a tested set."),
                cancellation
            ),
            _ => null,
        };

    private async Task<Action<Figure>> TopAsync(Enrichment job, CancellationToken cancellation)
    {
        var top = await store
            .ReadAllAsync(job, cancellation)
            .Where(row => SetResults.SameAs(row) is null)
            .Take(MostSets)
            .ToListAsync(cancellation);
        var folded = (await store.ReadSelectedAsync(job, cancellation).Select(SetResults.SameAs).OfType<string>().ToListAsync(cancellation))
            .CountBy(name => name)
            .ToDictionary();
        return figure =>
        {
            figure.UsualWidth = 860;
            var plot = figure.AddPanel(
                job.Selected > 0
                    ? $"The top sets; {job.Selected:N0} of {job.Features:N0} moved"
                    : $"The top sets; none of {job.Features:N0} is significant",
                "−log10 p (left: down; right: up; grey: not selected)",
                ""
            );
            static double Length(ResultRow row) =>
                -Math.Log10(row[Columns.PValue]!.Value) * (row[SetColumns.Direction] == (byte)SetDirection.Up ? 1 : -1);
            plot.Add.Bars(
                top.Select(
                        (row, place) =>
                            new Bar
                            {
                                Position = -place,
                                Value = Length(row),
                                Orientation = Orientation.Horizontal,
                                LineWidth = 0,
                                Size = 0.7,
                                FillColor =
                                    !row.Selected ? Figure.Grey
                                    : Length(row) > 0 ? Figure.Orange
                                    : Figure.Blue,
                            }
                    )
                    .ToList()
            );
            string Name(ResultRow row) =>
                Figure.Wrap(
                    Figure.Shorten(row.Feature.Replace('_', ' '), 200)
                        + (folded.TryGetValue(row.Feature, out var more) ? $" (+{more} alike)" : ""),
                    Figure.TextSize,
                    0.55 * figure.PanelWidth
                );
            string[] names = [.. top.Select(Name)];
            figure.NamesWidth = names.SelectMany(name => name.Split('\n')).Max(Figure.Width);
            figure.UsualHeight = 120 + (top.Count * (7 + (14 * names.Max(name => name.Split('\n').Length))));
            plot.Axes.Left.TickGenerator = new NumericManual([.. top.Select((_, place) => (double)-place)], names);
            var reach = Math.Max(2, 1.05 * top.Max(row => Math.Abs(Length(row))));
            plot.Axes.Bottom.TickGenerator = Ticks.Between(-reach, reach, isSigned: false);
            plot.Add.VerticalLine(0, 1, Figure.Ink);
            plot.Axes.SetLimits(-reach, reach, 0.4 - top.Count, 0.6);
        };
    }

    private async Task<Action<Figure>> MembersAsync(Enrichment job, string set, CancellationToken cancellation)
    {
        var plan = await planner.PlanAsync(job, cancellation);
        var places = plan.Sets.PlacesOf(set);
        using var source = plan.OpenFeatures();
        var scores = SetScores.Of(plan.Run, source, plan.Sets.Ranking, [places], cancellation)[0];
        var points = GroupPoints.Of(scores, plan.Screening, plan.Run, plan.Asked);
        double[] percentiles = [.. places.Select(place => 100 * plan.Sets.Ranking.Percentile(place)).Order()];
        return figure =>
        {
            var plot = figure.AddPanel(
                Figure.Shorten(set.Replace('_', ' '), 200),
                $"Percentile of its {places.Length:N0} members among {plan.Sets.Ranking.Count:N0} features (right: up)",
                "Share of the members below"
            );
            plot.Add.Line(0, 0, 100, 1).Color = Figure.Grey;
            var curve = plot.Add.ScatterLine(
                percentiles
                    .Select((at, k) => new Coordinates(at, (k + 1.0) / places.Length))
                    .Prepend(new(0, 0))
                    .Append(new(100, 1))
                    .ToArray(),
                Figure.Orange
            );
            curve.ConnectStyle = ConnectStyle.StepHorizontal;
            curve.LineWidth = 2;
            plot.Add.Markers(
                Array.ConvertAll(percentiles, at => new Coordinates(at, -0.06)),
                MarkerShape.VerticalBar,
                22,
                Figure.Ink.WithAlpha(0.5)
            );
            plot.Axes.Left.TickGenerator = new NumericManual([0, 0.5, 1], ["0", "0.5", "1"]);
            plot.Axes.SetLimits(-2, 102, -0.12, 1.02);
            BoxPlot.Draw(figure, plan.Screening, "The samples' scores", "Members' mean rank score, less all features'", points);
        };
    }
}
