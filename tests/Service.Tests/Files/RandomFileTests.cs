using System.Globalization;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Engine.Data;

namespace RobustScreening.Service.Tests.Files;

public class RandomFileTests
{
    private const int Seeds = 2_000;

    private static readonly string[] OddNames =
    [
        "TP53",
        "a b",
        "é µ",
        "x,y",
        "x;y",
        "say \"hi\"",
        "5'UTR",
        "<b>",
        "=1+1",
        "a\tb",
        "two\nlines",
    ];

    [Fact]
    public void Random_tables_in_random_dialects_read_back_equal()
    {
        for (var seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);

            // A few are wider than the reader's buffer, so that rows and quotes fall across its refills.
            var (n, p) = (random.Next(3, 12), seed % 300 == 0 ? 40_000 : random.Next(2, 9));
            string[] ids = [.. Enumerable.Range(0, n).Select(i => $"s{i}")],
                names = [.. Enumerable.Range(0, p).Select(j => $"{Pick(random, OddNames)}{j}")];
            double[][] features = [.. names.Select((_, j) => ids.Select((_, i) => i + j == 0 ? 0.25 : RandomValue(random)).ToArray())];
            var isTurned = random.Next(2) == 0;
            var file = Write(random, isTurned ? ids : names, isTurned ? names : ids, (row, column) =>
                isTurned ? features[row][column] : features[column][row]
            );
            var sheet = isTurned ? $"id,y\n{string.Join('\n', ids.Select((id, i) => $"{id},{i}.5").Reverse())}".Utf8() : null;

            var fault = Record.Exception(() =>
            {
                var read = Read.Of(file, sheet);
                Assert.Equal(ids, read.Ids);
                Assert.Equal(names, read.Names);
                Assert.Equal(features, read.Features);
                Assert.Equal(isTurned ? ids.Select((_, i) => i + 0.5) : [], read.Variables.SelectMany(variable => variable.Numbers!));
            });
            Assert.True(
                fault is null,
                $"Seed {seed}: {fault?.Message} {Convert.ToBase64String(file.AsSpan(0, Math.Min(file.Length, 600)))}"
            );
        }
    }

    [Fact]
    public async Task Damaged_files_are_read_or_refused_and_nothing_else()
    {
        byte[][] files =
        [
            .. new[]
            {
                FormatTests.Gct,
                FormatTests.Gct13,
                FormatTests.Geo,
                FormatTests.Plink,
                "3 2 1\n# a b\n0 1 0\n",
                "#numeric\n#d\n1 2 3\n",
                "id,y\nA,1\nB,2\nC,3\n",
                ",A,B\ng,x,y\nh,1,2\n",
            }.Select(text => text.Utf8()),
            Fixtures.Table("european.csv")[..600],
            Fixtures.Table("unicode.txt")[..800],
            Read.Gzip(FormatTests.Gct.Utf8()),
            Read.Zip(("a", FormatTests.Geo.Utf8())),
            FormatTests.Workbook,
            await FormatTests.ParquetAsync(),
        ];
        var (read, refused) = (0, 0);
        await Task.Run(() =>
            {
                for (var seed = 0; seed < 8_000; seed++)
                {
                    var random = new Random(seed);
                    var options = new UploadOptions { Layout = random.Next(5) == 0 ? Layout.SamplesInColumns : null };
                    var (table, sheet) = (
                        Damage(random, Pick(random, files)),
                        random.Next(3) == 0 ? Damage(random, Pick(random, files)) : null
                    );
                    var fault = Record.Exception(() => Read.Of(table, sheet, options));
                    Assert.True(fault is null or RefusalException, $"Seed {seed}: {fault}");
                    _ = fault is null ? read++ : refused++;
                }
            })
            .WaitAsync(Eventually.Patience);

        Assert.True(read > 1000 && refused > 1000, $"{read} were read and {refused} refused, so the damage tests too little.");
    }

    [Fact]
    public async Task Damaged_matrices_and_producers_tables_are_read_or_refused_and_nothing_else()
    {
        string[] written =
        [
            "layers.h5ad",
            "scaled.h5ad",
            "two-genomes.h5",
            "table.biom",
            "calls.vcf",
            "calls.vcf.gz",
            "types.parquet",
            "range-index.parquet",
        ];
        (string Name, byte[] Bytes)[][] uploads =
        [
            MatrixFormatTests.Trio,
            MatrixFormatTests.Plink,
            [("", Read.Zip(MatrixFormatTests.Trio))],
            .. written.Select(name => new[] { (name, Fixtures.Written(name)) }),
            .. ((IEnumerable<string>)ProducerTests.Tables).Select(table => new[] { ("", table.Replace('|', '\t').Utf8()) }),
        ];
        string[] sheets =
        [
            "id,y\ns2,20\ns1,10\n",
            "id,s1,s2\ny,1,2\n",
            "f s1 1\nf s2 0\n",
            "#SampleID\ty\n#q2:types\tcategorical\nS1\t1\nc1\t2\n",
            "#a\tb\n#STRING\tNUMBER\nID\tY\ns1\t1\n",
        ];
        var outcomes = new List<bool>();

        await Task.Run(() =>
            {
                for (var seed = 0; seed < Seeds; seed++)
                {
                    var random = new Random(seed);
                    var files = Pick(random, uploads).ToArray();
                    var struck = random.Next(files.Length);
                    files[struck].Bytes = files[struck].Bytes is [0x89, ..]
                        ? Overwrite(random, files[struck].Bytes)
                        : Damage(random, files[struck].Bytes);
                    var sheet = random.Next(2) == 0 ? Damage(random, Pick(random, sheets).Utf8()) : null;
                    var options = new UploadOptions { MatchIds = random.Next(4) == 0 ? Pick(random, Enum.GetValues<IdMatch>()) : null };

                    var fault = Record.Exception(() => Read.Of(files, sheet, options, features: random.Next(9) == 0 ? sheet : null));
                    Assert.True(fault is null or RefusalException, $"Seed {seed}: {fault}");
                    outcomes.Add(fault is null);
                }
            })
            .WaitAsync(Eventually.Patience);

        Assert.InRange(outcomes.Count(isRead => isRead), Seeds / 8, 7 * Seeds / 8);
    }

    [Fact]
    public void A_block_gives_back_every_value_in_each_of_its_forms()
    {
        var (random, lengths) = (new Random(1), new HashSet<int>());
        for (var trial = 0; trial < 400; trial++)
        {
            double[] values =
            [
                .. Enumerable
                    .Range(0, 37)
                    .Select(_ =>
                        random.Next(9) == 0
                            ? double.NaN
                            : (trial % 4) switch
                            {
                                0 => random.Next(255 + (trial % 8)),
                                1 => Math.Round(100 * (random.NextDouble() - 0.5), trial % 11),
                                2 => Pick(random, [int.MinValue, int.MaxValue, 255.0, -1]),
                                _ => RandomValue(random),
                            }
                    ),
            ];
            var (block, decoded) = (new byte[CellCodec.MostBytes(37)], new double[34]);

            lengths.Add(CellCodec.Encode(values, block));
            CellCodec.Decode(block, 3, decoded);

            Assert.Equal(values[3..], decoded);
        }

        Assert.Equal([8 + 37, 8 + (2 * 37), 8 + (3 * 37), 8 + (4 * 37), 8 + (8 * 37)], lengths.Order());
    }

    private static T Pick<T>(Random random, T[] choices) => choices[random.Next(choices.Length)];

    private static double RandomValue(Random random) =>
        random.Next(12) switch
        {
            0 => double.NaN,
            1 => double.NegativeInfinity,
            2 or 3 => random.Next(-5, 2000),
            4 or 5 => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-300, 300)),
            6 or 7 => random.NextDouble(),
            _ => Math.Round(20 * (random.NextDouble() - 0.5), random.Next(6)),
        };

    private static byte[] Write(Random random, string[] header, string[] rowNames, Func<int, int, double> cell)
    {
        var (delimiter, lineEnd, quotesAll) = (
            Pick(random, [",", ";", "\t", " ", "  "]),
            Pick(random, ["\n", "\r\n", "\r"]),
            random.Next(4) == 0
        );
        var (mark, isSpaced) = (delimiter != "," && random.Next(2) == 0 ? "," : ".", delimiter[0] == ' ');
        var (gap, corner) = (
            Pick<string>(random, isSpaced ? ["NA", "."] : ["", "NA", "nan", "#N/A"]),
            Pick<string[]>(
                random,
                isSpaced
                    ?
                    [
                        ["id"],
                        [],
                    ]
                    :
                    [
                        ["id"],
                        [""],
                        ["Name"],
                    ]
            )
        );
        string Quote(string text) =>
            quotesAll || text.AsSpan().ContainsAny("\"\n") || text.Contains(delimiter[0]) || (isSpaced && text.Contains('\t'))
                ? $"\"{text.Replace("\"", "\"\"")}\""
                : text;
        string Spell(double value) =>
            double.IsNaN(value) ? gap
            : double.IsInfinity(value) ? "-Inf"
            : value.ToString(CultureInfo.InvariantCulture).Replace(".", mark);
        string[] lines =
        [
            .. Pick<string[]>(
                random,
                [
                    [],
                    [],
                    ["# made by a script, v2; do not edit"],
                    ["Results", ""],
                ]
            ),
            string.Join(delimiter, corner.Concat(header).Select(Quote)),
            .. rowNames.Select(
                (name, row) =>
                    string.Join(delimiter, header.Select((_, column) => Spell(cell(row, column))).Prepend(name).Select(Quote))
                    + (random.Next(9) == 0 ? lineEnd : "")
            ),
        ];
        var encoding = Pick(
            random,
            [
                new UTF8Encoding(false),
                Encoding.UTF8,
                Encoding.Unicode,
                Encoding.BigEndianUnicode,
                new UnicodeEncoding(false, false),
                Encoding.Latin1,
            ]
        );
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(string.Join(lineEnd, lines) + Pick(random, ["", lineEnd]))];
        return random.Next(6) switch
        {
            0 => Read.Gzip(bytes),
            1 => Read.Zip(("table", bytes)),
            _ => bytes,
        };
    }

    // An HDF5 file that changes its length is refused at once, which would test nothing else.
    private static byte[] Overwrite(Random random, byte[] file)
    {
        var bytes = file.ToArray();
        int[] used = [.. Enumerable.Range(1, bytes.Length - 1).Where(at => bytes[at] != 0 || bytes[at - 1] != 0)];
        Array.ForEach(random.GetItems(used, 3), at => bytes[at] = (byte)random.Next(256));
        return bytes;
    }

    private static byte[] Damage(Random random, byte[] file)
    {
        var bytes = file.ToList();
        for (var blows = random.Next(4); blows > 0 && bytes.Count > 0; blows--)
        {
            var at = random.Next(bytes.Count);
            var length = random.Next(Math.Min(40, bytes.Count - at));
            switch (random.Next(6))
            {
                case 0:
                    bytes[at] = (byte)random.Next(256);
                    break;
                case 1:
                    bytes.RemoveRange(at, length);
                    break;
                case 2:
                    bytes.InsertRange(at, bytes.GetRange(at, length));
                    break;
                case 3:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                default:
                    bytes.InsertRange(
                        at,
                        Pick(random, ["\"", "\n", "\t", ",", ";", " ", "#", "\0", "-", "99999999999", "1e999", "\n\n", ":"]).Utf8()
                    );
                    break;
            }
        }

        return [.. bytes];
    }
}
