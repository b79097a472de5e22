using MathNet.Numerics.Statistics;
using RobustScreening.Domain;
using RobustScreening.Engine.Models;
using RobustScreening.Infrastructure.Files;
using static RobustScreening.Api.Commands.Studies.Simulate;

namespace RobustScreening.Api.Commands.Studies;

/// <summary>Section 5.2 of the paper: six real predictors hidden among 1,194 artificial ones, screened on 60 men and tested on the other 37.</summary>
internal static class ProstateStudy
{
    public const int Replications = 500;

    private const int Training = 60;

    private static readonly string[] Predictors = ["lcavol", "lweight", "lbph", "lcp", "gleason", "pgg45"];
    private static readonly string[] Methods = ["qpc", "cpc", "cqc", "nis", "rpc-l2", "rpc-l1"];
    private static readonly double[] NoiseLevels = [0.5, 1, 1.5, 2, 2.5];

    public static StudyTable Run(string path, Study study)
    {
        var columns = Read(path);
        var real = new ModelData([.. Predictors.Select(name => columns[name])], columns["lpsa"], columns["age"]);
        var rows = new List<string[]>();
        foreach (var noise in NoiseLevels)
        {
            var outcomes = study.Replicate(NoiseLevels.Length, random => Replicate(real, noise, random));
            rows.AddRange(
                Methods.Select(
                    (method, m) =>
                        (string[])
                            [
                                $"{noise}",
                                method,
                                .. Predictors.Select(
                                    (_, j) => $"{outcomes.Average(outcome => outcome[m].Selected.Contains(j) ? 1.0 : 0):0.00}"
                                ),
                                $"{outcomes.Average(outcome => outcome[m].Error.Error):0.00}",
                                $"{outcomes.Select(outcome => outcome[m].Error.Error).Median():0.00}",
                                $"{outcomes.Average(outcome => outcome[m].Error.BaselineError):0.00}",
                            ]
                )
            );
        }

        return new StudyTable(
            ["c0", "method", .. Predictors, "mean error", "median error", "of a constant"],
            rows,
            "The share of runs in which each real predictor was among the top 30, "
                + "and the squared prediction error of the varying-coefficient model, tuned by BIC."
        );
    }

    private static (int[] Selected, HeldOut Error)[] Replicate(ModelData real, double noise, Random random)
    {
        var n = real.Samples;
        var all = real with
        {
            Features =
            [
                .. real.Features,
                .. real.Features.SelectMany(x => Columns(20, n, i => (0.15 * x[i]) + (noise * random.Gauss()))),
                .. real.Features.SelectMany(x => Columns(179, n, _ => x[random.Next(n)])),
            ],
        };
        int[] order = [.. Enumerable.Range(0, n)];
        random.Shuffle(order);
        var train = all.Take(order[..Training]);
        var test = all.Take(order[Training..]);
        return Array.ConvertAll(Methods, method =>
        {
            int[] selected =
            [
                .. Study
                    .Screen(train.Features, train.Response, Study.AsInThePaper(method, train.Exposure) with { Top = 30 })
                    .Where(result => result.Selected)
                    .OrderBy(result => result.Rank)
                    .Select(result => result.Index),
            ];
            ModelData Narrow(ModelData data) => data with { Features = Array.ConvertAll(selected, j => data.Features[j]) };
            return (
                selected,
                HeldOut.Of(Narrow(train), Narrow(test), new ModelOptions(RefinementModel.VaryingCoefficient, RefinementTuning.Bic, 4, 1))
            );
        });
    }

    private static Dictionary<string, double[]> Read(string path)
    {
        using var file = new TempFile();
        file.Append(File.ReadAllBytes(path));
        using var context = new ReadContext(new(), new Limits(), CancellationToken.None);
        var table = Intake.Read(new UploadedFiles([new ReceivedFile(file, "")]), context).Table;
        var columns = table.FeatureNames.Zip(table.ReadFeatures()).DistinctBy(column => column.First).ToDictionary();
        return table.Samples == 97 && Predictors.Concat(["lpsa", "age"]).All(columns.ContainsKey)
            ? columns
            : throw RefusalException.Invalid(
                "invalid-request",
                $"{path} is not the prostate data of Stamey et al.: 97 men, with lpsa, age, {string.Join(", ", Predictors)}."
            );
    }
}
