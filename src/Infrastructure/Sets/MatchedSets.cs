using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Domain.Sets;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Sets;
using RobustScreening.Infrastructure.Results;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Sets;

/// <summary>
/// A collection's sets among a screening's scored features. Every process that works it out gets the same.
/// </summary>
internal sealed class MatchedSets
{
    private const double FewMatches = 0.1;
    private const int MostToTry = 200_000;

    private readonly Screening screening;
    private readonly EnrichmentRequest request;
    private readonly List<ResultRow> scored;
    private readonly string[] members;
    private readonly NameMatching matching;

    /// <param name="request">With its defaults.</param>
    /// <param name="scored">In the order of their indexes.</param>
    public MatchedSets(Screening screening, List<ResultRow> scored, List<GeneSet> sets, EnrichmentRequest request)
    {
        (this.screening, this.scored, this.request) = (screening, scored, request);
        Ranking = new SignedRanking(
            [.. scored.Select(row => row.Index)],
            [.. scored.Select(row => SignedRanking.Signed(Directions.Of(row.Page.Table, row.Row), row[Columns.Utility]!.Value))]
        );
        members = [.. sets.SelectMany(set => set.Members).Distinct()];
        Names = NamesBy(request.By);
        matching = new NameMatching(Names, members, request.Match!);
        Tested =
        [
            .. sets.Select(set => (Set: set, Places: matching.PlacesOf(set)))
                .Where(found => SetTests.IsTested(found.Places.Length, request.MinSize!.Value, request.MaxSize!.Value, scored.Count)),
        ];
    }

    public SignedRanking Ranking { get; }

    /// <summary>What each scored feature is matched by.</summary>
    public string[] Names { get; }

    public NameMatches Counts => matching.Counts;

    public List<(GeneSet Set, int[] Places)> Tested { get; }

    public int[] PlacesOf(string set) =>
        Tested.Find(found => found.Set.Name == set).Places
        ?? throw new RefusalException(
            RefusalKind.NotFound,
            "not-found",
            $"No set called {Quote(set)} was tested.{Suggest(set, Tested.Select(found => found.Set.Name))}"
        );

    public SetTests TestsOn(Run run) => new(run, Ranking, Tested.ConvertAll(set => set.Places));

    /// <summary>Refuses where few names match, and warns where another way of matching would find many more.</summary>
    public List<Warning> Check()
    {
        var found =
            $"{Counts.MatchedMembers:N0} of the sets' {Counts.Members:N0} names match {Counts.MatchedFeatures:N0} of the {Counts.Features:N0} scored features";
        var better = BetterWays();
        var advice = better is [var (remedy, matched), ..] ? $"{remedy.Description} That matches {matched:N0}." : null;
        if (matching.Share < FewMatches || (Tested.Count == 0 && advice is not null))
        {
            var example = Names.Except(members).FirstOrDefault(name => name != "") ?? "";
            advice ??=
                "Use sets of this species and this kind of name, or upload the dataset with a sheet of features that has such names, and give its column in 'by'.";
            throw RefusalException.Invalid(
                "few-matching-names",
                $"{found}, which is too few: the sets have names such as {Quote(members.Except(Names).FirstOrDefault() ?? members[0])}, and the features such as {Quote(example)}. {advice}",
                better.Select(way => way.Remedy)
            );
        }

        if (Tested.Count == 0)
        {
            throw RefusalException.Invalid(
                "no-sets",
                $"No set has from {request.MinSize} to {request.MaxSize} scored members, and fewer than all; {found}. Change 'minSize' or 'maxSize'."
            );
        }

        return advice is null ? [] : [new Warning("more-names-could-match", $"{found}. {advice}", Suggestion: better[0].Remedy.Options)];
    }

    private string[] NamesBy(string? by)
    {
        var place = by is null ? -1 : NameMatching.AnnotationPlace(screening, by);
        return [.. scored.Select(row => place < 0 ? row.Feature : row.Annotations[place])];
    }

    /// <summary>For the names and for each annotation, the fewest rules that give all that rules can.</summary>
    private List<(Remedy Remedy, int Matched)> BetterWays()
    {
        var ways = new List<(Remedy, int Matched)>();
        string?[] sources =
            scored.Count > MostToTry ? []
            : matching.Share < 0.5 ? [null, .. screening.AnnotationNames ?? []]
            : [request.By];
        foreach (var by in sources)
        {
            var names = NamesBy(by);
            int Matched(IEnumerable<NameRule> rules) => new NameMatching(names, members, [.. rules]).Counts.MatchedFeatures;
            List<NameRule> needed = [.. Enum.GetValues<NameRule>()];
            var most = Matched(needed);
            if (most < (1.05 * Counts.MatchedFeatures) + 3)
            {
                continue;
            }

            foreach (var rule in Enum.GetValues<NameRule>().Where(rule => Matched(needed.Except([rule])) >= 0.98 * most))
            {
                needed.Remove(rule);
            }

            var steps = needed.Select(NameMatching.Words).Prepend(by is null ? "Match by the features' names" : $"Match by {Quote(by)}");
            ways.Add((Remedy.Set($"{And([.. steps])}.", "by", by).And("match", needed.Select(rule => Json.Name(rule))), Matched(needed)));
        }

        return [.. ways.OrderByDescending(way => way.Matched).Take(3)];
    }
}
