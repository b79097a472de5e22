using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Tables;

namespace RobustScreening.Infrastructure.Files.Steps;

internal static class VariableMerging
{
    /// <summary>The sheet's variables, then the table's own. A name must say which one it means, so a second use is numbered.</summary>
    public static List<Variable> Of(SampleTable samples, ReadContext context)
    {
        var merged = new OrderedDictionary<string, Variable>();
        foreach (
            var variable in (samples.Join?.Variables ?? [])
                .Concat(samples.Variables)
                .Select(variable => LabelSpellings.Settle(variable, context))
        )
        {
            if (merged.GetValueOrDefault(variable.Name)?.HasSameValues(variable) == true)
            {
                continue;
            }

            var name = variable.Name;
            for (var copy = 2; merged.ContainsKey(name); copy++)
            {
                name = $"{variable.Name} ({copy})";
            }

            merged[name] = variable with { Name = name };
        }

        string[] renamed =
        [
            .. merged.Keys.Except((samples.Join?.Variables ?? []).Concat(samples.Variables).Select(variable => variable.Name)),
        ];
        if (renamed.Length > 0)
        {
            context.Warn(
                "repeated-variable-names",
                "Variables with different values share a name. "
                    + $"The first keeps it, the sample sheet going first; the others are now {Wording.FirstFew(renamed)}."
            );
        }

        if (samples.FeatureNames.Where(merged.ContainsKey).Distinct().ToList() is { Count: > 0 } both)
        {
            context.Warn(
                "variable-named-as-feature",
                $"Some names are both a variable's and a feature's: {Wording.FirstFew(both)}. As a response or an exposure, they mean the variable."
            );
        }

        return [.. merged.Values];
    }
}
