using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Cells;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Matrices;

/// <summary>A feature for each ALT allele of a VCF: its copies in each call, or its dosage.</summary>
internal sealed class Vcf
{
    private const int FixedColumns = VcfCalls.FixedColumns;
    private const string Calls = "GT";
    private const string Dosages = "DS";

    private static readonly string[] Headings = ["chromosome", "position", "ref", "alt", "filter"];

    private readonly ReadContext context;
    private readonly string layer;
    private readonly int samples;
    private readonly SpooledTexts names;
    private readonly SpooledTexts[] annotations;
    private readonly BlockSpool blocks;
    private readonly VcfCalls calls;

    private Vcf(int samples, string layer, ReadContext context)
    {
        this.context = context;
        this.layer = layer;
        this.samples = samples;
        names = new SpooledTexts(context);
        annotations = Array.ConvertAll(Headings, _ => new SpooledTexts(context));
        blocks = new BlockSpool(samples, context);
        calls = new VcfCalls(samples, layer == Dosages, context);
    }

    public static Matrix Read(Member file, ReadContext context)
    {
        // An annotated INFO can be megabytes long, and is never kept.
        using var row = new DelimitedRows(file.Open(), '\t', context) { LongestCell = int.MaxValue };
        var declared = new List<string>();
        while (row.Read() && row[0].StartsWith("##"u8))
        {
            var line = row.Text(0);
            declared.AddRange(new[] { Calls, Dosages }.Where(key => line.StartsWith($"##FORMAT=<ID={key},", StringComparison.Ordinal)));
        }

        if (row.Text(0) != "#CHROM" || row.Count <= FixedColumns)
        {
            throw FileRefusals.NoTable("The VCF file has no line #CHROM that names samples.");
        }

        MatrixFormats.CheckShape(row.Count - FixedColumns, 1, context);
        var ids = row.Texts()[FixedColumns..];
        string[] layers = declared.Count == 0 ? [Calls] : [.. declared.Distinct().OrderDescending()];
        var vcf = new Vcf(ids.Length, Layers.Choose(layers, layers[0], context), context);
        while (row.Read())
        {
            vcf.Add(row);
        }

        return vcf.Finish(ids);
    }

    private void Add(DelimitedRows row)
    {
        if (row.Filled(most: 1) == 0)
        {
            return;
        }

        if (row.Count != FixedColumns + samples)
        {
            throw FileRefusals.Inconsistent(
                "VCF",
                $"line {row.Line} has {Count(row.Count, "cell")}, and the header {FixedColumns + samples:N0}"
            );
        }

        if (row.IsUnended)
        {
            context.Warn(
                "no-last-line-end",
                $"The VCF file ends within line {row.Line}, without a line end. If it is cut off, its last call may be wrong."
            );
        }
        string[] alleles = row.Text(4) == "." ? [] : row.Text(4).Split(',');

        foreach (var (place, allele) in alleles.Index())
        {
            MatrixFormats.CheckShape(samples, names.Count + 1, context);
            names.Add(row.Text(2) is not ("." or "") and var id ? id : $"{row.Text(0)}:{row.Text(1)}:{row.Text(3)}:{allele}");
            string[] texts = [row.Text(0), row.Text(1), row.Text(3), allele, row.Text(6) is not "." and var filter ? filter : ""];
            foreach (var (column, text) in annotations.Zip(texts))
            {
                column.Add(text);
            }

            calls.Read(row, place + 1, alleles.Length, blocks.NextFeature());
        }
    }

    private Matrix Finish(string[] ids)
    {
        MatrixFormats.CheckShape(samples, names.Count, context);
        context.Understand(
            $"A value is the {(layer == Calls ? "copies" : "dosage")} of one ALT allele. Filtered records were kept, with their filter as an annotation."
        );
        calls.Warn();

        var table = new SampleTable(samples, ids, names, blocks.Blocks())
        {
            Annotations = [.. Headings.Zip(annotations, (name, texts) => new Annotation(name, texts))],
        };
        return new Matrix("vcf", Layout.SamplesInColumns, table);
    }
}
