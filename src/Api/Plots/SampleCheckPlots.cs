using RobustScreening.Engine.Data;
using RobustScreening.Engine.Quality;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace RobustScreening.Api.Plots;

/// <summary>The samples that a dataset's plots show, with a value of each array for each.</summary>
internal sealed record ShownSamples(SamplePicture Picture, string[] Names, bool[] AreOdd, double[] Totals, Strata Strata, string Title);

/// <summary>The plots in which a failed library or a swapped label shows.</summary>
internal static class SampleCheckPlots
{
    private const int MostNamed = 30;
    private const int MostAllNamed = 12;

    public static void Components(Figure figure, ShownSamples shown)
    {
        var picture = shown.Picture;
        var plot = figure.AddPanel(
            shown.Title + (shown.AreOdd.Contains(true) ? "; the odd ones are ringed" : ""),
            $"PC1 of the ranks of {picture.Features:N0} features within samples ({100 * picture.Shares[0]:0}%)",
            $"PC2 ({100 * picture.Shares[1]:0}%)"
        );
        Coordinates At(int sample) => new(picture.Across[sample], picture.Up[sample]);
        var all = Sequence.Range(0, shown.Names.Length);
        plot.Add.Markers(all.Where(sample => shown.AreOdd[sample]).Select(At).ToArray(), MarkerShape.OpenCircle, 16, Figure.Ink);
        SamplePlot.AddPoints(figure, plot, shown.Strata, At);
        var labels = new PointLabels(figure, plot);
        foreach (
            var sample in all.Where(sample => shown.AreOdd[sample] || all.Length <= MostAllNamed)
                .OrderBy(sample => !shown.AreOdd[sample])
                .Take(MostNamed)
        )
        {
            labels.Add(shown.Names[sample], At(sample));
        }
    }

    public static void Similarity(Figure figure, ShownSamples shown)
    {
        var (bins, cells) = (shown.Picture.Bins, shown.Picture.Similarity);
        var plot = figure.AddPanel(
            $"{shown.Title}, clustered",
            bins.Length < shown.Names.Length ? "A cell is the mean of a few samples" : "",
            ""
        );
        var between = cells.SelectMany((row, place) => row.Where((_, other) => other != place)).DefaultIfEmpty(1).Order().ToList();
        var high = between[^1];
        var scale = new Diverging(Math.Min(between[between.Count / 50], high - 1e-3), high);
        var band = Math.Max(0.5, bins.Length / 30.0);
        for (var row = 0; row < bins.Length; row++)
        {
            for (var column = 0; column < bins.Length; column++)
            {
                scale.AddCell(
                    plot,
                    new CoordinateRect(column - 0.5, column + 0.6, -row - 0.6, -row + 0.5),
                    row == column ? high : cells[row][column]
                );
            }

            if (shown.Strata.Names is not [""])
            {
                var stripe = plot.Add.Rectangle(row - 0.5, row + 0.5, 0.5 + (0.2 * band), 0.5 + band);
                stripe.FillColor = Figure.Colour(bins[row].CountBy(sample => shown.Strata.Codes[sample]).MaxBy(set => set.Value).Key);
                stripe.LineWidth = 0;
            }
        }

        // Among many, only the odd have room for a name.
        var named = bins.Index().Where(bin => bin.Item.Length == 1 && (bins.Length <= MostNamed || shown.AreOdd[bin.Item[0]])).ToList();
        named =
        [
            .. named.Where(
                (bin, place) => place == 0 || (bin.Index - named[place - 1].Index) * MostNamed >= bins.Length || bins.Length <= MostNamed
            ),
        ];
        string[] names = [.. named.Select(bin => Figure.Label(shown.Names[bin.Item[0]]))];
        figure.NamesWidth = names.Select(Figure.Width).DefaultIfEmpty().Max() + 60;
        figure.UsualHeight = 560;
        plot.Axes.Left.TickGenerator = new NumericManual([.. named.Select(bin => (double)-bin.Index)], names);
        plot.Axes.Bottom.TickGenerator = new NumericManual();
        plot.Axes.SetLimits(-0.5, bins.Length - 0.5, 0.5 - bins.Length, 0.5 + band);
        scale.AddBar(plot, "Spearman's correlation");
        AddLegend(figure, plot, shown.Strata);
    }

    public static void Totals(Figure figure, ShownSamples shown)
    {
        int[] order =
        [
            .. Enumerable.Range(0, shown.Names.Length).OrderBy(sample => shown.Strata.Codes[sample]).ThenBy(sample => shown.Totals[sample]),
        ];
        var largest = shown.Totals.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        var (unit, words) = largest switch
        {
            >= 1e6 => (1e6, ", in millions"),
            >= 1e4 => (1e3, ", in thousands"),
            _ => (1, ""),
        };
        var plot = figure.AddPanel(
            shown.Title + (shown.AreOdd.Contains(true) ? "; a ring marks an odd one" : ""),
            "",
            $"Sum over the features{words}"
        );
        double Height(int sample) => double.IsFinite(shown.Totals[sample]) ? shown.Totals[sample] / unit : 0;
        plot.Add.Bars(
            order
                .Select(
                    (sample, place) =>
                        new Bar
                        {
                            Position = place,
                            Value = Height(sample),
                            FillColor = Figure.Colour(shown.Strata.Codes[sample]),
                            LineWidth = 0,
                            Size = order.Length > 150 ? 1.1 : 0.8,
                        }
                )
                .ToList()
        );
        plot.Add.Markers(
            order.Index().Where(bar => shown.AreOdd[bar.Item]).Select(bar => new Coordinates(bar.Index, Height(bar.Item))).ToArray(),
            MarkerShape.OpenCircle,
            10,
            Figure.Ink
        );
        string[] names = order.Length <= MostNamed ? Array.ConvertAll(order, sample => Figure.Label(shown.Names[sample])) : [];
        plot.Axes.Bottom.TickGenerator = new NumericManual([.. names.Select((_, place) => (double)place)], names);
        plot.Axes.Bottom.TickLabelStyle.Rotation = -90;
        plot.Axes.Bottom.TickLabelStyle.Alignment = Alignment.MiddleRight;
        plot.Axes.Bottom.MinimumSize = names.Select(Figure.Width).DefaultIfEmpty().Max() + 14;
        plot.Axes.SetLimits(-0.7, order.Length - 0.3, 1.05 * Math.Min(0, order.Min(Height)), Math.Max(1e-9, 1.05 * order.Max(Height)));
        AddLegend(figure, plot, shown.Strata);
    }

    private static void AddLegend(Figure figure, Plot plot, Strata strata)
    {
        if (strata.Names is not [""])
        {
            plot.Legend.ManualItems.AddRange(
                strata.Names.Select((name, set) => new LegendItem { LabelText = name, FillColor = Figure.Colour(set) })
            );
            plot.ShowLegend(Edge.Bottom);
            figure.UsualHeight += 30;
        }
    }
}
