using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;

namespace RobustScreening.Infrastructure.Files.Matrices;

/// <summary>An h5ad file's <c>obs</c> or <c>var</c>: a group of columns or, in the oldest files, one dataset of records.</summary>
/// <param name="uns">Where the oldest files keep their categories.</param>
internal sealed class AnnDataFrame(Hdf5 frame, int length, Hdf5? uns, ReadContext context)
{
    private string IndexName => frame.IsGroup ? frame.TextAttribute("_index") ?? "_index" : frame.Members[0];

    /// <summary>Of its columns, without the index.</summary>
    public IEnumerable<string> Names =>
        (frame.IsGroup ? frame.TextsAttribute("column-order").Union(frame.Children).Where(frame.Has) : frame.Members).Where(name =>
            name != IndexName && name != "__categories"
        );

    public bool Has(string name) => name == IndexName || Names.Contains(name);

    /// <param name="name">Null for the index.</param>
    public string[] Texts(string? name)
    {
        var index = Column(name ?? IndexName) ?? throw FileRefusals.Inconsistent("h5ad", "its names are of an unknown type");
        return index.Labels?.Select(label => label ?? "").ToArray() ?? Array.ConvertAll(index.Numbers!, number => $"{number}");
    }

    public IEnumerable<Variable> Columns()
    {
        foreach (var name in Names.Take(ReadContext.MostTextColumns))
        {
            if (Column(name) is { } column)
            {
                yield return column;
            }
            else
            {
                context.Skip($"the column {Wording.Quote(name)}: of a type that is not read");
            }
        }
    }

    /// <summary>A code of −1 is a missing value.</summary>
    private static Variable Decode(string name, double[] codes, Hdf5 categories)
    {
        var labels = categories.IsGroup ? categories["values"] : categories;
        var count = checked((int)labels.Length);
        var texts = labels.IsText
            ? labels.Texts(count)
            : Array.ConvertAll(labels.Numbers(count), number => labels.IsFlags ? Flag(number)! : $"{number}");
        return new Variable(name, null, Array.ConvertAll(codes, code => code < 0 ? null : texts[(int)code]));
    }

    private static string? Flag(double value) =>
        value switch
        {
            0 => "FALSE",
            1 => "TRUE",
            _ => null,
        };

    private Variable? Column(string name)
    {
        var column = frame.IsGroup ? frame[name] : frame.Member(name);
        if (column.Has("codes"))
        {
            return Decode(name, column["codes"].Numbers(length), column["categories"]);
        }

        if (column.Has("mask"))
        {
            int[] places = [.. column["mask"].Numbers(length).Select((isMissing, place) => isMissing == 0 ? place : -1)];
            return Plain(name, column["values"])?.Take(places);
        }

        var categories = frame.IsGroup ? frame.Find("__categories")?.Find(name) : uns?.Find($"{name}_categories");
        return categories is not null && column.IsNumbers ? Decode(name, column.Numbers(length), categories) : Plain(name, column);
    }

    private Variable? Plain(string name, Hdf5 column) =>
        column switch
        {
            { IsText: true } => new Variable(name, null, Array.ConvertAll(column.Texts(length), text => text == "" ? null : text)),
            { IsFlags: true } => new Variable(name, null, Array.ConvertAll(column.Numbers(length), Flag)),
            { IsNumbers: true } => new Variable(name, column.Numbers(length), null),
            _ => null,
        };
}
