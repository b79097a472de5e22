using System.Globalization;
using System.Text.RegularExpressions;
using RobustScreening.Domain;

namespace RobustScreening.Infrastructure.Files.Steps;

/// <summary>Taxa as QIIME, SILVA, mothur and MetaPhlAn spell them, split into their ranks.</summary>
internal static partial class Lineages
{
    private const int Looked = 200;

    public static string[] Ranks { get; } = ["kingdom", "phylum", "class", "order", "family", "genus", "species"];

    /// <summary>
    /// Adds an annotation for each rank, where the features' names or one of their annotations are lineages.
    /// </summary>
    public static SampleTable Split(SampleTable table, ReadContext context)
    {
        var source = table.Annotations.Prepend(new Annotation("", table.FeatureNames)).FirstOrDefault(IsLineage);
        if (source is null || table.Annotations.Count(annotation => RankOf(annotation.Name) >= 0) > 1)
        {
            return table;
        }

        var known = new Dictionary<string, string[]>();
        string[][] taxa = [.. source.Texts.Select(text => known.TryGetValue(text, out var ranks) ? ranks : known[text] = Parse(text))];
        var filled = Enumerable
            .Range(0, Ranks.Length)
            .Where(rank =>
                Array.Exists(taxa, taxon => taxon[rank] != "") && !table.Annotations.Any(annotation => annotation.Name == Ranks[rank])
            );
        if (AreNested(table) && context.Options.CollapseBy is null)
        {
            context.Warn(
                "nested-ranks",
                "The features are taxa of several ranks, so each read counts in its species, its genus and so on, and the samples' totals count it as often. Keep one rank with 'collapseBy'.",
                Ranks.Reverse().Take(3).Select(rank => Remedy.Set($"Keep the rank {rank}.", "collapseBy", rank))
            );
        }

        return table with
        {
            Annotations =
            [
                .. table.Annotations,
                .. filled.Select(rank => new Annotation(Ranks[rank], Array.ConvertAll(taxa, taxon => taxon[rank]))),
            ],
        };
    }

    public static int RankOf(string name) =>
        name.Equals("domain", StringComparison.OrdinalIgnoreCase) ? 0 : Array.IndexOf(Ranks, name.ToLowerInvariant());

    /// <summary>Whether each clade has a row that holds the sum of those below it, as in MetaPhlAn's tables.</summary>
    public static bool AreNested(SampleTable table)
    {
        if (!table.FeatureNames.Take(Looked).Any(name => name.Contains('|') && Prefix().IsMatch(name)))
        {
            return false;
        }

        var names = table.FeatureNames.ToHashSet();
        return 2 * names.Count(name => name.LastIndexOf('|') is > 0 and var bar && names.Contains(name[..bar])) > names.Count;
    }

    /// <summary>The rank of a clade's last part; past the last rank for a strain.</summary>
    public static int Depth(string clade) =>
        Prefix().Match(clade[(clade.LastIndexOf('|') + 1)..]) is { Success: true } prefix ? RankOfPrefix(prefix) : -1;

    /// <summary>A name without its prefix; empty where it only says that there is none.</summary>
    public static string Clean(string taxon)
    {
        var name = Confidence().Replace(Prefix().Replace(taxon.Trim(), ""), "").Trim();
        return Unnamed().IsMatch(name) ? "" : name;
    }

    private static bool IsLineage(Annotation annotation)
    {
        var some = annotation.Texts.Take(Looked).Where(text => text != "").ToList();
        var isNamed =
            annotation.Name.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant()
            is "taxonomy"
                or "taxon"
                or "lineage"
                or "consensuslineage";
        return 2 * some.Count(text => text.AsSpan().ContainsAny(';', '|') && (isNamed || Prefix().IsMatch(text))) > some.Count;
    }

    private static string[] Parse(string lineage)
    {
        string[] ranks = [.. Enumerable.Repeat("", Ranks.Length)];
        foreach (
            var (place, part) in lineage
                .Split([';', '|'], StringSplitOptions.TrimEntries)
                .SkipWhile(part => part is "Root" or "root")
                .Index()
        )
        {
            var rank = Prefix().Match(part) is { Success: true } prefix ? RankOfPrefix(prefix) : place;
            if (rank < ranks.Length && ranks[rank] == "")
            {
                ranks[rank] = Clean(part);
            }
        }

        return ranks;
    }

    private static int RankOfPrefix(Match prefix) =>
        prefix.Groups["level"].Success
            ? int.Parse(prefix.Groups["level"].Value, CultureInfo.InvariantCulture)
            : Math.Max(0, "kpcofgst".IndexOf(prefix.Value[0], StringComparison.Ordinal));

    [GeneratedRegex("^([dkpcofgst]|D_(?<level>[0-9]{1,2}))__")]
    private static partial Regex Prefix();

    [GeneratedRegex(@"\([0-9.]+\)$")]
    private static partial Regex Confidence();

    [GeneratedRegex("^(NA|_*|unassigned|unknown|unidentified|(.*_)?unclassified)$", RegexOptions.IgnoreCase)]
    private static partial Regex Unnamed();
}
