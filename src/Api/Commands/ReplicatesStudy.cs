using System.Text;
using MathNet.Numerics.Distributions;

namespace RobustScreening.Api.Commands;

/// <summary>
/// Three treated cultures against three controls, as HTSeq would leave them, with one bad library and a few
/// wild counts. A gene's name says what it truly does, and so does a set's.
/// </summary>
internal static class ReplicatesStudy
{
    public const string BadSample = "treated_2";

    private const int Genes = 4_000;
    private const int Sets = 40;
    private const int SetSize = 50;
    private const double WildShare = 0.002;

    private static readonly string[] Samples = ["control_1", "control_2", "control_3", "treated_1", BadSample, "treated_3"];

    // The first sets, with the log₂ fold changes of their genes.
    private static readonly (string Set, string Gene, double Change)[] Moved =
    [
        ("STRESS_RESPONSE", "up", 2),
        ("CELL_CYCLE", "down", -2),
        ("LIPID_SYNTHESIS", "up", 1.2),
    ];

    /// <returns>Each file's path and text.</returns>
    public static Dictionary<string, string> Files()
    {
        var random = new Random(1);
        var counts = Array.ConvertAll(Samples, _ => new StringBuilder());
        var depths = Array.ConvertAll(Samples, _ => Normal.Sample(random, 0, 0.3));
        for (var gene = 0; gene < Genes; gene++)
        {
            var level = Normal.Sample(random, 7, 2);
            var spread = 0.15 * Math.Sqrt(8 / ChiSquared.Sample(random, 8));
            var change = Moved.ElementAtOrDefault(gene / SetSize).Change * (0.6 + (0.8 * random.NextDouble()));
            foreach (var (place, sample) in Samples.Index())
            {
                var noise = Normal.Sample(random, 0, sample == BadSample ? 0.9 : spread) + (random.NextDouble() < WildShare ? 5 : 0);
                var mean = Math.Pow(2, level + depths[place] + noise + (place >= 3 ? change : 0));
                counts[place].Append(null, $"{Name(gene)}\t{Poisson.Sample(random, mean)}\n");
            }
        }

        var files = Samples
            .Zip(counts)
            .ToDictionary(
                file => $"replicates/{file.First}.counts.txt",
                file => $"{file.Second}__no_feature\t{random.Next(50_000, 90_000)}\n__ambiguous\t{random.Next(9_000)}\n"
            );
        files["replicates/samples.csv"] = string.Concat(
            Samples.Select(sample => $"{sample},{sample.Split('_')[0]}\n").Prepend("sample,condition\n")
        );
        files["pathways.gmt"] = string.Concat(Enumerable.Range(0, Sets).Select(Line));
        return files;
    }

    private static string Name(int gene) => $"{Moved.ElementAtOrDefault(gene / SetSize).Gene ?? "null"}{gene + 1:0000}";

    private static string Line(int set) =>
        $"{Moved.ElementAtOrDefault(set).Set ?? $"UNMOVED_{set + 1:00}"}\tsimulated\t{string.Join('\t', Enumerable.Range(set * SetSize, SetSize).Select(Name))}\n";
}
