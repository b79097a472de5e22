using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Tables;

namespace RobustScreening.Infrastructure.Files.Producers;

/// <summary>Reads a table as its producer's description says.</summary>
internal static class ProducedTable
{
    /// <returns>Null where no known producer wrote it.</returns>
    /// <param name="sheetIds">A sample sheet's cells, which may name the columns of one quantity.</param>
    public static RowTable? TryOpen(RowSource source, IReadOnlySet<string> sheetIds)
    {
        var top = TopRow.Read(source.Open);
        var asked = source.Context.Options.Layout;
        foreach (var row in top)
        {
            // A sign in any order is a weak one, so such a producer that turns out not to fit leaves the row to the next.
            foreach (var producer in KnownProducers.All.Where(known => Writes(known, row, top)))
            {
                var isAllowed = asked is null || asked == producer.Layout || producer.Format is not null;
                if (
                    isAllowed
                    && TryOpen(producer, source, row, top, sheetIds) is var table
                    && (table is not null || !producer.IsInAnyOrder)
                )
                {
                    return table;
                }
            }
        }

        return null;
    }

    private static bool Writes(Producer producer, TopRow row, List<TopRow> top) =>
        producer.Writes(row.Cells)
        && (producer.Long?.Fits(row.Cells) ?? true)
        && (producer.FeatureRow is null || top.Exists(other => Producer.Same(other.First, producer.FeatureRow)));

    private static RowTable? TryOpen(Producer producer, RowSource source, TopRow headerRow, List<TopRow> top, IReadOnlySet<string> sheetIds)
    {
        var context = source.Context;
        var header = headerRow.Whole(source.Open);
        var fewest = producer.IsInAnyOrder ? 2 : 1;
        var hasQuantity = producer.Quantities.Any(quantity =>
            header.Where(name => quantity.SampleOf(name) is not null).Take(fewest).Count() == fewest
        );
        if (header.Length < 2 || (producer.Quantities.Length > 0 && !hasQuantity))
        {
            return null;
        }

        context.Understand($"The table was read as {producer.Name} writes it.");
        var table = source.Table(header, headerRow.Line);
        if (producer.Long is { } shape)
        {
            table = LongTable.Turn(table, shape);
        }
        else
        {
            top.FindAll(row => row.Line < headerRow.Line).ForEach(row => context.Skip($"line {row.Line}: {Wording.Quote(row.Cells[0])}"));
            MarkColumns(table, producer, sheetIds);
            MarkRows(table, producer);
            LabelRows.KeepThoseAbove(table, top);
            MarkByLabels(table, producer, top);
        }

        table.OwnMissing.AddRange(producer.Missing);
        Array.ForEach(producer.Missing, code => context.Used.Note("notMissing", code));
        if (producer.Missing.Contains("0") && !context.Options.NotMissing.Contains("0"))
        {
            context.Understand(
                $"A value of 0 is how {producer.Name} writes 'not quantified', and was read as missing. The option 'notMissing=0' keeps it."
            );
        }

        return table;
    }

    private static void MarkColumns(RowTable table, Producer producer, IReadOnlySet<string> sheetIds)
    {
        int[] Places(string[] names) => [.. names.Select(name => Producer.Place(table.Header, name)).Where(place => place >= 0)];
        var first = Array.FindIndex(table.Header, name => name != "");
        var names = Places(producer.Names);
        table.Format = table.Sheet is null ? producer.Format ?? table.Format : table.Format;
        table.FixedLayout = producer.Layout;
        table.IsPlink = producer.IsPlink;
        table.Undecorate = producer.Undecorate;
        table.NameColumn = names.DefaultIfEmpty(first).First();
        table.OtherNames.AddRange(names.Skip(1));
        table.Annotations.UnionWith([.. names.Skip(1), .. Places(producer.Others)]);
        table.Annotations.UnionWith(
            Enumerable
                .Range(0, Places(producer.LastOthers).DefaultIfEmpty(-1).Max() + 1)
                .Where(column =>
                    column >= first && (producer is { IsPlink: true, Layout: Layout.SamplesInRows } || column != table.NameColumn)
                )
        );
        if (producer.Quantities.Length > 0)
        {
            ChooseQuantity(table, producer, sheetIds);
        }
    }

    private static void ChooseQuantity(RowTable table, Producer producer, IReadOnlySet<string> sheetIds)
    {
        var candidates = Enumerable
            .Range(0, table.Header.Length)
            .Where(column => column != table.NameColumn && !table.Annotations.Contains(column));
        int[] ColumnsOf(Quantity quantity) => [.. candidates.Where(column => quantity.SampleOf(table.Header[column]) is not null)];
        var present = Array.FindAll(producer.Quantities, quantity => ColumnsOf(quantity).Length > 0);
        var inSheet = Array.Find(present, quantity => ColumnsOf(quantity).Any(column => sheetIds.Contains(table.Header[column])));
        var layer = Layers.Choose(
            [.. present.Select(quantity => quantity.Name)],
            (inSheet ?? present.FirstOrDefault())?.Name,
            table.Context
        );
        var chosen = Array.Find(present, quantity => quantity.Name == layer)!;
        if (inSheet is null)
        {
            Layers.WarnOfOthers([.. present.Select(quantity => quantity.Name)], layer, table.Context);
        }

        // The columns that end or start with a sample's name are its other figures.
        var samples = ColumnsOf(chosen);
        string[] ids = [.. samples.Select(column => chosen.SampleOf(table.Header[column])!)];
        bool IsOfASample(string name) =>
            producer.OtherFigures?.SampleOf(name) is not null
            || ids.Any(id =>
                name.EndsWith(id, StringComparison.Ordinal)
                || name.StartsWith(id, StringComparison.Ordinal)
                || name.Contains($":{id}:", StringComparison.Ordinal)
            );
        foreach (var column in candidates.Except(samples).ToList())
        {
            (IsOfASample(table.Header[column]) || producer.Flags.Contains(table.Header[column]) ? table.LeftOut : table.Annotations).Add(
                column
            );
        }

        table.Undecorate = name => chosen.SampleOf(name) ?? name;
    }

    private static void MarkRows(RowTable table, Producer producer)
    {
        var context = table.Context;
        var names = table.NameColumn!.Value;
        int[] flags = [.. producer.Flags.Select(flag => Producer.Place(table.Header, flag)).Where(place => place >= 0)];
        bool TakesDecoy(Rows row)
        {
            var name = row.Text(names);
            var isDecoy =
                flags.Any(flag => row.Text(flag).ToUpperInvariant() is "+" or "TRUE")
                || producer.DecoyPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal));
            return isDecoy && NonData.LeavesOut("Left out as decoys and contaminants", name, context);
        }

        bool TakesLabels(Rows row)
        {
            var name = Array.Find(producer.LabelRows, known => Producer.Same(row.Text(names), known));
            if (name is not null)
            {
                table.KeepLabels(name, row);
            }

            return name is not null;
        }

        table.RowRules.AddRange(producer.DecoyPrefixes.Length + flags.Length > 0 ? [TakesDecoy] : []);
        table.RowRules.AddRange(producer.LabelRows.Length > 0 ? [TakesLabels] : []);
        if (producer.LayerColumn is { } layers)
        {
            var column = Producer.Place(table.Header, layers);
            var layer = Layers.Choose([.. table.Body().Select(row => row.Text(column)).Distinct().Take(1_000)], null, context);
            table.RowRules.Add(row => row.Text(column) != layer);
        }
    }

    private static void MarkByLabels(RowTable table, Producer producer, List<TopRow> top)
    {
        if (producer.FeatureRow is { } name)
        {
            var marks = top.First(row => Producer.Same(row.First, name)).Whole(table.Open);
            table.Annotations.UnionWith(
                Enumerable
                    .Range(0, table.Header.Length)
                    .Where(column => table.Header[column] != "" && (column >= marks.Length || marks[column] == ""))
            );
        }

        // MS-DIAL puts each class's mean and spread after the samples, and says so above the header.
        foreach (var (_, cells) in table.SampleAnnotations)
        {
            table.LeftOut.UnionWith(Enumerable.Range(0, cells.Length).Where(column => cells[column] is "Average" or "Stdev"));
        }
    }
}
