using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Http;
using RobustScreening.Domain;
using RobustScreening.Domain.Combinations;
using RobustScreening.Engine.Combining;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure.Combinations;
using RobustScreening.Infrastructure.Results;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace RobustScreening.Api.Plots;

/// <summary>
/// One feature in each study: its effect with a 95% interval, and its z, which is what was combined. Effects
/// are on each study's own scale, so they have no sum.
/// </summary>
internal sealed class ForestPlot(ResultStore store) : IJobPlots<Combination>
{
    private const double Z95 = 1.96;

    public static string Kinds => "'forest', with ?feature=NAME";

    public Task<Action<Figure>>? PrepareAsync(Combination job, string kind, string? name, CancellationToken cancellation) =>
        kind == "forest"
            ? ForestAsync(
                job,
                name ?? throw QueryOptions.Invalid("The plot 'forest' needs the option 'feature', the name of a result."),
                cancellation
            )
            : null;

    private async Task<Action<Figure>> ForestAsync(Combination job, string name, CancellationToken cancellation)
    {
        var found = await store.ReadAllAsync(job, cancellation).Where(row => row.Feature == name).Take(1).ToListAsync(cancellation);
        var result = found is [var only]
            ? only
            : throw new RefusalException(
                RefusalKind.NotFound,
                "not-found",
                $"No feature called {Wording.Quote(name)} was combined. Take the 'feature' of one of its results."
            );
        var studies = CombinedResults.Figures(result);
        string[] labels =
        [
            .. job.Studies.Select(study => Figure.Wrap($"{Figure.Label(study.Label)} (n = {study.Size:N0})", Figure.TextSize, 170)),
            "Combined",
        ];
        return figure =>
        {
            figure.UsualHeight = Math.Clamp(150 + (44 * labels.Length), 300, 2_000);
            figure.NamesWidth = labels.SelectMany(label => label.Split('\n')).Max(Figure.Width);
            var evidence = figure.AddPanel(
                Figure.Shorten(name.Replace('_', ' ').Replace("  ", " ", StringComparison.Ordinal), 120),
                "z, with a 95% interval",
                ""
            );
            var z = result[MetaAnalysis.Z]!.Value;
            Draw(evidence, [.. studies.Select(study => (study?.Z, (double?)1)), (z, 1)], labels);
            var effects = figure.AddPanel(
                $"q = {result[Columns.QValue]:G2}, I² = {100 * result[MetaAnalysis.Heterogeneity]:0}%".Replace(
                    "E-",
                    "e−",
                    StringComparison.Ordinal
                ),
                "Effect, on each study's scale",
                ""
            );
            Draw(
                effects,
                [.. studies.Select(study => (study?.Effect, study?.StandardError)), (null, null)],
                Array.ConvertAll(labels, _ => "")
            );
        };
    }

    private static void Draw(Plot plot, (double? Value, double? Error)[] rows, string[] labels)
    {
        plot.Add.VerticalLine(0, 1, Figure.Grey);
        foreach (var (place, (value, error)) in rows.Index().Where(row => row.Item.Value is not null))
        {
            var isCombined = place == rows.Length - 1;
            var line = plot.Add.Line(value!.Value - (Z95 * error ?? 0), -place, value.Value + (Z95 * error ?? 0), -place);
            line.Color = Figure.Ink;
            plot.Add.Marker(
                value.Value,
                -place,
                isCombined ? MarkerShape.FilledDiamond : MarkerShape.FilledSquare,
                isCombined ? 15 : 9,
                isCombined ? Figure.Orange : Figure.Blue
            );
        }

        var ends = rows.SelectMany(row => new[] { row.Value - (Z95 * row.Error ?? 0), row.Value + (Z95 * row.Error ?? 0) })
            .OfType<double>()
            .Append(0)
            .ToList();
        var margin = Math.Max(1e-12, 0.06 * (ends.Max() - ends.Min()));
        plot.Axes.Left.TickGenerator = new NumericManual([.. labels.Select((_, place) => (double)-place)], labels);
        plot.Axes.Bottom.TickGenerator = Ticks.Between(ends.Min() - margin, ends.Max() + margin);
        plot.Axes.SetLimits(ends.Min() - margin, ends.Max() + margin, 0.4 - rows.Length, 0.6);
    }
}
