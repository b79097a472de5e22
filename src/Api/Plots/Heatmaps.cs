using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Quality;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace RobustScreening.Api.Plots;

/// <summary>Features in rows, against samples or a batch's screenings.</summary>
internal static class Heatmaps
{
    private const int MostColumns = 100;
    private const int RowHeight = 15;
    private const int BarWidth = 60;

    /// <summary>A column: one sample, or neighbours within a set.</summary>
    public sealed record Bin(string Set, int[] Samples);

    /// <summary>A small set still gets columns enough to be seen.</summary>
    public static List<Bin> Bins(Strata strata, double[] response) =>
        [
            .. from set in Enumerable.Range(0, strata.Names.Count)
            let samples = strata.Samples(set).OrderBy(sample => response[sample]).ToArray()
            from cut in Sequence.Evenly(
                samples.Length,
                Math.Max(MostColumns / 2 / strata.Names.Count, MostColumns * samples.Length / Math.Max(MostColumns, response.Length))
            )
            select new Bin(strata.Names[set], samples[cut.First..(cut.First + cut.Count)]),
        ];

    /// <summary>Ranks, so that one wild value does not bleach its row.</summary>
    public static double[] Percentiles(double[] values, List<Bin> bins)
    {
        var percentiles = Descriptives.Percentiles(values);
        return
        [
            .. bins.Select(bin =>
                bin.Samples.Select(sample => percentiles[sample]).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average()
            ),
        ];
    }

    public static void OfSamples(Figure figure, Screening screening, List<string> features, List<Bin> bins, double[][] cells)
    {
        var column = bins.Count < screening.Samples ? "a column is the mean of a few samples" : "a column is a sample";
        var plot = figure.AddPanel(
            $"The top {features.Count}: {Captions.Title(screening)}",
            $"{Figure.Label(screening.Request.Event ?? screening.Request.Response)} ({column})",
            ""
        );
        Fill(figure, plot, features, cells, new Diverging(0, 100), "Percentile within the feature");

        var sets = bins.Index().GroupBy(bin => bin.Item.Set, bin => bin.Index).ToList();
        var perColumn = (Math.Max(60, figure.DataWidth + 30 - figure.NamesWidth)) / bins.Count;
        string Name(IGrouping<string, int> set) =>
            Figure.Wrap(
                Figure.Shorten(set.Key, Math.Max(2, (int)(perColumn * set.Count() / 3.5))),
                Figure.TextSize,
                perColumn * set.Count()
            );
        plot.Axes.Bottom.TickGenerator = new NumericManual([.. sets.Select(set => set.Average())], [.. sets.Select(Name)]);
        sets.Skip(1).ToList().ForEach(set => plot.Add.VerticalLine(set.First() - 0.5, 1.5f, Figure.Ink));
    }

    public static void OfMembers(Figure figure, string title, List<string> features, List<string> members, double[][] cells, string legend)
    {
        var plot = figure.AddPanel(title, "", "");
        var reach = Math.Max(
            0.1,
            Math.Ceiling(10 * cells.SelectMany(row => row).Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max()) / 10
        );
        Fill(figure, plot, features, cells, new Diverging(-reach, reach), legend);

        string[] names = [.. members.Select(Figure.Label)];
        var depth = names.Max(Figure.Width) + 14;
        plot.Axes.Bottom.TickGenerator = new NumericManual([.. names.Select((_, place) => (double)place)], names);
        plot.Axes.Bottom.TickLabelStyle.Rotation = -90;
        plot.Axes.Bottom.TickLabelStyle.Alignment = Alignment.MiddleRight;
        plot.Axes.Bottom.MinimumSize = depth;
        figure.UsualHeight += (int)depth - 50;
    }

    private static void Fill(Figure figure, Plot plot, List<string> features, double[][] cells, Diverging scale, string legend)
    {
        // Cells overlap a little, or their edges would show as a grid.
        const double Half = 0.5;
        const double Overlap = 0.1;
        foreach (var (row, values) in cells.Index())
        {
            foreach (var (column, value) in values.Index())
            {
                scale.AddCell(
                    plot,
                    new CoordinateRect(column - Half, column + Half + (5 * Overlap), -row - Half - Overlap, -row + Half),
                    value
                );
            }
        }

        var letters = figure.PanelWidth / 16;
        figure.UsualHeight = Math.Max(340, 130 + (RowHeight * features.Count));
        string[] names = [.. features.Select(name => Figure.Shorten(name, letters))];
        figure.NamesWidth = names.Max(Figure.Width) + BarWidth;
        plot.Axes.Left.TickGenerator = new NumericManual([.. features.Select((_, row) => (double)-row)], names);
        plot.Axes.SetLimits(-Half, cells[0].Length - Half, Half - features.Count, Half);
        scale.AddBar(plot, legend);
    }
}
