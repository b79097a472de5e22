using System.Text.RegularExpressions;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Combinations;

/// <summary>The allele that a variant's values count, and its other one; empty where that is not known.</summary>
internal readonly partial record struct Alleles(string Counted, string Other)
{
    /// <summary>How to tell a screening's variants: each one's name without its allele, and its alleles.</summary>
    public static Func<ResultRow, string, (string Name, Alleles? Alleles)> ReaderFor(Screening screening, Dataset dataset)
    {
        List<string> names = [.. (screening.AnnotationNames ?? []).Select(name => name.ToLowerInvariant())];
        var (counted, other) = names.Contains("counted")
            ? (names.IndexOf("counted"), names.FindIndex(name => name is "other" or "alt"))
            : (names.IndexOf("alt"), names.IndexOf("ref"));
        if (counted >= 0 && other >= 0)
        {
            return (row, name) =>
                (name, new Alleles(row.Annotations[counted].ToUpperInvariant(), row.Annotations[other].ToUpperInvariant()));
        }

        return (_, name) =>
            (dataset.Reading.Format == "plink-raw" || name.StartsWith("rs", StringComparison.Ordinal))
            && Suffix().Match(name) is { Success: true } found
                ? (name[..found.Index], new Alleles(found.Groups[1].Value, found.Groups[2].Value))
                : (name, null);
    }

    /// <summary>
    /// 1 where both count the same allele, −1 where each counts the other's other, and 0 where they cannot be
    /// matched.
    /// </summary>
    public int SignAgainst(Alleles first)
    {
        static bool Fit(string a, string b) => a == b || a == "" || b == "";
        if (Counted == first.Counted)
        {
            return Fit(Other, first.Other) ? 1 : 0;
        }

        return (Counted == first.Other || Other == first.Counted) && Fit(Counted, first.Other) && Fit(Other, first.Counted) ? -1 : 0;
    }

    // PLINK's .raw writes rs123_A, or rs123_A(/G).
    [GeneratedRegex(@"_([ACGT]+)(?:\(/([ACGT]+)\))?$")]
    private static partial Regex Suffix();
}
