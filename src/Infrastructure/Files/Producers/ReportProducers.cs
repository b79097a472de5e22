using RobustScreening.Domain.Datasets;

namespace RobustScreening.Infrastructure.Files.Producers;

/// <summary>Programs whose users choose a report's columns, and whether its runs are in rows or in columns.</summary>
internal static class ReportProducers
{
    private static readonly string[] SpectronautProteins = ["PG.ProteinGroups", "PG.ProteinAccessions", "PG.Genes"];
    private static readonly string[] SpectronautPeptides =
    [
        "EG.PrecursorId",
        "EG.ModifiedSequence",
        "PEP.GroupingKey",
        "PEP.StrippedSequence",
    ];
    private static readonly string[] SpectronautQuantities =
    [
        "PG.Quantity",
        "PG.MS2Quantity",
        "PG.MS1Quantity",
        "PG.IBAQ",
        "PG.Log2Quantity",
        "PEP.Quantity",
        "EG.TotalQuantity (Settings)",
        "FG.Quantity",
    ];

    private static readonly string[] SkylineProteins = ["Protein Name", "ProteinName", "Protein", "Protein Accession"];
    private static readonly string[] SkylinePeptides =
    [
        "Molecule Name",
        "Molecule",
        "Peptide Modified Sequence",
        "PeptideModifiedSequence",
        "Modified Sequence",
        "Peptide Sequence",
        "PeptideSequence",
        "Peptide",
    ];
    private static readonly string[] SkylineQuantities =
    [
        "Protein Abundance",
        "Normalized Area",
        "Total Area Fragment",
        "Total Area MS1",
        "Total Area",
        "Area",
    ];

    public static IReadOnlyList<Producer> All { get; } =
    [
        new("Spectronaut", Layout.SamplesInRows, [.. SpectronautQuantities.Select(quantity => new[] { "R.FileName", quantity })])
        {
            IsInAnyOrder = true,
            Long = new(["R.FileName"], [.. SpectronautProteins, .. SpectronautPeptides], SpectronautQuantities)
            {
                FeaturesOf = quantity => quantity.StartsWith("PG", StringComparison.Ordinal) ? [] : SpectronautPeptidesOf(quantity),
            },
            Missing = ["Filtered"],
        },
        new("Spectronaut", Layout.SamplesInColumns, Each([.. SpectronautProteins, .. SpectronautPeptides]))
        {
            IsInAnyOrder = true,
            Names = [.. SpectronautPeptides, .. SpectronautProteins],
            Quantities =
            [
                .. SpectronautQuantities.Select(name => new Quantity(name, $@"(\[[0-9]+\] |X\.[0-9]+\.\.)?(?<id>.+)\.{Loosely(name)}")),
            ],
            OtherFigures = new("", @"(\[[0-9]+\] |X\.[0-9]+\.\.)(?<id>.+)"),
            Missing = ["Filtered"],
        },
        new("Proteome Discoverer", Layout.SamplesInColumns, Each(["Accession", "Master Protein Accessions", "Annotated Sequence"]))
        {
            IsInAnyOrder = true,
            Names = ["Annotated Sequence", "Accession", "Master Protein Accessions"],
            Quantities =
            [
                new("Abundances (Normalized)", @"Abundances[ ._(]+Normalized[ ._):]+(?<id>F[0-9]+([ .:_].*)?)"),
                new("Abundance", "Abundance[ ._:]+(?<id>F[0-9]+([ .:_].*)?)"),
                new("Abundances (Scaled)", @"Abundances[ ._(]+Scaled[ ._):]+(?<id>F[0-9]+([ .:_].*)?)"),
            ],
            OtherFigures = new("", "(Abundances?|Found[ ._]in)[ ._:(](?<id>.+)"),
            Flags = ["Contaminant"],
        },
        new(
            "Skyline",
            Layout.SamplesInRows,
            [
                .. from run in new[] { "Replicate Name", "ReplicateName", "Replicate" }
                from quantity in SkylineQuantities
                where (run, quantity) != ("Replicate", "Area")
                select new[] { run, quantity },
            ]
        )
        {
            IsInAnyOrder = true,
            Long = new(["Replicate Name", "ReplicateName", "Replicate"], [.. SkylinePeptides, .. SkylineProteins], SkylineQuantities)
            {
                FeaturesOf = quantity => Producer.Same(quantity, "Protein Abundance") ? SkylineProteins : [],
            },
        },
        new("Skyline", Layout.SamplesInColumns, Each([.. SkylineProteins, .. SkylinePeptides]))
        {
            IsInAnyOrder = true,
            Names = [.. SkylinePeptides, .. SkylineProteins],
            Quantities = [.. SkylineQuantities.SkipLast(1).Select(name => new Quantity(name, $"(?<id>.+?)[ .](Sum[ .])?{Loosely(name)}"))],
        },
    ];

    private static string[] SpectronautPeptidesOf(string quantity) =>
        quantity.StartsWith("PEP", StringComparison.Ordinal) ? SpectronautPeptides[2..] : SpectronautPeptides;

    private static string[][] Each(string[] names) => Array.ConvertAll(names, name => new[] { name });

    /// <summary>A pattern for a name that R may have rewritten with dots.</summary>
    private static string Loosely(string name) => string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '.'));
}
