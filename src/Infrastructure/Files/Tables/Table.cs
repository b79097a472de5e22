using System.Globalization;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Producers;

namespace RobustScreening.Infrastructure.Files.Tables;

/// <summary>The model that every format is read into: a header over a body, and what the format itself says of them.</summary>
internal abstract class Table(string format, string[] header, ReadContext context)
{
    public string Format { get; set; } = format;

    public string[] Header { get; } = header;

    public ReadContext Context { get; } = context;

    public char? Delimiter { get; init; }

    public char? DecimalMark { get; protected set; } = context.Options.Decimal;

    public string? Sheet { get; init; }

    /// <summary>Where the format settles it.</summary>
    public Layout? FixedLayout { get; set; }

    /// <summary>What its rows suggest, where no option and no sample sheet says otherwise.</summary>
    public Layout? LikelyLayout { get; set; }

    /// <summary>The column of sample IDs or feature names, where the format settles it.</summary>
    public int? NameColumn { get; set; }

    /// <summary>Columns that the format says are neither samples nor features.</summary>
    public HashSet<int> Annotations { get; } = [];

    /// <summary>Rows that say something of each column: variables where samples are in columns, and otherwise annotations.</summary>
    public List<(string Name, string[] Cells)> SampleAnnotations { get; } = [];

    /// <summary>Columns that are of no use: other quantities of the samples, or figures on their quality.</summary>
    public HashSet<int> LeftOut { get; } = [];

    /// <summary>The columns that name a feature where the name column is empty.</summary>
    public List<int> OtherNames { get; } = [];

    /// <summary>Columns that the file declares to be labels.</summary>
    public HashSet<string> DeclaredText { get; } = [];

    public Dictionary<int, string> Units { get; } = [];

    /// <summary>The producer's own spellings of a missing value.</summary>
    public List<string> OwnMissing { get; } = [];

    /// <summary>What a sample is called without what the producer added to its name.</summary>
    public Func<string, string>? Undecorate { get; set; }

    /// <summary>Whether its variables follow PLINK's codes.</summary>
    public bool IsPlink { get; set; }

    public CellParser Parser => ParserWith(DecimalMark);

    /// <summary>For the values of the matrix.</summary>
    public CellParser ParserWith(char? mark) =>
        new(mark, [.. Context.Options.Missing, .. Context.Options.MatrixMissing, .. OwnMissing.Except(Context.Options.NotMissing)])
        {
            Context = Context,
            ColumnUnits = Units.Count > 0 ? Units : null,
        };

    /// <summary>The first few cells of the first column that has any.</summary>
    public abstract IReadOnlyList<string> FirstNames(int most);

    /// <summary>What a place in the body is called in messages.</summary>
    public virtual string RowWord => Sheet is null ? "Line" : "Row";

    /// <param name="layout">Null for a sample sheet, of which all text is kept.</param>
    /// <param name="asText">Columns whose text will be asked for, as far as is known.</param>
    public abstract Grid ReadBody(Layout? layout, IEnumerable<int> asText);

    /// <summary>The text of some columns of a body that was read.</summary>
    public abstract void KeepText(Grid grid, IReadOnlyCollection<int> columns);

    public IReadOnlyList<string> Text(Grid grid, int column)
    {
        KeepText(grid, [column]);
        return grid.Kept[column];
    }

    /// <summary>A column's text, with its numbers spelt so that the table's decimal mark reads them back.</summary>
    public IEnumerable<string> Cells(Grid grid, int column)
    {
        // A typed cell's text has a point, whatever the mark of the table's other cells.
        var isRespelt = Delimiter is null && DecimalMark == ',';
        return Text(grid, column)
            .Select(cell =>
                isRespelt && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _) ? cell.Replace('.', ',') : cell
            );
    }

    public Variable ToVariable(string name, IEnumerable<string> cells)
    {
        var reader = new VariableReader(Context)
        {
            DecimalMark = DecimalMark ?? '.',
            OwnMissing = FixedLayout is null ? OwnMissing.Except(Context.Options.NotMissing) : [],
        };
        var variable = reader.Read(name, cells, DeclaredText.Contains(name));
        return IsPlink && variable.Numbers is not null ? PlinkCodes.Apply(variable, Context, Header.Contains("PAT")) : variable;
    }

    public string Describe(int column) =>
        Header[column] == "" ? $"column {column + 1}" : $"column {column + 1} ({Wording.Quote(Header[column])})";

    /// <summary>The column of that name or, since a column may have none, at the place that <c>#1</c>, <c>#2</c>, … gives.</summary>
    public int Find(string option, string name)
    {
        if (Array.IndexOf(Header, name.Trim()) is >= 0 and var column)
        {
            return column;
        }

        return name.StartsWith('#') && int.TryParse(name[1..], out var place) && place >= 1 && place <= Header.Length
            ? place - 1
            : throw RefusalException.Invalid(
                "unknown-column",
                $"The option '{option}' names {Wording.Quote(name)}, which is not in the header.{Wording.Suggest(name, Header)}",
                option != "text" && Wording.Nearest(name, Header) is { Length: > 0 } nearest
                    ? Remedy.Set($"Use {Wording.Quote(nearest)}.", option, nearest)
                    : null,
                Remedy.Set("Leave the option out.", option, (string?)null)
            );
    }
}
