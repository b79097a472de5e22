using RobustScreening.Domain.Datasets;

namespace RobustScreening.Service.Tests.Files;

/// <summary>Files whose right reading hangs on a convention, and options that must mean the same in every format.</summary>
public class ConventionTests
{
    private const string VcfHead =
        "##fileformat=VCFv4.2\n##FORMAT=<ID=GT,>\n##FORMAT=<ID=DS,>\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ta\tb\tc\n";

    private static Read Vcf(string chromosome, string calls, UploadOptions? options = null, string info = ".") =>
        Read.Of($"{VcfHead}{chromosome}\t1\tv\tA\tG\t.\t.\t{info}\t{calls.Replace(' ', '\t')}\n", null, options);

    private static string Codes(Read read) => string.Join(' ', read.Warnings.Select(warning => warning.Code));

    [Theory]
    [InlineData("chrX", "GT 1 0/1 0", null, "2 1 0", "haploid-calls")]
    [InlineData("X", "GT:DS 1:0.9 0/1:1.1 1", "DS", "1.8 1.1 2", "haploid-calls")]
    [InlineData("X", "GT:DS 1:1.9 0/1:1.1 0:0.2", "DS", "1.9 1.1 0.2", "haploid-calls")]
    [InlineData("plasmid", "GT 1 0 1", null, "1 0 1", "")]
    [InlineData("1", "GT:DS 1/1 0/1:. ./.", "DS", "2 1 NA", "")]
    [InlineData("1", "GT:AD 0/0:0,0 0/1:3,4 0/0:10,0", null, "NA 1 0", "calls-without-reads")]
    [InlineData("1", "GT 0/0 0/1 ", null, "0 1 NA", "calls-cut")]
    [InlineData("1", "GT 0/0 0/1 1/", null, "0 1 NA", "calls-cut")]
    [InlineData("1", "GT 0/0 0/1 1", null, "0 1 NA", "calls-cut")]
    public void Calls_follow_plink_and_say_so(string chromosome, string calls, string? layer, string values, string codes)
    {
        var read = Vcf(chromosome, calls, new() { Layer = layer });
        Assert.Equal(($"a b c | v={values}", codes), (read.Summary, Codes(read)));
    }

    [Fact]
    public void The_other_convention_is_an_option_and_info_may_be_long()
    {
        Assert.Equal("a b c | v=1 1 0", Vcf("X", "GT 1 0/1 0", new() { Haploid = HaploidRule.Once }).Summary);
        Assert.Equal(
            "a b c | v=0 1 2",
            Vcf("1", "GT:DP 0/0:0 0/1:5 1/1:0", new() { NoReads = NoReadsRule.Keep }, new string('x', 300_000)).Summary
        );
    }

    [Fact]
    public void A_fams_header_shifts_nobody_and_a_lost_line_is_found()
    {
        byte[] bed = [0x6C, 0x1B, 1, 0b00_11_10_00, 0b00_00_11_11];
        Read With(string fam, string? sheet = null) =>
            Read.Of([("s.bed", bed), ("s.bim", "1 v 0 1 A G\n1 w 0 2 A G\n".Utf8()), ("s.fam", fam.Utf8())], sheet?.Utf8());
        const string People = "f a 0 0 1 -9\nf b 0 0 1 -9\nf c 0 0 1 -9\n";

        Assert.StartsWith("a b c | v=2 1 0, w=0 0 2", With($"FID IID PAT MAT SEX PHENO\n{People}").Summary);
        Read.AssertRefused(() => With(People[13..]), "damaged-file", "more people than the 2");
        Assert.Contains("fam-shorter-than-sheet", Codes(With(People, "IID,y\na,1\nb,2\nc,3\nd,4\n")));
    }

    [Fact]
    public void An_h5ads_variables_take_the_options_of_a_table()
    {
        var read = Read.Of(
            Fixtures.Written("codes-in-obs.h5ad.gz"),
            options: new()
            {
                MissingIn = ["age:-9"],
                IdColumn = "name",
                Missing = ["C"],
            }
        );

        Assert.Equal(
            "w x y z | g1=1 0 4 0, g2=0 3 0 6, g3=2 0 5 7 | group=a b NA b | age=30.5 NA 41 52 | ok=TRUE FALSE TRUE TRUE | name=w x y z | weight=61 NA 70.5 82",
            read.Summary
        );
        Assert.Equal(("A||", ""), (read.Annotations["symbol"], Codes(read)));
    }

    [Fact]
    public void An_option_that_meets_nothing_is_warned_of()
    {
        const string Table = "id,g,a,b\ns1,x,1,-9\ns2,y,2,3\n";
        UploadOptions[] unused =
        [
            new() { Missing = ["-99"] },
            new() { MissingIn = ["h:x"] },
            new() { Skip = ["s3"] },
            new() { Keep = ["Total"] },
            new() { JoinOn = "g" },
            new() { Haploid = HaploidRule.Once },
            new() { Unit = ["mg"] },
        ];

        Assert.All(unused, options => Assert.Equal("option-without-effect", Codes(Read.Of(Table, null, options))));
        Assert.Equal(
            "",
            Codes(
                Read.Of(
                    Table,
                    null,
                    new()
                    {
                        Missing = ["-9.0"],
                        MissingIn = ["g:x"],
                        Text = ["a"],
                    }
                )
            )
        );
    }

    [Fact]
    public void Valid_files_are_read_or_refused_for_the_true_cause()
    {
        Read.AssertRefused(() => Read.Of(Fixtures.Written("libver-v112.h5ad")), "unsupported-format", "libver", "not damaged");
        Assert.StartsWith("a c d | y=1 3 4", Read.Of(Fixtures.Written("pandas-filtered.parquet")).Summary);
        var duck = Read.Of(Fixtures.Written("duckdb-v2.parquet")).Summary;
        Assert.All(["d=1.5 3 4.5 6, e=2.5 5 7.5 10", "seen=2020-01-02T10:00:00 2020-01-03T10:00:00", "born=2021-03-02T00:00:00"], text =>
            Assert.Contains(text, duck)
        );
    }

    [Fact]
    public void An_error_in_a_10x_set_names_its_file_and_line()
    {
        var matrix = "%%MatrixMarket matrix coordinate integer general\n2 2 2\n1 1 5\n3 2 1\n";
        Read.AssertRefused(
            () => Read.Of([("matrix.mtx", matrix.Utf8()), ("genes.tsv", "a\nb\n".Utf8()), ("barcodes.tsv", "x\ny\n".Utf8())]),
            "damaged-file",
            "'matrix.mtx'",
            "line 4"
        );
    }

    [Theory]
    [InlineData(
        "R.Condition\tR.FileName\tPG.ProteinGroups\tEG.PrecursorId\tPG.Quantity\nx\ta\tP1\tp\t1\nx\ta\tP1\tq\t1\nx\ta\tP2\tr\t2\ny\tb\tP1\tp\t3\ny\tb\tP2\tr\tFiltered\n",
        "a b | P1=1 3, P2=2 NA | R.Condition=x y"
    )]
    [InlineData(
        "PG.Genes\tPG.ProteinGroups\t[1] a.d.PG.Qvalue\t[2] b.d.PG.Qvalue\t[1] a.d.PG.Quantity\t[2] b.d.PG.Quantity\nG\tP1\t0.1\t0.2\t1\t3\nH\tP2\t0.1\t0.2\t2\tFiltered\n",
        "a.d b.d | P1=1 3, P2=2 NA"
    )]
    [InlineData(
        "Checked\tAccession\tContaminant\tNumber of PSMs\tAbundance F1 Sample\tAbundance F2 Sample\nFALSE\tP1\tFALSE\t9\t1\t3\nFALSE\tP2\tTRUE\t8\t2\t4\n",
        "F1 Sample F2 Sample | P1=1 3"
    )]
    [InlineData("Protein Name,Peptide,Replicate Name,Total Area\nP,AK,a,1\nP,AK,b,3\nP,CR,a,2\nP,CR,b,#N/A\n", "a b | AK=1 3, CR=2 NA")]
    [InlineData(
        "Protein,Peptide,Precursor Mz,a Best Retention Time,a Total Area,b Best Retention Time,b Total Area\nP,AK,500.1,7.5,1,7.6,3\nP,CR,600.2,8.5,2,8.6,4\n",
        "a b | AK=1 3, CR=2 4"
    )]
    [InlineData(
        "Protein\tProtein ID\tEntry Name\ta MaxLFQ Intensity\ta Unique MaxLFQ Intensity\tb MaxLFQ Intensity\nP1\tx\ty\t1\t7\t3\n",
        "a b | P1=1 3"
    )]
    public void A_proteomics_report_gives_one_quantity_of_each_run(string report, string expected) =>
        Assert.Equal(expected, Read.Of(report).Summary);

    [Fact]
    public void Sheets_of_donors_lanes_and_sequencers_are_joined()
    {
        const string Table = "id,donor,a\ns1,d1,1\ns2,d2,2\ns3,d1,3\n";
        const string Treatments = "id,group,drug\ns1,x,p\ns1,x,q\ns2,y,p\ns3,x,p\n";
        const string Illumina =
            "[Header]\nFileFormatVersion,2\n\n[BCLConvert_Data]\nLane,Sample_ID,group\n1,s1,x\n2,s1,x\n1,s2,y\n1,s3,x\n\n[Cloud_Data]\nSample_ID,Project\ns1,p\n";
        const string Joined = "s1 s2 s3 | a=1 2 3 | group=x y x | donor=d1 d2 d1";

        Assert.Equal(Joined, Read.Of(Table, "who,group\nd2,y\nd1,x\n", new() { JoinOn = "donor" }).Summary);
        Read.AssertRefused(() => Read.Of(Table, "who,group\nd2,y\nd1,x\n"), "no-matching-ids", "joinOn");
        Read.AssertRefused(() => Read.Of(Table, Treatments), "repeated-id", "'drug'", "'repeats'");
        Assert.Equal(Joined, Read.Of(Table, Treatments, new() { Repeats = RepeatRule.Merge }).Summary);
        Assert.Equal(Joined, Read.Of(Table, Illumina).Summary);
    }
}
