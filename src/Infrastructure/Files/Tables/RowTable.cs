using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Cells;

namespace RobustScreening.Infrastructure.Files.Tables;

/// <summary>A table whose body comes row by row: delimited text, the formats built on it, and worksheets.</summary>
/// <param name="headerLine">The body starts after this line.</param>
internal sealed class RowTable(string format, string[] header, Func<Rows> open, long headerLine, ReadContext context)
    : Table(format, header, context)
{
    private const int Glance = 20;

    private Func<Rows, bool> isTextRow = _ => false;

    /// <summary>The line that must close the body.</summary>
    public string? EndMarker { get; init; }

    /// <summary>How many rows the format says that the body has.</summary>
    public int? PromisedRows { get; init; }

    /// <summary>Each takes the rows that are no data for some reason, and says whether it took this one.</summary>
    public List<Func<Rows, bool>> RowRules { get; } = [];

    public long HeaderLine => headerLine;

    public Func<Rows> Open => open;

    public override IReadOnlyList<string> FirstNames(int most) =>
        [
            .. Body()
                .Take(Math.Min(most, Glance + (100_000 / Header.Length)))
                .Select(row => NameColumn is { } column ? row.Text(column) : row.FirstText()),
        ];

    public override Grid ReadBody(Layout? layout, IEnumerable<int> asText)
    {
        var (textColumns, valueColumns) = GlanceAtColumns();
        if (layout == Layout.SamplesInColumns)
        {
            var parser = Parser;
            var nameColumn = asText.FirstOrDefault();
            isTextRow = row =>
                (Context.Options.Text.Count > 0 && Context.Options.Text.Contains(row.Text(nameColumn)))
                || HoldsLabels(row, valueColumns, parser);
            textColumns = [];
        }

        int[] kept = [.. layout is null ? Enumerable.Range(0, Header.Length) : asText.Union(textColumns)];
        var grid = Scan(layout, kept);
        var (mark, mustReread) = DecimalMark is null ? DecimalMarks.Decide(this, grid, layout, [.. asText]) : (DecimalMark, false);
        DecimalMark = mark;
        if (mustReread)
        {
            grid.Values.Dispose();
            grid = Scan(layout, kept);
        }

        return PromisedRows is null || PromisedRows == grid.Rows + grid.TextRows.Count
            ? grid
            : throw RefusalException.Invalid(
                "wrong-count",
                $"The {Format.ToUpperInvariant()} file says that it has {PromisedRows} rows of data, "
                    + $"but has {grid.Rows + grid.TextRows.Count}. It may be cut off; if not, correct the count on line 2."
            );
    }

    public IEnumerable<Rows> Body() => new BodyRows(this, headerLine).Read(open);

    /// <summary>The first cells of the first rows.</summary>
    public List<string[]> Corner(int rows, int columns) =>
        [.. Body().Take(rows).Select(row => Enumerable.Range(0, Math.Min(columns, Header.Length)).Select(row.Text).ToArray())];

    /// <summary>Keeps a row that says something of each column, and is no part of the data.</summary>
    public void KeepLabels(string name, Rows row)
    {
        if (!SampleAnnotations.Exists(known => known.Name == name))
        {
            SampleAnnotations.Add((name, [.. Header.Select((_, column) => Context.Keep(row.Text(column)))]));
        }
    }

    public override void KeepText(Grid grid, IReadOnlyCollection<int> columns)
    {
        var wanted = columns.Where(column => !grid.Kept.ContainsKey(column)).ToDictionary(column => column, _ => new List<string>());
        foreach (var row in wanted.Count == 0 ? [] : Body().Where(row => !isTextRow(row)))
        {
            Keep(row, wanted);
        }

        foreach (var (column, cells) in wanted)
        {
            grid.Kept[column] = cells;
        }
    }

    // Most rows show that they hold numbers in their first cells.
    private static bool HoldsLabels(Rows row, int[] valueColumns, CellParser parser)
    {
        var lead = 0;
        for (var k = 0; k < valueColumns.Length && Math.Abs(lead) <= valueColumns.Length - k; k++)
        {
            var kind = parser.Parse(row, valueColumns[k], out _);
            lead += kind switch
            {
                CellKind.Text => 1,
                CellKind.Missing => 0,
                _ => -1,
            };
            if (k == 7 && lead == -8)
            {
                return false;
            }
        }

        return lead > 0;
    }

    /// <summary>From the first rows, the columns that hold text, and those that hold numbers.</summary>
    private (int[] Text, int[] Values) GlanceAtColumns()
    {
        var kinds = new CellKind[Header.Length];
        var parser = Parser;
        foreach (var row in Body().Take(Math.Clamp(100_000 / Header.Length, 2, 5 * Glance)))
        {
            for (var column = 0; column < kinds.Length; column++)
            {
                kinds[column] |= parser.Parse(row, column, out _);
            }
        }

        int[] With(CellKind kind) => [.. Enumerable.Range(0, kinds.Length).Where(column => (kinds[column] & kind) != 0)];
        return ([.. With(CellKind.Text).Take(ReadContext.MostTextColumns)], [.. With(CellKind.Number).Except(Annotations).Except(LeftOut)]);
    }

    private Grid Scan(Layout? layout, int[] kept)
    {
        var grid = new Grid(Header.Length, Context.Own(new MatrixFile(Header.Length)), isStoredByColumn: false);
        Array.ForEach(kept, column => grid.Kept[column] = []);
        var parser = Parser;
        var others = new ParallelRows(grid, parser, Context, (row, column) => ReadCell(row, column, grid, parser));
        try
        {
            foreach (var row in Body().Where(row => Counts(row, grid, layout)))
            {
                if (!others.TryAdd(row))
                {
                    ReadRow(row, grid, parser);
                }

                Keep(row, grid.Kept);
            }
        }
        catch (RefusalException)
        {
            // A fault in an earlier row goes first.
            others.Finish();
            throw;
        }

        others.Finish();
        return grid.Rows > 0 ? grid : throw FileRefusals.NoTable($"There are no rows of numbers under the header on line {headerLine}.");
    }

    /// <summary>Counts a row of numbers, or puts aside one of labels.</summary>
    private bool Counts(Rows row, Grid grid, Layout? layout)
    {
        if (isTextRow(row))
        {
            grid.TextRows.Add(grid.TextRows.Count < ReadContext.MostTextColumns ? row.Texts() : throw TooManyLabels(row, 1));
            return false;
        }

        var isTurned = layout == Layout.SamplesInColumns;
        if (++grid.Rows > (isTurned ? Context.Limits.Features : Context.Limits.Samples))
        {
            throw isTurned ? FileRefusals.TooManyFeatures(Context.Limits) : FileRefusals.TooManySamples(Context.Limits);
        }

        return true;
    }

    private void ReadRow(Rows row, Grid grid, CellParser parser)
    {
        var values = grid.Values.NextLine();
        for (var column = 0; (column = parser.ParseUsual(row, column, values, grid.Kinds)) < values.Length; column++)
        {
            values[column] = ReadCell(row, column, grid, parser);
        }
    }

    private double ReadCell(Rows row, int column, Grid grid, CellParser parser)
    {
        var kind = parser.Parse(row, column, out var value);
        if ((kind & ~grid.Kinds[column]) != 0 || kind >= CellKind.Missing)
        {
            Note(row, column, kind, grid);
        }

        return value;
    }

    private void Note(Rows row, int column, CellKind kind, Grid grid)
    {
        if (kind == CellKind.Missing)
        {
            grid.Gaps[column]++;
        }
        else if (kind == CellKind.Text)
        {
            if (!grid.Texts.TryGetValue(column, out var tally))
            {
                grid.Texts[column] = tally =
                    grid.Texts.Count < ReadContext.MostTextColumns + Context.Limits.Samples
                        ? new TextTally(row.Line, Context.Keep(row.Text(column)))
                        : throw TooManyLabels(row, column);
            }

            tally.Add(tally.WantsKinds && grid.Texts.Count < ReadContext.MostTextColumns ? row.Text(column) : null);
        }
        else if (
            kind is (CellKind.Number | CellKind.Point) or (CellKind.Number | CellKind.Comma)
            && grid.Doubts.Count < ReadContext.MostTextColumns
        )
        {
            grid.Doubts.TryAdd(column, (row.Line, row.Text(column)));
        }

        grid.Kinds[column] |= kind;
    }

    private RefusalException TooManyLabels(Rows row, int column) =>
        RefusalException.Invalid(
            "text-in-numbers",
            $"The table is full of text, such as {Wording.Quote(row.Text(column))} at {RowWord.ToLowerInvariant()} {row.Line}, {Describe(column)}. "
                + "Code its values as numbers, or name that text in the option 'missing'.",
            StrayText.Remedies(
                [
                    [row.Text(column)],
                ],
                Context.Options
            )
        );

    private void Keep(Rows row, Dictionary<int, List<string>> kept)
    {
        foreach (var (column, cells) in kept)
        {
            cells.Add(Context.Keep(row.Text(column)));
        }
    }
}
