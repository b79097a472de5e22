using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Tables;

namespace RobustScreening.Infrastructure.Files.Formats;

/// <summary>The formats that are plain tables with a header of their own: featureCounts, OTU tables and PLINK's .raw.</summary>
internal static class KnownHeaders
{
    public const string Plink = "plink-raw";

    /// <summary>PLINK's code for a missing phenotype.</summary>
    public const double PlinkMissing = -9;

    public static Table Recognise(Table table)
    {
        var (format, layout, nameColumn, annotations) = table.Header switch
        {
            ["Geneid", "Chr", "Start", "End", "Strand", "Length", ..] => (
                "featurecounts",
                Layout.SamplesInColumns,
                0,
                Enumerable.Range(1, 5)
            ),
            ["#OTU ID" or "#OTUID" or "OTU ID" or "#ASV ID" or "#Feature ID", ..] => ("otu-table", Layout.SamplesInColumns, 0, []),
            ["FID" or "#FID", "IID", "PAT", "MAT", "SEX", "PHENOTYPE", ..] => (Plink, Layout.SamplesInRows, 1, Enumerable.Range(0, 6)),
            _ => default,
        };
        if (format is not null)
        {
            (table.Format, table.FixedLayout, table.NameColumn) = (format, layout, nameColumn);
            table.Annotations.UnionWith(annotations);
        }

        return table;
    }

    public static Variable WithoutPlinkMissing(Variable variable) =>
        variable with
        {
            Numbers = variable.Numbers is null
                ? null
                : Array.ConvertAll(variable.Numbers, value => value == PlinkMissing ? double.NaN : value),
        };
}
