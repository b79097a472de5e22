using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;

namespace RobustScreening.Infrastructure.Files.Producers;

/// <summary>PLINK writes -9 for a missing phenotype, and 0 for an unknown sex or, among 1 and 2, an unknown status.</summary>
internal static class PlinkCodes
{
    public static IReadOnlyList<string> FamilyColumns { get; } = ["FID", "IID", "PAT", "MAT", "SEX", "PHENOTYPE"];

    /// <param name="isPlinksOwn">Whether PLINK wrote the file. In a user's sheet, a sex of 0 and 1 is two sexes.</param>
    public static Variable Apply(Variable variable, ReadContext context, bool isPlinksOwn)
    {
        var name = variable.Name;
        if (FamilyColumns.Take(4).Contains(name.TrimStart('#')))
        {
            return variable;
        }

        variable = Without(variable, -9, context);
        var values = variable.Numbers!.Where(value => !double.IsNaN(value)).ToHashSet();
        var isCoded = values.Contains(0) && values.IsSubsetOf([0, 1, 2]);
        if (isCoded && (name == "SEX" ? isPlinksOwn || values.Contains(2) : name == "PHENOTYPE" && values.Contains(2)))
        {
            return Without(variable, 0, context);
        }

        if (isCoded && values.Count == 3)
        {
            var remedy = Remedy.Set(
                $"Take 0 for missing in {Wording.Quote(name)}.",
                "missingIn",
                context.Options.MissingIn.Append($"{name}:0")
            );
            context.WarnOf(
                name,
                "zero-may-be-missing",
                $"{Wording.Quote(name)} holds 0, 1 and 2, and all were kept. If it is PLINK's code for controls and cases, 0 means missing.",
                [remedy]
            );
        }

        return variable;
    }

    private static Variable Without(Variable variable, double code, ReadContext context)
    {
        if (!variable.Numbers!.Contains(code))
        {
            return variable;
        }

        if (context.Options.NotMissing.Contains($"{code}"))
        {
            context.Used.Note("notMissing", $"{code}");
            return variable;
        }

        context.Understand($"As in PLINK, {code} was read as missing in", variable.Name);
        return variable with { Numbers = Array.ConvertAll(variable.Numbers!, value => value == code ? double.NaN : value) };
    }
}
