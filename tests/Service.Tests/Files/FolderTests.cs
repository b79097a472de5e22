using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;

namespace RobustScreening.Service.Tests.Files;

/// <summary>A file for each sample, and the merging of features.</summary>
public class FolderTests
{
    private const string Expected = "a b | g1=5 7, g2=6 8";

    public static TheoryData<string, string, string> Producers =>
        new()
        {
            { "htseq", "{0}.counts", "g1\t{0}\ng2\t{1}\n__no_feature\t99\n__ambiguous\t3\n" },
            {
                "htseq",
                "{0}_htseq.txt",
                "g1\t{0}\ng2\t{1}\nno_feature\t99\nambiguous\t3\ntoo_low_aQual\t0\nnot_aligned\t0\nalignment_not_unique\t4\n"
            },
            {
                "salmon",
                "{0}/quant.sf",
                "Name\tLength\tEffectiveLength\tTPM\tNumReads\ng1\t900\t700.5\t1.5\t{0}\ng2\t800\t600\t2.5\t{1}\n"
            },
            {
                "kallisto",
                "{0}/abundance.tsv",
                "target_id\tlength\teff_length\test_counts\ttpm\ng1\t900\t700\t{0}\t1.5\ng2\t800\t600\t{1}\t2.5\n"
            },
            {
                "rsem",
                "{0}.genes.results",
                "gene_id\ttranscript_id(s)\tlength\teffective_length\texpected_count\tTPM\tFPKM\ng1\tt1,t2\t9\t7\t{0}\t1\t2\ng2\tt3\t9\t7\t{1}\t1\t2\n"
            },
            {
                "gdc-star",
                "{0}.rna_seq.tsv",
                "# gene-model: GENCODE v36\ngene_id\tgene_name\tgene_type\tunstranded\tstranded_first\tstranded_second\ttpm_unstranded\nN_unmapped\t\t\t9\t9\t9\t\ng1\tA\tcoding\t{0}\t1\t1\t0.5\ng2\tB\tcoding\t{1}\t1\t1\t0.5\n"
            },
            {
                "star",
                "{0}_ReadsPerGene.out.tab",
                "N_unmapped\t9\t9\t9\nN_multimapping\t9\t9\t9\nN_noFeature\t9\t90\t9\nN_ambiguous\t1\t1\t1\ng1\t20\t0\t{0}\ng2\t20\t1\t{1}\n"
            },
        };

    private static Read Of(params (string Name, string Text)[] files) => Of(null, files);

    private static Read Of(UploadOptions? options, params (string Name, string Text)[] files) =>
        Read.Of([.. files.Select(file => (file.Name, file.Text.Utf8()))], options: options);

    [Theory]
    [MemberData(nameof(Producers))]
    public void A_producers_files_give_its_counts(string format, string name, string text)
    {
        (string, byte[]) File(string sample, int count) =>
            (string.Format(null, name, sample), string.Format(null, text, count, count + 1).Utf8());

        var read = Read.Of(Read.Zip(File("a", 5), File("b", 7), ("run.log", "Started at noon.\n".Utf8())));

        Assert.Equal((format, Expected), (read.Reading.Format, read.Summary));
        Assert.Contains(read.Reading.Skipped, skipped => skipped.Contains("run.log"));
    }

    [Fact]
    public void A_strand_that_the_sums_do_not_show_must_be_chosen()
    {
        const string Counters = "N_unmapped\t9\t9\t9\nN_multimapping\t9\t9\t9\nN_noFeature\t9\t9\t9\nN_ambiguous\t1\t1\t1\n";
        (string, string)[] files = [("a.tab", $"{Counters}g1\t9\t5\t2\ng2\t9\t6\t3\n"), ("b.tab", $"{Counters}g1\t9\t7\t3\ng2\t9\t8\t3\n")];

        Read.AssertRefused(() => Of(files), "choose-layer", "a.tab", "stranded_first");
        Assert.Equal(Expected, Of(new UploadOptions { Layer = "stranded_first" }, files).Summary);
    }

    [Fact]
    public void A_feature_that_a_file_lacks_is_a_gap_unless_its_producer_omits_zeros()
    {
        const string Header = "name\ttaxonomy_id\ttaxonomy_lvl\tkraken_assigned_reads\tadded_reads\tnew_est_reads\tfraction_total_reads\n";
        var plain = Of(("a.txt", "g1\t5\ng2\t6\ng3\t1\n"), ("b.txt", "g2\t8\ng1\t7\n"));
        var bracken = Of(("a.txt", $"{Header}x\t1\tS\t4\t1\t5\t0.5\ny\t2\tS\t4\t2\t6\t0.5\n"), ("b.txt", $"{Header}y\t2\tS\t4\t4\t8\t1\n"));

        Assert.Equal($"{Expected}, g3=1 NA", plain.Summary);
        Assert.Contains(plain.Warnings, warning => warning.Code == "features-not-in-all-files");
        Assert.Equal("a b | x=5 0, y=6 8", bracken.Summary);
    }

    [Fact]
    public void Files_that_do_not_belong_together_are_refused_by_name()
    {
        const string Salmon = "Name\tLength\tEffectiveLength\tTPM\tNumReads\ng1\t9\t7\t1\t5\ng2\t9\t7\t1\t6\n";

        Read.AssertRefused(() => Of(("a.sf", Salmon), ("b.txt", "g1\t5\ng2\t6\n")), "mixed-producers", "a.sf", "b.txt");
        Read.AssertRefused(() => Of(("a.txt", "g1\t5\ng2\t6\n"), ("b.txt", "h1\t5\nh2\t6\n")), "few-shared-features", "g1", "h1");
        Assert.Contains(
            "a.txt",
            Assert.Throws<RefusalException>(() => Of(("a.txt", "g1\t5\ng2\t6\n"), ("a.txt", "g1\t7\ng2\t8\n"))).Message
        );
    }

    [Fact]
    public void A_sheet_among_the_files_is_taken_for_one()
    {
        var read = Of(
            ("a.counts", "g1\t5\ng2\t6\n"),
            ("design.csv", "sample,group\nb,treated\na,control\n"),
            ("b.counts", "g1\t7\ng2\t8\n")
        );

        Assert.Equal($"{Expected} | group=control treated", read.Summary);
    }

    [Fact]
    public void A_wide_table_with_long_names_is_told_from_its_sheet()
    {
        var names = Enumerable
            .Range(0, 676)
            .Select(j => $"s__Faecalibacterium_prausnitzii_{(char)('a' + (j / 26))}{(char)('a' + (j % 26))}");
        var table = Tables.Of(6, names.Select((name, j) => (name, (Func<int, object?>)(i => i + j))));

        var read = Read.Of([("sheet.csv", Tables.Of(6, ("age", i => 60 + i))), ("species.csv.gz", Read.Gzip(table))]);

        Assert.Equal((676, "age"), (read.Names.Length, Assert.Single(read.Variables).Name));
    }

    [Fact]
    public void Several_10x_sets_are_matched_by_their_features_ids()
    {
        static (string, byte[])[] Set(string name, string genes, string cells) =>
            [
                ($"{name}/matrix.mtx", $"%%MatrixMarket matrix coordinate integer general\n2 2 2\n{cells}".Utf8()),
                ($"{name}/genes.tsv", genes.Utf8()),
                ($"{name}/barcodes.tsv", "AA\nCC\n".Utf8()),
            ];

        var read = Read.Of(
            Read.Zip([.. Set("p", "E1\tg1\nE2\tg2\n", "1 1 3\n2 2 4\n"), .. Set("q", "E2\tg2\nE1\tg1\n", "1 1 5\n2 2 6\n")])
        );

        Assert.Equal("p_AA p_CC q_AA q_CC | g1=3 0 0 6, g2=0 4 5 0 | sample=p p q q", read.Summary);
    }

    [Fact]
    public void Taxa_of_one_name_under_different_parents_stay_apart()
    {
        const string Table =
            "#OTU ID\ta\tb\ttaxonomy\n1\t1\t2\tk__B; p__P; c__C; o__O; f__F; g__X\n2\t10\t20\tk__B; p__P; c__C; o__O; f__G; g__X\n3\t3\t4\tk__B; p__P; c__C; o__O; f__F; g__X\n";

        var read = Read.Of(Table, options: new() { CollapseBy = "genus" });

        Assert.Equal(
            [
                [4.0, 6],
                [10.0, 20],
            ],
            read.Features
        );
        Assert.Equal(2, read.Names.Distinct().Count());
    }
}
