using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Screenings;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>A column as the engine takes it: its numbers, or its labels coded from 0 in the order of <see cref="Levels"/>.</summary>
internal sealed class CodedColumn
{
    /// <summary>About what it takes in memory, at the most.</summary>
    public const long BytesASample = 24;

    private const int MostListed = 20;

    private List<double>? distinct;
    private Dictionary<string, double>? codes;

    public CodedColumn(Variable variable)
    {
        Name = variable.Name;
        Levels = variable.Labels is null ? null : variable.Levels;
        var places = Levels?.Index().ToDictionary(level => level.Item, level => (double)level.Index);
        Values = variable.Numbers ?? Array.ConvertAll(variable.Labels!, label => label is null ? double.NaN : places![label]);
    }

    private CodedColumn(string name, double[] values, IReadOnlyList<string> levels)
    {
        Name = name;
        Values = values;
        Levels = levels;
    }

    public string Name { get; }

    public double[] Values { get; }

    /// <summary>Null for a numeric column.</summary>
    public IReadOnlyList<string>? Levels { get; }

    /// <summary>The values that occur, in ascending order.</summary>
    public List<double> Distinct => distinct ??= [.. Values.Where(value => !double.IsNaN(value)).Distinct().Order()];

    public string Listed => FirstFew(Distinct.Select(value => LabelOf(value).Text), Distinct.Count, MostListed);

    public Label LabelOf(double value) => Levels is null ? Label.Of(value) : new Label(Levels[(int)value]);

    public string TextAt(int sample) => LabelOf(Values[sample]).Text;

    /// <param name="levels">All of its labels, and perhaps more.</param>
    public CodedColumn InOrderOf(IReadOnlyList<string> levels)
    {
        var places = levels.Index().ToDictionary(level => level.Item, level => (double)level.Index);
        return new CodedColumn(Name, Array.ConvertAll(Values, code => double.IsNaN(code) ? code : places[Levels![(int)code]]), levels);
    }

    /// <summary>A label that no sample has is refused: a misspelt one would silently keep or drop the wrong samples.</summary>
    public double[] Find(string field, IEnumerable<Label> labels) =>
        [.. labels.Select(label => Find(label) ?? throw Unknown(field, label))];

    private double? Find(Label label)
    {
        if (Levels is null)
        {
            return label.Number is { } number && Distinct.BinarySearch(number) >= 0 ? number : null;
        }

        codes ??= CodesBySpelling(Levels);
        string?[] spellings = [$"={label.Text}", label.IsNumber ? $"#{label.Number}" : $"~{UnicodeForms.Key(label.Text)}"];
        return spellings
            .Select(spelling => codes.TryGetValue(spelling!, out var code) ? code : (double?)null)
            .FirstOrDefault(code => code is not null);
    }

    /// <summary>Each label as it stands, as a number, and in any Unicode form, told apart by their first character.</summary>
    private Dictionary<string, double> CodesBySpelling(IReadOnlyList<string> levels)
    {
        var found = new Dictionary<string, double>();
        foreach (var code in Distinct)
        {
            var level = levels[(int)code];
            found.TryAdd($"={level}", code);
            found.TryAdd($"#{new Label(level).Number}", code);
            found.TryAdd($"~{UnicodeForms.Key(level)}", code);
        }

        return found;
    }

    private RefusalException Unknown(string field, Label label) =>
        RefusalException.Invalid(
            "unknown-label",
            $"'{field}' names {Quote(label.Text)}, which no sample has in {Quote(Name)}. Its {(Levels is null ? "values" : "labels")} are {Listed}."
                + (Levels?.Count > 2 ? Suggest(label.Text, Levels) : "")
        );
}
