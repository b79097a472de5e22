using Parquet.Serialization;

namespace RobustScreening.Service.Tests.Files;

public class FormatTests
{
    public const string Gct = "#1.2\n2\t3\nName\tDescription\tA\tB\tC\ng1\t7\t1\t2\t3\ng2\t8\t4\t\t6\n";
    public const string Gct13 = "#1.3\n1\t2\t1\t2\nid\tentrez\tA\tB\ndose\tna\t0.5\t-666\ncell\tna\tx\ty\ng1\t7157\t1\t2\n";
    public const string Geo =
        "!Series_title\t\"T\"\n\n!Sample_geo_accession\t\"GSM1\"\t\"GSM2\"\n!Sample_characteristics_ch1\t\"age: 50\"\t\"time: 12:30\"\n"
        + "!Sample_characteristics_ch1\t\"time: 08:00\"\t\"\"\n!series_matrix_table_begin\n\"ID_REF\"\t\"GSM1\"\t\"GSM2\"\n1007\t1.5\tnull\n!series_matrix_table_end\n";
    public const string Plink = "FID IID PAT MAT SEX PHENOTYPE rs1_A\nf 1 0 0 1 -9 0\nf 2 0 0 2 1.5 NA\n";

    public static byte[] Workbook =>
        Read.Workbook(
            (
                "Data",
                [
                    ["Results of the study"],
                    [],
                    [null, "id", "a", "b"],
                    [null, 101, 1.234, "2,5"],
                    [null, "007", 3, null],
                ]
            ),
            (
                "Other",
                [
                    ["id", "c"],
                    ["s1", 9],
                ]
            )
        );

    [Theory]
    [InlineData(Gct, "3 2 1\n# tumour normal\n0 1 0\n", "gct", "A B C | g1=1 2 3, g2=4 NA 6 | class=tumour normal tumour")]
    [InlineData(Gct, "#numeric\n#dose\n1 2.5 3\n", "gct", "A B C | g1=1 2 3, g2=4 NA 6 | class=1 2.5 3")]
    [InlineData(Gct13, null, "gct", "A B | g1=1 2 | dose=0.5 NA | cell=x y")]
    [InlineData(Geo, null, "geo-series-matrix", "GSM1 GSM2 | 1007=1.5 NA | age=50 NA | time=08:00 12:30")]
    [InlineData(
        "# Program:featureCounts\nGeneid\tChr\tStart\tEnd\tStrand\tLength\ta.bam\tb.bam\ng1\t1;1\t5;9\t7;12\t+;+\t7\t3\t0\n",
        null,
        "featurecounts",
        "a.bam b.bam | g1=3 0"
    )]
    [InlineData(
        "# Constructed from biom file\n#OTU ID\tA\tB\ttaxonomy\n42\t0.0\t5.0\tk__Bacteria; p__X\n",
        null,
        "otu-table",
        "A B | 42=0 5"
    )]
    [InlineData(
        Plink,
        "FID IID height\nf 2 -9\nf 1 170\n",
        "plink-raw",
        "1 2 | rs1_A=0 NA | FID=f f | height=170 NA | IID=1 2 | PAT=0 0 | MAT=0 0 | SEX=1 2 | PHENOTYPE=NA 1.5"
    )]
    [InlineData(
        Plink,
        "f 2 180\nf 1 170\n",
        "plink-raw",
        "1 2 | rs1_A=0 NA | FID=f f | PHENO1=170 180 | IID=1 2 | PAT=0 0 | MAT=0 0 | SEX=1 2 | PHENOTYPE=NA 1.5"
    )]
    public void A_format_is_told_from_its_bytes(string table, string? sheet, string format, string expected)
    {
        var read = Read.Of(table, sheet);

        Assert.Equal((format, expected), (read.Reading.Format, read.Summary));
    }

    [Fact]
    public void A_file_that_disagrees_with_itself_is_refused()
    {
        Read.AssertRefused(() => Read.Of(Gct.Replace("2\t3\nName", "5\t3\nName")), "wrong-count", "5 rows");
        Read.AssertRefused(() => Read.Of(Gct.Replace("2\t3\nName", "2\t4\nName")), "wrong-count", "4 samples");
        Read.AssertRefused(() => Read.Of(Gct, "2 2 1\n# a b\na b\n"), "wrong-count", "2 samples");
        Read.AssertRefused(() => Read.Of(Gct, "3 2 1\n# a b\n1 0 0\n"), "ambiguous-classes", "names");
        Read.AssertRefused(() => Read.Of(Geo.Replace("!series_matrix_table_end\n", "")), "damaged-file", "cut off");
    }

    [Fact]
    public void A_workbook_gives_its_first_sheet_or_the_one_named()
    {
        Assert.Equal("101 007 | a=1.234 3, b=2.5 NA", Read.Of(Workbook).Summary);
        Assert.Equal("s1 | c=9", Read.Of(Read.Gzip(Workbook), options: new() { Sheet = "Other" }).Summary);
        Read.AssertRefused(() => Read.Of(Workbook, options: new() { Sheet = "data" }), "unknown-sheet", "'Data'");
        Read.AssertRefused(() => Read.Of(Workbook[..^30]), "damaged-file", "xlsx");
    }

    [Fact]
    public async Task Parquet_keeps_its_types_over_row_groups_and_takes_the_pandas_index_for_ids()
    {
        var bytes = await ParquetAsync();

        Assert.Equal("s1 s2 s3 | A=0.1 NA -Infinity, B=1 2 3 | C=TRUE FALSE TRUE", Read.Of(bytes).Summary);
        Assert.Equal("A B | s1=0.1 1, s2=NA 2, s3=-Infinity 3 | y=5 6", Read.Of(bytes, "id,y\nB,6\nA,5\n".Utf8()).Summary);
        Read.AssertRefused(() => Read.Of(bytes[..^9]), "damaged-file", "Parquet");
    }

    [Fact]
    public void An_archive_must_be_whole_and_hold_one_table()
    {
        var table = "id,a\ns1,1\ns2,2\n".Utf8();
        var zip = Read.Zip(("t.csv", table), ("__MACOSX/._t.csv", [0]));

        Assert.Equal("s1 s2 | a=1 2", Read.Of(zip).Summary);
        Assert.Equal("s1 s2 | a=1 2", Read.Of([.. Read.Gzip(table[..8]), .. Read.Gzip(table[8..])]).Summary);
        var wide = "id,a,b\ns1,1,3\ns2,2,4\n".Utf8();
        Read.AssertRefused(() => Read.Of(Read.Zip(("a.csv", wide), ("b.csv", wide))), "ambiguous-archive", "'b.csv'");
        Read.AssertRefused(
            () => Read.Of(Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(zip).Replace("s2,2", "s2,7"))),
            "damaged-file",
            "zip"
        );
        Assert.All(Enumerable.Range(2, Read.Gzip(table).Length - 2), length =>
            Read.AssertRefused(() => Read.Of(Read.Gzip(table)[..length]), "damaged-file", "gzip")
        );
    }

    [Theory]
    [InlineData("580A00000003", "RDS", "write.csv")]
    [InlineData("6C1B10", ".pgen", "--make-bed")]
    [InlineData("D0CF11E0A1B11AE1", "xls", "xlsx")]
    public void A_known_format_that_we_do_not_read_is_named_with_its_remedy(string start, string name, string remedy) =>
        Read.AssertRefused(() => Read.Of(Read.Gzip(Convert.FromHexString(start))), "unsupported-format", name, remedy);

    [Fact]
    public void Only_zeros_may_follow_the_last_whole_member_of_a_gzip()
    {
        var first = Read.Gzip("id,a\ns1,1\ns2,2\n".Utf8());
        var second = Read.Gzip("s3,3\ns4,4\n".Utf8());
        byte[][] tails =
        [
            .. Enumerable.Range(1, second.Length - 1).Select(length => second[..length]),
            [0x1E, .. second[1..]],
            [0x1F, 0x00, .. second[2..]],
            [0, 0, .. second[2..]],
            [.. new byte[100_000], .. second],
        ];

        Assert.All(tails, tail => Read.AssertRefused(() => Read.Of([.. first, .. tail]), "damaged-file", "gzip"));
        Assert.All(new[] { 0, 1, 512, 100_000 }, padding =>
            Assert.Equal("s1 s2 s3 s4 | a=1 2 3 4", Read.Of([.. first, .. second, .. Read.Gzip([]), .. new byte[padding]]).Summary)
        );
    }

    [Theory]
    [InlineData("<c r='XFD1048576' s='1'/>")]
    [InlineData("<c r='XFD1048576'><v>7</v></c>")]
    [InlineData("<c r='XFD1048576' t='str'><v>end</v></c>")]
    public void A_far_off_cell_does_not_make_a_workbook_large(string cell)
    {
        static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        var rows =
            $"<row>{Text("id")}{Text("a")}{Text("seen")}</row>"
            + $"<row>{Text("s1")}<c><v>1</v></c><c s='1'><v>45292</v></c></row><row>{Text("s2")}<c><v>2</v></c><c s='1'><v>45351</v></c></row>";

        var read = Read.Of(Read.WorkbookOfXml(("Cover", "<row><c s='1'/></row>"), ("Data", $"{rows}<row r='1048576'>{cell}</row>")));

        Assert.Equal("s1 s2 | a=1 2 | seen=2024-01-01 2024-02-29", read.Summary);
    }

    [Fact]
    public void Booleans_in_parquet_pages_of_version_two_are_refused_by_name() =>
        Read.AssertRefused(() => Read.Of(Fixtures.Written("booleans-v2.parquet")), "unsupported-format", "'flag'", "data_page_version");

    internal static async Task<byte[]> ParquetAsync()
    {
        using var stream = new MemoryStream();
        Line[] lines =
        [
            new()
            {
                A = 0.1,
                B = 1,
                C = true,
                Key = "s1",
            },
            new() { B = 2, Key = "s2" },
            new()
            {
                A = double.NegativeInfinity,
                B = 3,
                C = true,
                Key = "s3",
            },
        ];
        await ParquetSerializer.SerializeAsync(
            lines,
            stream,
            new() { RowGroupSize = 2 },
            new Dictionary<string, string> { ["pandas"] = """{"index_columns": ["Key"]}""" }
        );
        return stream.ToArray();
    }

    private sealed class Line
    {
        public double? A { get; set; }

        public int B { get; set; }

        public bool C { get; set; }

        public string? Key { get; set; }
    }
}
