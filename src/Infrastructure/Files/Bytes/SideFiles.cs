using System.Text.RegularExpressions;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Bytes;

/// <summary>What pipelines leave beside their results, told by name.</summary>
internal static partial class SideFiles
{
    // Where a tool writes the same result twice, the first name is what labs analyse.
    private static readonly (Regex Kept, Regex Other)[] Doubles =
    [
        (new(@"(^|/)abundance\.tsv(\.gz)?$"), new(@"(^|/)abundance\.h5$")),
        (new(@"quant\.genes\.sf(\.gz)?$"), new(@"quant\.sf(\.gz)?$")),
        (new(@"\.genes\.results(\.gz)?$"), new(@"\.isoforms\.results(\.gz)?$")),
        (
            new("filtered_(feature|gene)_bc_matri"),
            new(@"raw_(feature|gene|probe)_bc_matri|molecule_info\.h5$|(^|/)analysis/|metrics_summary\.csv$")
        ),
        (new(@"filtered_feature_bc_matrix\.h5$"), new("filtered_feature_bc_matrix/")),
    ];

    public static List<Member> Without(List<Member> members, ReadContext context)
    {
        var isSide = members.Select(member => SideName().IsMatch(member.Name)).ToArray();
        foreach (var (kept, other) in Doubles.Where(pair => members.Exists(member => pair.Kept.IsMatch(member.Name))))
        {
            for (var place = 0; place < isSide.Length; place++)
            {
                isSide[place] |= other.IsMatch(members[place].Name);
            }
        }

        if (!isSide.Contains(false) || !isSide.Contains(true))
        {
            return members;
        }

        List<string> skipped = [.. members.Where((_, place) => isSide[place]).Select(member => member.Name)];
        context.Understand(
            $"Skipped as logs, reports or second copies: {Count(skipped.Count, "file")}, such as {string.Join(", ", skipped.DistinctBy(Path.GetExtension).Take(Few).Select(Quote))}."
        );
        skipped.ForEach(name => context.Skip($"the file {Quote(name)}"));
        return [.. members.Where((_, place) => !isSide[place])];
    }

    [GeneratedRegex(
        @"\.(log|err|json|ya?ml|html?|pdf|png|svg|jpe?g|md|md5|sh|bam|bai|cram|bw|tbi|csi|summary|cloupe|nosex|hh|parcel|fastq|fq)(\.gz)?$"
            + @"|(^|/|[._])(Log\.(final\.|progress\.|std\.)?out|SJ\.out\.tab)$|(^|/)(readme|manifest|md5sums?|checksums?|VERSION|[0-9a-f-]{36}/annotations)(\.txt)?$|(^|/)(slurm-[0-9_]+|nohup)\.out$|(^|/)Thumbs\.db$"
            + @"|(^|/)(aux_info|libParams|logs?|multiqc_data|provenance|\.snakemake|[^/]*\.stat|[^/]*_STAR(tmp|genome|pass1))/",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex SideName();
}
