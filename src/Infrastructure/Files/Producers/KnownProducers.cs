using RobustScreening.Domain.Datasets;

namespace RobustScreening.Infrastructure.Files.Producers;

/// <summary>docs/files.md has a row for each.</summary>
internal static class KnownProducers
{
    private const Layout InColumns = Layout.SamplesInColumns;
    private const Layout InRows = Layout.SamplesInRows;

    public static IReadOnlyList<Producer> All { get; } =
    [
        new("featureCounts", InColumns, ["Geneid", "Chr", "Start", "End", "Strand", "Length"])
        {
            Format = "featurecounts",
            Names = ["Geneid"],
            LastOthers = ["Length"],
        },
        new("QIIME", InColumns, ["#OTU ID"], ["#OTUID"], ["OTU ID"], ["#ASV ID"], ["#Feature ID"]) { Format = "otu-table" },
        new("PLINK", InRows, [.. PlinkCodes.FamilyColumns], ["#FID", .. PlinkCodes.FamilyColumns.Skip(1)])
        {
            Format = "plink-raw",
            Names = ["IID"],
            LastOthers = ["PHENOTYPE"],
            IsPlink = true,
        },
        new("PLINK", InColumns, ["CHR", "SNP", "(C)M", "POS", "COUNTED", "ALT"])
        {
            Names = ["SNP"],
            LastOthers = ["ALT"],
            Undecorate = WithoutFamily,
            IsPlink = true,
        },
        new("a QTL mapper", InColumns, ["#chr", "start", "end"], ["#chrom", "start", "end"], ["#chrom", "chromStart", "chromEnd"])
        {
            Names = ["gene_id", "phenotype_id", "pid", "ID", "gene", "name"],
            Others = ["gid", "strand"],
            LastOthers = ["end", "chromEnd"],
        },
        new("cBioPortal", InColumns, ["Hugo_Symbol"], ["Entrez_Gene_Id"], ["Composite.Element.REF"])
        {
            Names = ["Hugo_Symbol", "Composite.Element.REF", "Entrez_Gene_Id"],
            Others = ["Cytoband", "Locus ID", "Gene ID"],
        },
        new("MaxQuant", InColumns, ["Protein IDs"], ["Majority protein IDs"], ["Sequence", "Leading razor protein"])
        {
            Quantities =
            [
                new("LFQ intensity", "LFQ[ .]intensity[ .](?<id>.+)"),
                new("Reporter intensity corrected", "Reporter[ .]intensity[ .]corrected[ .](?<id>.+)"),
                new("Ratio H/L normalized", "Ratio[ .]H[/.]L[ .]normalized[ .](?<id>.+)"),
                new("Intensity", "Intensity[ .](?<id>.+)"),
                new("iBAQ", "iBAQ[ .](?<id>.+)"),
            ],
            Others = ["iBAQ peptides"],
            Flags = ["Reverse", "Potential contaminant", "Contaminant", "Only identified by site"],
            DecoyPrefixes = ["REV__", "CON__"],
            Missing = ["0"],
        },
        new("FragPipe", InColumns, ["Protein", "Protein ID", "Entry Name"])
        {
            Quantities =
            [
                new("MaxLFQ Intensity", "(?<id>[^ ]+) MaxLFQ Intensity"),
                new("Intensity", "(?<id>[^ ]+) Intensity"),
                new("MaxLFQ Total Intensity", "(?<id>[^ ]+) MaxLFQ Total Intensity"),
                new("Razor Intensity", "(?<id>[^ ]+) Razor Intensity"),
            ],
            DecoyPrefixes = ["rev_", "contam_"],
            Missing = ["0"],
        },
        new("DIA-NN", InRows, ["File.Name", "Run", "Protein.Group"], ["Run.Index", "Run", "Protein.Group"], ["Run", "Protein.Group"])
        {
            Long = new(["Run"], ["Protein.Group"], ["PG.MaxLFQ", "PG.Normalised", "PG.Quantity"]),
            Missing = ["0"],
        },
        new("DIA-NN", InColumns, ["Protein.Group"], ["Genes", "N.Sequences"])
        {
            Names = ["Precursor.Id", "Protein.Group", "Genes"],
            LastOthers =
            [
                "Protein.Ids",
                "Protein.Names",
                "Genes",
                "First.Protein.Description",
                "N.Sequences",
                "N.Proteotypic.Sequences",
                "Precursor.Id",
            ],
        },
        .. ReportProducers.All,
        new("Olink", InRows, ["SampleID", "OlinkID", "Assay"], ["Sample ID", "OlinkID", "Assay"])
        {
            Long = new(["SampleID", "Sample ID"], ["Assay"], ["NPX", "Quantified_value", "PCNormalizedNPX", "ExtNPX"]),
            Missing = ["No Data"],
        },
        new("Olink", InRows, ["Assay"])
        {
            FeatureRow = "OlinkID",
            LabelRows =
            [
                "OlinkID",
                "Uniprot ID",
                "Unit",
                "LOD",
                "Max LOD",
                "Plate LOD",
                "LLOQ",
                "ULOQ",
                "Lowest quantifiable level",
                "Missing Data freq.",
                "Normalization",
                "Assay warning",
            ],
            Missing = ["No Data"],
        },
        new("MZmine", InColumns, ["row ID", "row m/z"], ["row ID", "row retention time"])
        {
            Quantities = [new("Peak area", "(?<id>.+?)( filtered)? Peak area"), new("Peak height", "(?<id>.+?)( filtered)? Peak height")],
        },
        new("MZmine", InColumns, ["id", "mz", "rt", "mz_range:min"])
        {
            Quantities = [new("area", "datafile:(?<id>.+):area"), new("height", "datafile:(?<id>.+):height")],
        },
        new("MS-DIAL", InColumns, ["Alignment ID"])
        {
            LastOthers =
            [
                "Average Rt(min)",
                "Average Mz",
                "Metabolite name",
                "Adduct type",
                "Fill %",
                "S/N average",
                "Spectrum reference file name",
                "MS/MS spectrum",
                "EI spectrum",
            ],
        },
        new("Illumina's GenomeStudio", InColumns, ["TargetID"], ["ProbeID"], ["PROBE_ID"], ["Index", "TargetID"], ["ID_REF"])
        {
            Names = ["PROBE_ID", "ProbeID", "TargetID", "ID_REF"],
            Quantities =
            [
                new("AVG_Beta", @"(?<id>.+)[.:_ ]AVG_Beta|AVG_Beta[-.](?<id>.+)"),
                new("AVG_Signal", @"(?<id>.+)[.:_ ]AVG_Signal|AVG_Signal[-.](?<id>.+)"),
            ],
        },
        new("mothur", InRows, ["label", "Group", "numOtus"], ["label", "Group", "numASVs"])
        {
            Names = ["Group"],
            LastOthers = ["numOtus", "numASVs"],
            LayerColumn = "label",
        },
    ];

    // A .traw's samples are FID_IID, and either may hold underscores where the two are the same.
    private static string WithoutFamily(string id)
    {
        var half = id.Length / 2;
        return id.Length > 2 && id[half] == '_' && id[..half] == id[(half + 1)..]
            ? id[..half]
            : id[(id.IndexOf('_', StringComparison.Ordinal) + 1)..];
    }
}
