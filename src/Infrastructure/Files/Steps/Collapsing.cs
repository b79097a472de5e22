using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Samples;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Steps;

/// <summary>
/// The option <c>collapseBy</c>: features that share an annotation become one, which is named by it.
/// </summary>
internal static class Collapsing
{
    private sealed record Group(string Name, int[] Members);

    public static SampleTable Apply(SampleTable table, ReadContext context)
    {
        if (context.Options.CollapseBy is not { } asked)
        {
            return context.Options.Collapse is null
                ? table
                : throw RefusalException.Invalid(
                    "invalid-option",
                    "The option 'collapse' needs 'collapseBy', the annotation by which to merge.",
                    Remedy.Set("Leave it out.", "collapse", (string?)null)
                );
        }

        var by = Find(table, asked);
        var isRank = Lineages.RankOf(by.Name) >= 0 && table.Annotations.Count(annotation => Lineages.RankOf(annotation.Name) >= 0) > 1;
        var groups = isRank ? ByRank(table, Lineages.RankOf(by.Name)) : ByText(table, by, context);
        if (groups.Count == 0)
        {
            throw RefusalException.Invalid(
                "no-features",
                $"No feature has a {Quote(by.Name)}, so 'collapseBy' leaves none. Check the sheet of features."
            );
        }

        var isMean = context.Options.Collapse == CollapseRule.Mean;
        context.Understand(
            $"{Count(groups.Sum(group => group.Members.Length), "feature")} were merged into {groups.Count:N0} by {Quote(by.Name)}, as their {(isMean ? "mean" : "sum")}."
        );
        var spool = new FeatureSpool(table, context);
        if (!isMean && spool.LooksLikeLogs && groups.Exists(group => group.Members.Length > 1))
        {
            context.Warn(
                "logs-summed",
                "The values look like logs, whose sum grows with the number of probes and means nothing. Set 'collapse' to 'mean'.",
                Remedy.Set("Take the mean.", "collapse", "mean")
            );
        }

        var shared = table.Annotations.Where(annotation =>
            (isRank || !ReferenceEquals(annotation, by))
            && groups.TrueForAll(group => group.Members.All(member => annotation.Texts[member] == annotation.Texts[group.Members[0]]))
        );
        return table with
        {
            FeatureNames = groups.ConvertAll(group => group.Name),
            Annotations =
            [
                .. shared.Select(annotation => annotation with { Texts = groups.ConvertAll(group => annotation.Texts[group.Members[0]]) }),
            ],
            Blocks = DenseBlocks.Of(table.Samples, groups.Count, (first, count, into) =>
            {
                for (var k = 0; k < count; k++)
                {
                    spool.Merge(groups[first + k].Members, isMean, into.Slice(k * table.Samples, table.Samples));
                }
            }),
        };
    }

    private static Annotation Find(SampleTable table, string name)
    {
        string[] names = [.. table.Annotations.Select(annotation => annotation.Name)];
        var known =
            names.Length == 0 ? "The features have none: send a sheet of them as the part 'features'." : $"They are {FirstFew(names, 20)}.";
        return table
            .Annotations.OrderBy(annotation => annotation.Name != name)
            .FirstOrDefault(annotation => annotation.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw RefusalException.Invalid(
                "unknown-column",
                $"The option 'collapseBy' names {Quote(name)}, which is no annotation of the features. {known}",
                Nearest(name, names) is { } nearest ? Remedy.Set($"Use {Quote(nearest)}.", "collapseBy", nearest) : null
            );
    }

    private static List<Group> ByText(SampleTable table, Annotation by, ReadContext context)
    {
        var features = Enumerable
            .Range(0, by.Texts.Count)
            .ToLookup(feature => by.Texts[feature] is not ("" or "NA" or "N/A" or "#N/A" or "NaN" or "-" or "---" or "." or "null"));
        if (features[false].Select(feature => table.FeatureNames[feature]).ToList() is [_, ..] lacking)
        {
            context.Warn(
                "features-left-out",
                $"{Count(lacking.Count, "feature")} of {by.Texts.Count:N0} have no {Quote(by.Name)}, and were left out: {FirstFew(lacking)}."
            );
        }

        return [.. features[true].GroupBy(feature => by.Texts[feature]).Select(members => new Group(members.Key, [.. members]))];
    }

    /// <summary>
    /// A taxon is its whole lineage down to the rank. One without a name there goes under its nearest named rank.
    /// </summary>
    private static List<Group> ByRank(SampleTable table, int rank)
    {
        var levels = table
            .Annotations.Where(annotation => Lineages.RankOf(annotation.Name) is >= 0 and var level && level <= rank)
            .OrderBy(annotation => Lineages.RankOf(annotation.Name))
            .ToList();
        var areNested = Lineages.AreNested(table);
        var taxa = Enumerable
            .Range(0, table.FeatureNames.Count)
            .Where(feature => !areNested || Lineages.Depth(table.FeatureNames[feature]) == rank)
            .GroupBy(feature => string.Join('\n', levels.Select(level => Lineages.Clean(level.Texts[feature]))))
            .Select(members => (Path: members.Key.Split('\n'), Members: members.ToArray()))
            .ToList();
        string Name(string[] path, int parents)
        {
            string[] named = [.. path.Where(part => part != "").DefaultIfEmpty("")];
            var own = path[^1] == "" ? $"unclassified {named[^1]}".TrimEnd() : named[^1];
            return parents == 0 || named.Length == 1 ? own : $"{own} ({string.Join("; ", named[..^1].TakeLast(parents))})";
        }

        // Namesakes get as many of their parents as it takes to tell them apart.
        var namesakes = taxa.ToLookup(taxon => Name(taxon.Path, 0), taxon => taxon.Path);
        int Parents(IEnumerable<string[]> paths) =>
            Enumerable
                .Range(0, levels.Count)
                .FirstOrDefault(parents => paths.DistinctBy(path => Name(path, parents)).Count() == paths.Count(), levels.Count);
        var needed = namesakes.ToDictionary(same => same.Key, Parents);
        return taxa.ConvertAll(taxon => new Group(Name(taxon.Path, needed[Name(taxon.Path, 0)]), taxon.Members));
    }
}
