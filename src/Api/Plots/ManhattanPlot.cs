using System.Globalization;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure.Results;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace RobustScreening.Api.Plots;

/// <summary>
/// P-values along the genome. Points that would hide each other are drawn once, so millions of variants make a
/// small file.
/// </summary>
internal static class ManhattanPlot
{
    private const int MostMarks = 5_000;
    private const int MostChromosomes = 200;
    private const int MostNamed = 8;

    private readonly record struct Variant(int Chromosome, float Position, float Surprise, bool IsSelected);

    public static async Task<Action<Figure>> PrepareAsync(Screening screening, IAsyncEnumerable<ResultRow> rows)
    {
        var (variants, chromosomes, best) = await ReadAsync(screening, rows);
        var spans = variants
            .GroupBy(variant => variant.Chromosome)
            .ToDictionary(
                all => all.Key,
                all => (Low: (double)all.Min(variant => variant.Position), High: (double)all.Max(variant => variant.Position))
            );
        var gap = Math.Max(1, 0.006 * spans.Values.Sum(span => span.High - span.Low));
        int[] order =
        [
            .. spans
                .Keys.OrderBy(place => int.TryParse(chromosomes[place], out var number) ? number : int.MaxValue)
                .ThenBy(place => chromosomes[place].Length)
                .ThenBy(place => chromosomes[place], StringComparer.Ordinal),
        ];
        var offsets = new double[chromosomes.Count];
        var end = 0.0;
        foreach (var chromosome in order)
        {
            offsets[chromosome] = end - spans[chromosome].Low;
            end += spans[chromosome].High - spans[chromosome].Low + gap;
        }

        Coordinates At(Variant variant) => new(offsets[variant.Chromosome] + variant.Position, variant.Surprise);
        var limits = new AxisLimits(-gap, end, 0, Math.Max(2, 1.1 * variants.Max(variant => variant.Surprise)));
        var shown = Thinning.Thin(variants, variant => (At(variant).X, variant.Surprise, variant.IsSelected), limits, MostMarks);
        return figure =>
        {
            figure.UsualWidth = 960;
            var plot = figure.AddPanel(
                Captions.Title(screening),
                order is [var only] ? $"Position on chromosome {Figure.Label(chromosomes[only])}" : "Chromosome",
                "−log10 p (orange: selected)"
            );
            foreach (
                var some in shown
                    .GroupBy(variant => variant.IsSelected ? 2 : Array.IndexOf(order, variant.Chromosome) % 2)
                    .OrderBy(some => some.Key)
            )
            {
                plot.Add.Markers(
                    some.Select(At).ToArray(),
                    MarkerShape.FilledCircle,
                    5,
                    new[] { Figure.Grey, Figure.Blue, Figure.Orange }[some.Key]
                );
            }

            var roomy = Array.FindAll(order, place =>
                (spans[place].High - spans[place].Low + gap) / end * figure.DataWidth > Figure.Width(chromosomes[place])
            );
            plot.Axes.Bottom.TickGenerator = order is [var one]
                ? new NumericManual([0, end - gap], [$"{spans[one].Low:N0}", $"{spans[one].High:N0}"])
                : new NumericManual(
                    [.. roomy.Select(place => offsets[place] + ((spans[place].Low + spans[place].High) / 2))],
                    [.. roomy.Select(place => Figure.Label(chromosomes[place]))]
                );
            plot.Axes.SetLimits(order.Length == 1 ? new AxisLimits(-0.06 * end, 1.06 * end, 0, limits.Top) : limits);
            var labels = new PointLabels(figure, plot);
            best.ForEach(top => labels.Add(top.Name, At(top.Variant)));
        };
    }

    /// <returns>With the best selected variant of each of the first few chromosomes.</returns>
    private static async Task<(List<Variant>, List<string> Chromosomes, List<(string Name, Variant Variant)> Best)> ReadAsync(
        Screening screening,
        IAsyncEnumerable<ResultRow> rows
    )
    {
        List<string> names = [.. (screening.AnnotationNames ?? []).Select(name => name.TrimStart('#').ToLowerInvariant())];
        var chromosomeAt = names.FindIndex(name => name is "chromosome" or "chr" or "chrom" or "chromosome_name" or "seqnames");
        var positionAt = names.FindIndex(name => name is "position" or "pos" or "bp" or "start" or "start_position" or "mapinfo");
        var (variants, places, best) = (new List<Variant>(), new OrderedDictionary<string, int>(), new List<(string, Variant Variant)>());
        await foreach (var row in rows)
        {
            // Without annotations, names such as 7:117559590:A:G say it.
            var (parts, chromosome, position) =
                chromosomeAt >= 0 && positionAt >= 0 ? (row.Annotations, chromosomeAt, positionAt) : (row.Feature.Split(':', '_'), 0, 1);
            if (
                row[Columns.PValue] is not { } p
                || parts.Length < 2
                || !float.TryParse(parts[position].Split(';')[0], CultureInfo.InvariantCulture, out var at)
                || !float.IsFinite(at)
                || (positionAt < 0 && !row.Feature.Contains(':'))
            )
            {
                continue;
            }

            var name = parts[chromosome].Split(';')[0];
            name = name.StartsWith("chr", StringComparison.OrdinalIgnoreCase) ? name[3..] : name;
            name = places.Count < MostChromosomes || places.ContainsKey(name) ? name : "other";
            places.TryAdd(name, places.Count);
            variants.Add(new Variant(places[name], at, (float)-Math.Log10(p), row.Selected));
            if (row.Selected && best.Count < MostNamed && !best.Exists(known => known.Variant.Chromosome == places[name]))
            {
                best.Add((row.ShortName, variants[^1]));
            }
        }

        return variants.Count > 0
            ? (variants, [.. places.Keys], best)
            : throw ScreeningPlots.Nothing(
                "No feature has a p-value, a 'chromosome' and a 'position'. A sheet of features can add the last two."
            );
    }
}
