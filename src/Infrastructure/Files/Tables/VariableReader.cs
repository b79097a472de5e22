using System.Globalization;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure.Files.Cells;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Tables;

/// <summary>Makes variables, by one set of rules whatever file their values came from.</summary>
internal sealed class VariableReader(ReadContext context)
{
    public char DecimalMark { get; init; } = '.';

    /// <summary>The producer's own spellings of a missing value.</summary>
    public IEnumerable<string> OwnMissing { get; init; } = [];

    /// <summary>Numeric where every cell is a number or missing.</summary>
    public Variable Read(string name, IEnumerable<string> texts, bool asText = false)
    {
        var parser = ParserFor(name);
        string[] cells = [.. texts];
        asText |= IsAskedAsText(name);
        var unit = asText ? null : Spellings.SharedUnit([.. cells.Where(cell => !parser.IsMissing(cell))]);
        if (unit is not null)
        {
            context.Understand("Read as numbers, without their unit", $"{name} ({unit})");
        }

        // A million cells have only a few labels.
        string[] distinct = [.. cells.Distinct()];
        var parsed = distinct.ToDictionary(cell => cell, cell => (Kind: parser.Parse(cell, unit, out var value), Value: value));
        var kinds = Array.ConvertAll(distinct, cell => parsed[cell].Kind);
        NoteOptions(name, [.. distinct.Where(cell => parsed[cell].Kind == CellKind.Missing)]);
        WarnOfZeros(name, distinct);
        if (!asText && !kinds.Contains(CellKind.Text))
        {
            return new Variable(name, Array.ConvertAll(cells, cell => parsed[cell].Value), null);
        }

        if (!asText)
        {
            WarnOfMixture(name, distinct, kinds);
        }

        WarnOfLostLabels(name, distinct, kinds);
        bool IsGap(string cell) => parsed[cell].Kind == CellKind.Missing && !context.Options.NotMissing.Contains(cell);
        return new Variable(name, null, Array.ConvertAll(cells, cell => IsGap(cell) ? null : cell));
    }

    /// <summary>A column to which a binary format has given a type.</summary>
    public Variable Read(Variable typed)
    {
        if (typed.Labels is { } labels)
        {
            return Read(typed.Name, labels.Select(label => label?.Trim() ?? ""), asText: !HidesNumbers(typed));
        }

        if (IsAskedAsText(typed.Name))
        {
            return Read(typed.Name, typed.Numbers!.Select(number => double.IsNaN(number) ? "" : $"{number}"));
        }

        var parser = ParserFor(typed.Name);
        bool IsCode(double number) =>
            !double.IsNaN(number)
            && (
                (float)number == number
                    ? parser.IsMissing((float)number)
                    : parser.UnlessMissing(CellKind.Number, ref number) == CellKind.Missing
            );
        var codes = typed.Numbers!.Distinct().Where(IsCode).ToHashSet();
        string[] spelt = [.. codes.Select(code => $"{(float)code}")];
        NoteOptions(typed.Name, spelt);
        WarnOfZeros(typed.Name, spelt);
        return typed with { Numbers = Array.ConvertAll(typed.Numbers!, number => codes.Contains(number) ? double.NaN : number) };
    }

    /// <summary>Whether labels are numbers that only a missing code or a unit made text. Codes that count from 0 or 1, as clusters do, are not.</summary>
    private bool HidesNumbers(Variable typed)
    {
        var parser = ParserFor(typed.Name);
        var levels = typed.Levels;
        var cells = levels.Select(level => (Kind: parser.Parse(level.Trim(), out var value), Value: value)).ToList();
        double[] numbers = [.. cells.Select(cell => cell.Value).Where(value => !double.IsNaN(value)).Order()];
        var areCodes = numbers.All(double.IsInteger) && numbers is [0 or 1, ..] && numbers[^1] - numbers[0] < numbers.Length;
        var arePlain = levels.All(level => double.TryParse(level, CultureInfo.InvariantCulture, out var number) && !double.IsNaN(number));
        return numbers.Length > 0 && !areCodes && !arePlain && 4 * cells.Count(cell => cell.Kind == CellKind.Text) < numbers.Length;
    }

    private bool IsAskedAsText(string name)
    {
        context.Used.Note("text", name);
        return context.Options.Text.Contains(name);
    }

    private IEnumerable<string> MissingIn(string name) =>
        context
            .Options.MissingIn.Where(rule => rule.StartsWith($"{name}:", StringComparison.Ordinal))
            .Select(rule => rule[(name.Length + 1)..]);

    private CellParser ParserFor(string name) =>
        new(DecimalMark, [.. context.Options.Missing, .. MissingIn(name), .. OwnMissing]) { Context = context };

    private void NoteOptions(string name, string[] gaps)
    {
        Array.ForEach(gaps, cell => context.Used.Note("notMissing", cell));
        foreach (var code in MissingIn(name))
        {
            var alone = new CellParser(DecimalMark, [code]);
            var usual = new CellParser(DecimalMark, []);
            if (
                gaps.Any(cell =>
                    cell == code
                    || (alone.Parse(cell, out _) == CellKind.Missing && !usual.IsMissing(cell))
                    || cell == $"{(float?)new Label(code).Number}"
                )
            )
            {
                context.Used.Note("missingIn", $"{name}:{code}");
            }
        }
    }

    private void WarnOfMixture(string name, string[] cells, CellKind[] kinds)
    {
        string[] texts = [.. cells.Where((_, k) => kinds[k] == CellKind.Text).Take(StrayText.MostKept)];
        var hasNumbers = Array.Exists(kinds, kind => kind.HasFlag(CellKind.Number));
        if (hasNumbers && !ColumnNames.IsSampleId(name))
        {
            var message =
                $"The column {Quote(name)} holds numbers and text such as {Quote(texts[0])}, so it is kept as text. If that text means a missing value, name it in the option 'missing'.";
            context.WarnOf(name, "mixed-column", message, StrayText.Remedies([texts], context.Options));
        }
        else if (Array.TrueForAll(texts, text => Spellings.WithUnit(text) is var (_, unit) && Spellings.IsUnit(unit)))
        {
            context.Alternatives[name] = StrayText.Remedies([texts], context.Options).FindAll(remedy => remedy.Options.ContainsKey("unit"));
        }
    }

    /// <summary>A genotype can be 'null', and a continent 'NA'.</summary>
    private void WarnOfLostLabels(string name, string[] cells, CellKind[] kinds)
    {
        var areCodes =
            kinds.Contains(CellKind.Text)
            && cells.Where((_, k) => kinds[k] == CellKind.Text).All(label => label.Length == 2 && label.All(char.IsAsciiLetter));
        bool MayBeLabel(string cell) => cell is "null" or "Null" || (areCodes && cell is "NA" or "Na");
        if (cells.Where(MayBeLabel).Except(context.Options.NotMissing.Concat(context.Options.Missing)).ToList() is [_, ..] lost)
        {
            var remedy = Remedy.Set($"Keep {FirstFew(lost)} as a label.", "notMissing", context.Options.NotMissing.Concat(lost));
            context.WarnOf(
                name,
                "label-read-as-missing",
                $"In {Quote(name)}, {FirstFew(lost)} was read as missing. If it is a label, name it in the option 'notMissing'.",
                [remedy]
            );
        }
    }

    private void WarnOfZeros(string name, string[] cells)
    {
        static bool IsZero(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out var number) && number == 0;
        var missing = context.Options.Missing.ToLookup(IsZero);
        if (missing[true].Any() && cells.Any(IsZero))
        {
            var remedy = Remedy
                .Set("Take 0 for missing in the matrix alone.", "matrixMissing", missing[true])
                .And("missing", missing[false]);
            context.WarnOf(
                name,
                "zero-missing-in-variable",
                $"The option 'missing' also takes the zeros of {Quote(name)}. For the matrix alone, use 'matrixMissing'.",
                [remedy]
            );
        }
    }
}
