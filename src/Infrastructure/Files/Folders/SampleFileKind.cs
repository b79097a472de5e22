namespace RobustScreening.Infrastructure.Files.Folders;

/// <summary>What a program writes for one sample: a row for each feature, whose name comes first.</summary>
/// <param name="Signs">Its header starts with the first of these, and has them all.</param>
/// <param name="Layers">The columns of values, the counts first.</param>
internal sealed record SampleFileKind(string Name, string Format, string[] Signs, string[] Layers)
{
    public static string[] Strands { get; } = ["unstranded", "stranded_first", "stranded_second"];

    public static SampleFileKind Star { get; } = new("STAR", "star", [], Strands);

    /// <summary>HTSeq's files are these too, with its counters at their end.</summary>
    public static SampleFileKind Plain { get; } = new("a table of names and values", "per-sample", [], []);

    public static SampleFileKind FeatureCounts { get; } =
        new("featureCounts", "featurecounts", ["Geneid", "Chr", "Start", "End", "Strand", "Length"], [])
        {
            Annotations = ["Length", "gene_name", "gene_biotype", "gene_type"],
        };

    public static SampleFileKind MetaPhlAn { get; } =
        new(
            "MetaPhlAn",
            "metaphlan",
            ["#clade_name", "relative_abundance"],
            ["estimated_number_of_reads_from_the_clade", "relative_abundance", "coverage"]
        )
        {
            OmitsZeros = true,
        };

    public static IReadOnlyList<SampleFileKind> WithHeaders { get; } =
    [
        new("the GDC's STAR", "gdc-star", ["gene_id", .. Strands], [.. Strands, "tpm_unstranded", "fpkm_unstranded", "fpkm_uq_unstranded"])
        {
            Annotations = ["gene_name", "gene_type"],
        },
        new("the GDC's STAR", "gdc-star", ["#gene", .. Strands], Strands),
        FeatureCounts,
        new("Salmon", "salmon", ["Name", "EffectiveLength", "NumReads"], ["NumReads", "TPM"]) { MayBeTranscripts = true },
        new("kallisto", "kallisto", ["target_id", "eff_length", "est_counts"], ["est_counts", "tpm"]) { MayBeTranscripts = true },
        new("RSEM, by gene", "rsem", ["gene_id", "expected_count"], ["expected_count", "TPM", "FPKM"]),
        new("RSEM, by transcript", "rsem", ["transcript_id", "gene_id", "expected_count"], ["expected_count", "TPM", "FPKM", "IsoPct"])
        {
            Annotations = ["gene_id"],
            MayBeTranscripts = true,
        },
        new(
            "Bracken",
            "bracken",
            ["name", "taxonomy_lvl", "new_est_reads"],
            ["new_est_reads", "fraction_total_reads", "kraken_assigned_reads"]
        )
        {
            Annotations = ["taxonomy_id", "taxonomy_lvl"],
            OmitsZeros = true,
            SameInAll = "taxonomy_lvl",
        },
        MetaPhlAn,
    ];

    /// <summary>Columns that describe the features.</summary>
    public string[] Annotations { get; init; } = [];

    /// <summary>Whether a feature that a file lacks is 0 there.</summary>
    public bool OmitsZeros { get; init; }

    public bool MayBeTranscripts { get; init; }

    /// <summary>A column that must have one value in all the files.</summary>
    public string? SameInAll { get; init; }
}
