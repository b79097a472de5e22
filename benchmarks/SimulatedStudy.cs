using System.IO.Compression;

namespace RobustScreening.Benchmarks;

/// <summary>Seeded files of the kinds that the peers are made for.</summary>
internal static class SimulatedStudy
{
    public const int Responses = 100;

    public static IReadOnlyList<string> Covariates { get; } = [.. Enumerable.Range(1, 10).Select(k => $"PC{k}")];

    /// <summary>For the samples of a simulated table.</summary>
    public static void WriteSheet(string path, int samples)
    {
        var random = new Random(1);
        string Row(int i) =>
            $"s{i},{(random.Next(2) == 0 ? "case" : "control")},{random.Next(30, 80)},{random.Next(2)},{Gauss(random)},{-30 * Math.Log(random.NextDouble()):F2},{random.Next(2)},"
            + string.Join(',', Enumerable.Range(0, Responses).Select(_ => Gauss(random)));
        var header = $"id,group,age,sex,dose,months,died,{string.Join(',', Enumerable.Range(0, Responses).Select(k => $"r{k}"))}";
        File.WriteAllLines(path, Enumerable.Range(0, samples).Select(Row).Prepend(header));
    }

    /// <summary>A PLINK set without missing calls, at allele frequencies from 5% to 50%, and its phenotypes in <c>.txt</c>.</summary>
    /// <param name="people">A multiple of four.</param>
    public static (string Part, string Path)[] WriteGenotypes(string stem, int people, int variants)
    {
        var random = new Random(1);
        File.WriteAllLines($"{stem}.fam", Enumerable.Range(0, people).Select(i => $"p{i} p{i} 0 0 1 -9"));
        File.WriteAllLines($"{stem}.bim", Enumerable.Range(0, variants).Select(j => $"1\trs{j}\t0\t{j + 1}\tA\tG"));
        string Row(int i) => $"p{i} p{i} {1 + random.Next(2)} {Gauss(random)} {string.Join(' ', Covariates.Select(_ => Gauss(random)))}";
        File.WriteAllLines(
            $"{stem}.txt",
            Enumerable.Range(0, people).Select(Row).Prepend($"FID IID status trait {string.Join(' ', Covariates)}")
        );

        using var bed = File.Create($"{stem}.bed");
        bed.Write([0x6C, 0x1B, 0x01]);
        var choices = Enumerable
            .Range(1, 10)
            .Select(step => Enumerable.Range(0, 1 << 16).Select(_ => FourCalls(random, 0.05 * step)).ToArray())
            .ToArray();
        for (var variant = 0; variant < variants; variant++)
        {
            bed.Write(random.GetItems(choices[variant % choices.Length], people / 4));
        }

        return [("file", $"{stem}.bed"), ("file", $"{stem}.bim"), ("file", $"{stem}.fam"), ("samples", $"{stem}.txt")];
    }

    /// <summary>A zip of a file for each sample, as HTSeq writes them.</summary>
    public static string WriteCountFiles(string path, int samples, int genes)
    {
        var random = new Random(1);
        using var archive = ZipFile.Open(path, ZipArchiveMode.Create);
        for (var sample = 0; sample < samples; sample++)
        {
            using var file = new StreamWriter(archive.CreateEntry($"s{sample}.counts", CompressionLevel.Fastest).Open());
            for (var gene = 0; gene < genes; gene++)
            {
                file.Write($"ENSG{gene:D11}\t{random.Next(1 + (gene % 2_000))}\n");
            }
        }

        return path;
    }

    private static string Gauss(Random random) => $"{MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1):F4}";

    private static byte FourCalls(Random random, double frequency)
    {
        int[] codes = [0b11, 0b10, 0b00];
        int Call() => codes[Enumerable.Range(0, 2).Count(_ => random.NextDouble() < frequency)];
        return (byte)(Call() | (Call() << 2) | (Call() << 4) | (Call() << 6));
    }
}
