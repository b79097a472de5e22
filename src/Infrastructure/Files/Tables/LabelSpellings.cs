using System.Text.RegularExpressions;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Cells;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Tables;

/// <summary>One group spelt in two ways would silently be two groups.</summary>
internal static partial class LabelSpellings
{
    private const int MostLabels = 1_000;

    public static Variable Settle(Variable variable, ReadContext context)
    {
        if (variable.Labels is null || variable.Levels.Count > MostLabels)
        {
            return variable;
        }

        var name = variable.Name;
        var rule = context.Options.Labels;
        if (rule is not null && variable.Levels.DistinctBy(Loosely).Count() < variable.Levels.Count)
        {
            context.Used.Note("labels");
        }
        variable = Merge(variable, UnicodeForms.Key, out var forms);
        forms.ForEach(twins => context.Understand("Labels that differ only in spaces or Unicode form were merged in", name));
        if (rule == LabelRule.Exact || ColumnNames.IsSampleId(name))
        {
            return variable;
        }

        variable = Merge(variable, rule == LabelRule.Merge ? Loosely : ByWords, out var merged);
        if (merged.Count > 0 && rule is null)
        {
            var undo = Remedy.Set("Keep them apart.", "labels", "exact");
            context.WarnOf(
                name,
                "labels-merged",
                $"In {Quote(name)}, labels that differ only in letter case were merged: {Describe(merged)}.",
                [undo]
            );
        }

        Merge(variable, Loosely, out var near);
        if (near.Count > 0)
        {
            var remedy = Remedy.Set("Merge them.", "labels", "merge");
            context.WarnOf(
                name,
                "labels-nearly-equal",
                $"In {Quote(name)}, some labels are nearly the same, and were kept apart: {Describe(near)}.",
                [remedy]
            );
        }

        if (
            variable.Levels.Where(Spellings.MayBeMissing).ToList() is [_, ..] vague
            && vague.Count < variable.Levels.Count
            && !variable.Levels.Contains("+")
        )
        {
            var remedy = Remedy.Set($"Read {FirstFew(vague)} as missing.", "missing", context.Options.Missing.Concat(vague));
            context.WarnOf(
                name,
                "label-may-be-missing",
                $"In {Quote(name)}, {FirstFew(vague)} was kept as a label, and so is a group of its own.",
                [remedy]
            );
        }

        return variable;
    }

    private static string Describe(List<string[]> twins) => string.Join("; ", twins.Take(Few).Select(same => FirstFew(same)));

    /// <summary>Letter case does not count in a label with a word of four letters. In 'AaBb' it does.</summary>
    private static string ByWords(string label)
    {
        var key = UnicodeForms.Key(label);
        return LongWord().IsMatch(key) && !Genotype().IsMatch(key) ? key.ToUpperInvariant() : key;
    }

    private static string Loosely(string label) =>
        Genotype().IsMatch(label) ? label : Joints().Replace(UnicodeForms.Key(label).TrimEnd('.', ',', ';', ':'), "").ToUpperInvariant();

    /// <summary>Labels with one key all take the spelling that is most frequent.</summary>
    private static Variable Merge(Variable variable, Func<string, string> key, out List<string[]> twins)
    {
        var byUse = variable
            .Labels!.OfType<string>()
            .CountBy(label => label)
            .OrderByDescending(label => label.Value)
            .ThenBy(label => label.Key, StringComparer.Ordinal);
        twins =
        [
            .. byUse.GroupBy(label => key(label.Key), label => label.Key).Select(same => same.ToArray()).Where(same => same.Length > 1),
        ];
        var spelling = twins.SelectMany(same => same.Select(label => (label, same[0]))).ToDictionary();
        return variable with
        {
            Labels = Array.ConvertAll(variable.Labels!, label => label is null ? null : spelling.GetValueOrDefault(label, label)),
        };
    }

    [GeneratedRegex(@"(\p{L}\p{M}*){4}")]
    private static partial Regex LongWord();

    [GeneratedRegex(@"^(([a-z])/?\2)+$", RegexOptions.IgnoreCase)]
    private static partial Regex Genotype();

    [GeneratedRegex(@"(?<=\p{L})[ _-]+(?=[\p{L}0-9])")]
    private static partial Regex Joints();
}
