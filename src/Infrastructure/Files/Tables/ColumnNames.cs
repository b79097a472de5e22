using System.Text.RegularExpressions;

namespace RobustScreening.Infrastructure.Files.Tables;

/// <summary>What a header cell says of its column, whatever its case and punctuation.</summary>
internal static partial class ColumnNames
{
    public static bool IsSampleId(string name) => SampleId().IsMatch(Bare(name));

    public static bool IsCell(string name) =>
        Bare(name) is "cell" or "cells" or "cellid" or "cellname" or "cellbarcode" or "spot" or "spotid";

    /// <summary>What differs between the lanes or the runs of one library.</summary>
    public static bool IsOfALane(string name) => Lane().IsMatch(Bare(name));

    public static bool IsFeatureName(string name) => FeatureName().IsMatch(Bare(name));

    public static bool IsAnnotation(string name) => Annotation().IsMatch(Bare(name)) || IsFeatureName(name);

    /// <summary>The counters of HTSeq, STAR, featureCounts and HUMAnN, for reads that went to no feature.</summary>
    public static bool IsCounter(string name) => name.Length <= 40 && Counter().IsMatch(name);

    /// <summary>A figure on the quality of the sample beside it.</summary>
    public static bool IsQuality(string name) => Quality().IsMatch(name);

    /// <summary>What a row of the samples' groups is called.</summary>
    public static bool IsGrouping(string name) =>
        Bare(name)
            is "label"
                or "labels"
                or "class"
                or "subclass"
                or "group"
                or "groups"
                or "condition"
                or "phenotype"
                or "treatment"
                or "diagnosis";

    /// <summary>Such as <c>eid</c>, <c>record_id</c> and <c>PTID</c>; not <c>lipid</c>.</summary>
    public static bool EndsAsId(string name) => name.Length <= 40 && IdEnding().IsMatch(name);

    public static bool IsDate(string name) => name.Length <= 60 && Date().IsMatch(name);

    /// <summary>What spreadsheets call a row or column that sums up the others.</summary>
    public static bool IsSummary(string name) =>
        name.ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM" or "MEAN" or "AVERAGE";

    /// <summary>R and pandas write their row names under no name, or under these.</summary>
    public static bool IsUnnamed(string name) => name is "" or "Unnamed: 0" or "...1" or "__index_level_0__";

    /// <summary>What programs and people call a column that only counts or orders the rows.</summary>
    public static bool IsRowCounter(string name) =>
        IsUnnamed(name) || (name.Length <= 40 && name.All(char.IsAscii) && RowCounter().IsMatch(Bare(name)));

    private static string Bare(string name) => name.Length > 40 ? "" : string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex(
        "^(i?id|ids|names?|rownames?|barcode|accession|geoaccession|"
            + "(sample|subject|patient|individual|specimen|participant|animal|mouse)s?(id|ids|name|names|no|nr|number|code|barcode)?)$"
    )]
    private static partial Regex SampleId();

    [GeneratedRegex(
        "^(idref|symbol|(ensembl|entrez|hgnc|ncbi)?(gene|probe|probeset|transcript|feature|protein|otu|asv|snp|marker|metabolite|taxon)s?"
            + "(id|ids|name|names|symbol)?)$"
    )]
    private static partial Regex FeatureName();

    [GeneratedRegex(
        "^(description|annotation|chr|chrom|chromosome|chromosomename|seqnames?|"
            + "(gene|tx|chrom)?(start|end|stop)(position|pos)?|strand|(gene|transcript|effective|exon|sequence)?length(bp)?|"
            + "width|mz(med|min|max)|rt(med|min|max)|npeaks|ncbitaxid|taxid|cytoband|pos|position|bp|cm|gc|gccontent|entrez|entrezid|(gene)?(bio)?type|taxonomy|(consensus)?lineage|mz|rt|retentiontime|mass|gweight)$"
    )]
    private static partial Regex Annotation();

    [GeneratedRegex(
        "^(|x1?|v1|c0|n|no|nr|num|number|idx|obs|line|level[0-9]|unnamed[0-9]+|column[0-9]|indexlevel[0-9]|row(id|names?|no|nr|num|number)?|.*(index|order))$"
    )]
    private static partial Regex RowCounter();

    [GeneratedRegex(
        "^((__)?(no_feature|too_low_aQual|not_aligned|alignment_not_unique)|(__)?ambiguous|N_(unmapped|multimapping|noFeature|ambiguous)|Unassigned_[A-Za-z_]+|(?-i:UNMAPPED|UNINTEGRATED|UNGROUPED))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Counter();

    [GeneratedRegex(
        @"(^|[ ._-])(detection([ ._]?p[ ._-]?val(ue)?)?|abs[ ._]call|p[ ._-]?val(ue)?)([ ._]+[0-9]+)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Quality();

    [GeneratedRegex("(^|[^A-Za-z])(?i:(e|p|r|s|pt|pat|subj|usubj|record|study|case|person|donor)?id|seqn|mrn)$|[a-z]I[Dd]$")]
    private static partial Regex IdEnding();

    [GeneratedRegex("(^|[^A-Za-z])(?i:date|dob|datum)([^a-z]|$)|[a-z]Date")]
    private static partial Regex Date();

    [GeneratedRegex(
        "^(lane|run|flowcell|(fastq|fq|read|r|bam|cram|file|unit)|index|i[57]index|experiment)(id|s|no|name|path|accession|ftp|md5|bytes)?[0-9]?$"
    )]
    private static partial Regex Lane();
}
