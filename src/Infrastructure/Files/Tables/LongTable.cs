using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Producers;
using RobustScreening.Infrastructure.Files.Sheets;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Tables;

/// <summary>
/// Turns a table with a row for each sample and feature into one with a row for each sample. Another column becomes a
/// variable where each sample has one value of it, and an annotation where each feature has.
/// </summary>
internal sealed class LongTable
{
    private readonly Axis samples;
    private readonly Axis features;
    private readonly List<List<string?>> cells = [];

    private LongTable(RowTable table, int sample, int feature, int value)
    {
        int[] others =
        [
            .. Enumerable
                .Range(0, table.Header.Length)
                .Where(column => column != sample && column != feature && column != value && table.Header[column] != ""),
        ];

        // Olink measures some assays on several panels, under IDs of their own.
        var key = Producer.Place(table.Header, "OlinkID") is >= 0 and var own ? own : feature;
        samples = new Axis(sample, sample, others);
        features = new Axis(key, feature, others);
        foreach (var row in table.Body())
        {
            if (table.Context.Options.Skip.Contains(row.Text(sample)))
            {
                table.Context.Used.Note("skip", row.Text(sample));
                continue;
            }

            Add(table, row, value);
        }
    }

    public static RowTable Turn(RowTable table, LongShape shape)
    {
        var options = table.Context.Options;
        string[] Present(string[] names) =>
            [.. names.Select(name => Producer.Place(table.Header, name)).Where(place => place >= 0).Select(place => table.Header[place])];
        var values = Present(shape.Values);
        var value = options.ValueColumn ?? Layers.Choose(values, values.FirstOrDefault(), table.Context);
        return Turn(
            table,
            options.IdColumn ?? Present(shape.Samples)[0],
            options.FeatureColumn ?? FeatureColumn(table, shape, value),
            value
        );
    }

    /// <summary>A report of peptides or transitions repeats its protein's quantity, so the column that names the features depends on the values.</summary>
    private static string FeatureColumn(RowTable table, LongShape shape, string value) =>
        table.Header[
            (shape.FeaturesOf?.Invoke(value) ?? [])
                .Concat(shape.Features)
                .Select(name => Producer.Place(table.Header, name))
                .First(place => place >= 0)
        ];

    public static RowTable Turn(RowTable table, string sample, string feature, string value)
    {
        var context = table.Context;
        var turned = new LongTable(
            table,
            table.Find("idColumn", sample),
            table.Find("featureColumn", feature),
            table.Find("valueColumn", value)
        );
        var variables = turned.samples.Steady.FindAll(column =>
            !turned.features.Steady.Contains(column) || turned.features.Names.Count == 1
        );
        string[] header = [sample, .. variables.Select(column => table.Header[column]), .. turned.features.Names];
        IEnumerable<string> RowOf(string id, int k) =>
            [
                id,
                .. variables.Select(column => turned.samples.Firsts[k][column]),
                .. turned.features.Names.Select((_, j) => turned.cells[k].ElementAtOrDefault(j) ?? "NA"),
            ];

        var wide = new RowTable(table.Format, header, () => new ListedRows(turned.samples.Names.Select(RowOf), context), 0, context)
        {
            Delimiter = table.Delimiter,
            Sheet = table.Sheet,
            FixedLayout = Layout.SamplesInRows,
            NameColumn = 0,
        };
        wide.Annotations.UnionWith(Enumerable.Range(1, variables.Count));
        foreach (var column in turned.features.Steady.Except(variables))
        {
            wide.SampleAnnotations.Add(
                (
                    table.Header[column],
                    [.. Enumerable.Repeat("", 1 + variables.Count), .. turned.features.Firsts.Select(first => first[column])]
                )
            );
        }

        context.Understand(
            $"The table has a row for each {Quote(sample)} and {Quote(feature)}, and its values were taken from {Quote(value)}."
        );
        return wide;
    }

    /// <summary>Where a table whose IDs repeat could be long: a remedy for each column that could hold its values.</summary>
    public static List<Remedy> Remedies(Table table, Grid grid, IdColumn ids, int[] texts, int[] numbers)
    {
        const int MostColumns = 30;
        if (table is not RowTable || table.Header.Length > MostColumns || ids.Name == "" || 2 * ids.Ids.Distinct().Count() > ids.Ids.Count)
        {
            return [];
        }

        int Pairs(int column) => ids.Ids.Zip(table.Text(grid, column)).Distinct().Count();
        bool NamesFeatures(int column) =>
            Pairs(column) == ids.Ids.Count && 2 * table.Text(grid, column).Distinct().Count() <= ids.Ids.Count;
        return
        [
            .. from feature in texts.Where(NamesFeatures).Take(3)
            from value in numbers.Where(column => Pairs(column) > ids.Ids.Distinct().Count()).Take(5)
            select Remedy
                .Set(
                    $"Read it as a long table: features from {Quote(table.Header[feature])}, and values from {Quote(table.Header[value])}.",
                    "idColumn",
                    ids.Name
                )
                .And("featureColumn", table.Header[feature])
                .And("valueColumn", table.Header[value]),
        ];
    }

    private void Add(RowTable table, Rows row, int valueColumn)
    {
        var sample = samples.Place(row, table.Context);
        var feature = features.Place(row, table.Context);
        cells.AddRange(
            sample == cells.Count
                ?
                [
                    [],
                ]
                : []
        );
        var line = cells[sample];
        while (line.Count <= feature)
        {
            line.Add(null);
            table.Context.Keep("");
        }

        var value = row.Text(valueColumn);
        if (line[feature] is { } earlier && earlier != value)
        {
            throw RefusalException.Invalid(
                "repeated-id",
                $"{table.RowWord} {row.Line} gives the sample {Quote(samples.Names[sample])} a second value of {Quote(features.Names[feature])}. Give each run of a sample an ID of its own, name a column that tells the features apart in 'featureColumn', or leave the sample out.",
                Remedy.Set("Leave that sample out.", "skip", table.Context.Options.Skip.Append(samples.Names[sample]))
            );
        }

        line[feature] ??= table.Context.Keep(value);
    }

    /// <summary>The samples or the features, in the order of their first rows.</summary>
    private sealed class Axis(int keyColumn, int nameColumn, int[] others)
    {
        private readonly Dictionary<string, int> places = [];

        public List<string> Names { get; } = [];

        public List<string[]> Firsts { get; } = [];

        /// <summary>The columns that have one value for each.</summary>
        public List<int> Steady { get; } = [.. others];

        public int Place(Rows row, ReadContext context)
        {
            if (places.TryGetValue(row.Text(keyColumn), out var place))
            {
                Steady.RemoveAll(column => Firsts[place][column] != row.Text(column));
                return place;
            }

            places[row.Text(keyColumn)] = Names.Count;
            Names.Add(context.Keep(row.Text(nameColumn)));
            Firsts.Add(row.Texts());
            return Names.Count - 1;
        }
    }
}
