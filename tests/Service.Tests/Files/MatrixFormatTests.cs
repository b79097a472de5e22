using System.Formats.Tar;
using RobustScreening.Infrastructure.Files;
using RobustScreening.Infrastructure.Files.Matrices;

namespace RobustScreening.Service.Tests.Files;

/// <summary>The files were written by anndata, h5py, plink2 and bcftools; see write.py beside them.</summary>
public class MatrixFormatTests
{
    public const string Counts = "c1 c2 c3 | A=1 0 5, B=0 0 0, C=2 3 0, D=0 4 6";
    public const string Mtx =
        "%%MatrixMarket matrix coordinate integer general\n% note\n4 3 7\n3 1 2\n1 1 1\n4 3 6\n3 2 1\n4 2 4\n1 3 5\n3 2 2\n";

    private const string Cells = "c1 c2 c3 | A=1 0 5, B=0 0 0, C=2 3 0, é=0 4 6 | type=T NA B | depth=10 NA 30 | kept=TRUE FALSE TRUE";

    public static (string, byte[])[] Trio =>
        [("barcodes.tsv", "c1\nc2\nc3\n".Utf8()), ("matrix.mtx", Mtx.Utf8()), ("genes.tsv", "E1\tA\nE2\tB\nE3\tC\nE4\tD\n".Utf8())];

    public static (string, byte[])[] Plink =>
        [.. new[] { "calls.fam", "calls.bed", "calls.bim" }.Select(name => (name, Fixtures.Written(name)))];

    [Theory]
    [InlineData(null)]
    [InlineData("by-gene")]
    [InlineData("dense")]
    [InlineData("wide-indices")]
    public void Every_way_to_store_an_h5ad_matrix_reads_the_same(string? layer)
    {
        var read = Read.Of(Fixtures.Written("layers.h5ad"), options: new() { Layer = layer });

        Assert.Equal(Cells, read.Summary);
        Assert.Equal("E1|E2|E3|E4", read.Annotations["id"]);
    }

    [Fact]
    public void A_scaled_matrix_warns_and_offers_raw_with_its_own_genes()
    {
        var scaled = Read.Of(Fixtures.Written("scaled.h5ad"));

        Assert.StartsWith("c1 c2 c3 | A=-0.5 -1.5 3.5, B=-1.5 -1.5 -1.5 |", scaled.Summary);
        Assert.Equal("""{"layer":"raw"}""", Assert.Single(Assert.Single(scaled.Warnings).Remedies!).Options.ToJsonString());
        Assert.Equal(Cells, Read.Of(Fixtures.Written("scaled.h5ad"), options: new() { Layer = "raw" }).Summary);
    }

    [Theory]
    [InlineData("external-link.h5ad", "external-reference")]
    [InlineData("soft-link.h5ad", "external-reference")]
    [InlineData("external-storage.h5ad", "external-reference")]
    [InlineData("virtual.h5ad", "external-reference")]
    [InlineData("shuffled-lzf.h5ad", "unsupported-format")]
    [InlineData("big-endian.h5ad", "unsupported-format")]
    [InlineData("huge.h5ad", "too-many-samples")]
    [InlineData("two-genomes.h5", "choose-layer")]
    [InlineData("calls.bed", "missing-file")]
    public void What_cannot_be_read_safely_is_refused(string file, string code) =>
        Read.AssertRefused(() => Read.Of(Fixtures.Written(file)), code);

    [Fact]
    public void A_genome_is_a_layer() =>
        Assert.Equal("c1 c2 c3 | C=2 3 0, D=0 4 6", Read.Of(Fixtures.Written("two-genomes.h5"), options: new() { Layer = "mm" }).Summary);

    [Fact]
    public void Biom_is_read_alone_or_in_a_qza()
    {
        var biom = Fixtures.Written("table.biom");
        var qza = Read.Of(
            Read.Zip(("u/VERSION", "QIIME 2\n".Utf8()), ("u/data/feature-table.biom", biom), ("u/metadata.yaml", "uuid: u\n".Utf8()))
        );

        Assert.Equal($"{Counts} | ph=6.5 7 NA", Read.Of(biom).Summary);
        Assert.Equal($"{Counts} | ph=6.5 7 NA", qza.Summary);
        Assert.Equal("k; p1|k; p2|k|j; p3", qza.Annotations["taxonomy"]);
    }

    [Fact]
    public void A_10x_trio_is_read_in_any_order_under_any_names_and_from_archives()
    {
        using var packed = new MemoryStream();
        using (var tar = new TarWriter(packed, leaveOpen: true))
        {
            Array.ForEach(Trio, file =>
                tar.WriteEntry(
                    new PaxTarEntry(TarEntryType.RegularFile, $"outs/{file.Item1}.gz")
                    {
                        DataStream = new MemoryStream(Read.Gzip(file.Item2)),
                    }
                )
            );
        }

        Assert.Equal(Counts, Read.Of(Trio).Summary);
        Assert.Equal(Counts, Read.Of([.. Trio.Reverse().Select(file => ("", file.Item2))]).Summary);
        Assert.Equal(Counts, Read.Of(Read.Zip(Trio)).Summary);
        Assert.Equal(Counts, Read.Of(Read.Gzip(packed.ToArray())).Summary);
    }

    [Fact]
    public void A_bed_counts_the_fifth_columns_allele()
    {
        var read = Read.Of(Plink);

        Assert.StartsWith("p1 p2 p3 p4 p5 | rs1=0 1 2 NA 1, 1:20:C:T=1 NA 0 2 0 |", read.Summary);
        Assert.EndsWith("SEX=NA NA NA NA NA | PHENOTYPE=NA NA NA NA NA", read.Summary);
        Assert.Equal("G|T", read.Annotations["counted"]);
        Assert.Equal(read.Summary, Read.Of([.. Plink.Select(file => ("", file.Item2))]).Summary);
    }

    [Theory]
    [InlineData(null, "rs1=0 1 2 NA 1, 1:20:C:T=1 NA 0 2 0, 1:30:G:A=1 0 1 0 0, 1:30:G:T=1 2 0 2 0")]
    [InlineData("DS", "rs1=0.1 1 1.9 NA 1, 1:20:C:T=0.9 1.5 0 2 0, 1:30:G:A=1 0 0.8 0 0, 1:30:G:T=1 2 0.1 2 0")]
    public void A_vcf_has_a_feature_for_each_alt_allele(string? layer, string expected) =>
        Assert.All(new[] { "calls.vcf", "calls.vcf.gz" }, file =>
        {
            var read = Read.Of(Fixtures.Written(file), options: new() { Layer = layer });
            Assert.Equal($"p1 p2 p3 p4 p5 | {expected}", read.Summary);
            Assert.Equal("PASS|low||", read.Annotations["filter"]);
        });

    [Fact]
    public void A_cut_file_is_refused()
    {
        static (string, byte[])[] Cut((string Name, byte[] Bytes)[] files, int which, int bytes) =>
            [.. files.Select((file, k) => k == which ? (file.Name, file.Bytes[..^bytes]) : file)];

        Read.AssertRefused(() => Read.Of(Fixtures.Written("layers.h5ad")[..^1]), "damaged-file");
        Read.AssertRefused(() => Read.Of(Fixtures.Written("calls.vcf")[..^8]), "damaged-file", "line 10");
        Read.AssertRefused(() => Read.Of(Cut(Trio, 1, 6)), "damaged-file", "7 values");
        Read.AssertRefused(() => Read.Of(Cut(Trio, 0, 3)), "damaged-file", "2 barcodes");
        Read.AssertRefused(() => Read.Of(Cut(Plink, 1, 1)), "damaged-file", ".bed");
    }

    [Fact]
    public void A_matrix_larger_than_its_pages_is_turned_whole()
    {
        var random = new Random(1);
        double[][] features =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(j =>
                    Enumerable.Range(0, 6_000).Select(_ => random.Next(j < 60 ? 2 : 20) == 0 ? random.Next(1, 900) / 4.0 : 0).ToArray()
                ),
        ];
        using var context = new ReadContext(new(), new(), default);
        var matrix = new SparseMatrix(6_000, 300, context);
        foreach (var sample in Enumerable.Range(0, 6_000).Reverse())
        {
            Enumerable.Range(0, 300).ToList().ForEach(j => matrix.Add(j, sample, features[j][sample]));
        }

        Assert.All(new SampleTable(6_000, null, [], matrix.Blocks()).ReadFeatures().ToList().Zip(features), pair =>
            Assert.True(pair.First.SequenceEqual(pair.Second))
        );
    }
}
