using System.Text.RegularExpressions;
using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Domain.Sets;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Sets;

/// <summary>Which of a screening's scored features the members of some sets name.</summary>
internal sealed partial class NameMatching
{
    private readonly IReadOnlyList<NameRule> rules;
    private readonly ILookup<string, int> features;
    private readonly Dictionary<string, int[]> byMember;

    /// <param name="names">Of each scored feature.</param>
    /// <param name="members">Those of all the sets, each once.</param>
    public NameMatching(IReadOnlyList<string> names, IReadOnlyList<string> members, IReadOnlyList<NameRule> rules)
    {
        this.rules = rules;
        features = names
            .Index()
            .SelectMany(feature => Parts(feature.Item), (feature, part) => (Key: Key(part), feature.Index))
            .Where(found => found.Key != "")
            .ToLookup(found => found.Key, found => found.Index);
        byMember = members.ToDictionary(member => member, member => features[Key(member)].ToArray());
        Counts = new NameMatches(
            members.Count,
            byMember.Count(found => found.Value.Length > 0),
            names.Count,
            byMember.Values.SelectMany(places => places).Distinct().Count()
        );
    }

    public NameMatches Counts { get; }

    /// <summary>
    /// Of whichever side is the smaller: a panel holds few of the sets' genes, and a few sets hold few of a
    /// genome's.
    /// </summary>
    public double Share =>
        Math.Max((double)Counts.MatchedMembers / Counts.Members, (double)Counts.MatchedFeatures / Math.Max(1, Counts.Features));

    public static string Words(NameRule rule) =>
        rule switch
        {
            NameRule.LetterCase => "ignore letter case, as between mouse and human symbols",
            NameRule.Versions => "drop the versions after Ensembl's or RefSeq's IDs",
            _ => "split cells that hold several names",
        };

    public int[] PlacesOf(GeneSet set) => [.. set.Members.SelectMany(member => byMember[member]).Distinct().Order()];

    public static int AnnotationPlace(Screening screening, string by)
    {
        List<string> names = [.. screening.AnnotationNames ?? []];
        var place = names.IndexOf(by) is >= 0 and var exact
            ? exact
            : names.FindIndex(name => name.Equals(by, StringComparison.OrdinalIgnoreCase));
        var known =
            names.Count == 0
                ? "They have none: upload the dataset with a sheet of them as the part 'features'."
                : $"They have {FirstFew(names, 20)}.";
        return place >= 0
            ? place
            : throw RefusalException.Invalid(
                "unknown-column",
                $"'by' names {Quote(by)}, which is no annotation of the features. {known}",
                Nearest(by, names) is { } nearest ? Remedy.Set($"Match by {Quote(nearest)}.", "by", nearest) : null
            );
    }

    private string[] Parts(string name) => rules.Contains(NameRule.Several) ? [name, .. Separator().Split(name)] : [name];

    private string Key(string name)
    {
        name = rules.Contains(NameRule.Versions) ? Version().Replace(name, "") : name;
        return rules.Contains(NameRule.LetterCase) ? name.ToUpperInvariant() : name;
    }

    [GeneratedRegex(@"\s*(?:///|[;,|])\s*")]
    private static partial Regex Separator();

    [GeneratedRegex(@"(?<=^(?:ENS[A-Z]*[0-9]{6,}|[NX][MRP]_[0-9]+|AT[1-5CM]G[0-9]{5}))\.[0-9]+(?:_[0-9]+)?$")]
    private static partial Regex Version();
}
