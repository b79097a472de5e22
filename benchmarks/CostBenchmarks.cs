using RobustScreening.Engine;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Methods.Ranks;
using RobustScreening.Engine.Methods.Rc;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using RobustScreening.Engine.Stages;
using static RobustScreening.Benchmarks.Report;

namespace RobustScreening.Benchmarks;

/// <summary>The estimates that size shards and limit work, against the time that the work takes on one thread.</summary>
internal static class CostBenchmarks
{
    private static readonly int[] Sizes = [100, 2_000, 32_000, 34_000, 100_000];

    public static Task RunAsync()
    {
        List<string[]> rows = [];
        foreach (var method in MethodCatalog.All)
        {
            rows.Add(Row(method.Name, method, InferenceMethod.None, cell => cell));
            rows.AddRange(
                method.Inferences[0] == InferenceMethod.Permutation
                    ? [Row($"{method.Name}, a draw", method, InferenceMethod.Permutation, cell => cell)]
                    : []
            );
        }

        foreach (var method in new Method[] { RcScorer.Rc, RankMethod.Trend })
        {
            rows.Add(Row($"{method.Name}, sparse", method, InferenceMethod.None, cell => cell > 2.2 ? Math.Round(cell, 3) : 0));
            rows.Add(Row($"{method.Name}, 2 bits", method, InferenceMethod.None, cell => Math.Clamp(Math.Floor(cell), -1, 1) + 1));
        }

        Print("Measured time over its estimate", ["work", .. Sizes.Select(n => $"n = {n:N0}")], rows);
        return Task.CompletedTask;
    }

    private static string[] Row(string name, Method method, InferenceMethod inference, Converter<double, double> value) =>
        [name, .. Sizes.Select(n => Times(Ratio(n, method, inference, value)))];

    private static double Ratio(int n, Method method, InferenceMethod inference, Converter<double, double> value)
    {
        var draws = inference == InferenceMethod.Permutation;
        var work = new Workload(n, draws ? 1 : Math.Max(8, 40_000 / n));
        var cells = Array.ConvertAll(work.Cells, value);
        var bytes = new byte[CellCodec.MostBytes(cells.Length)];
        var source = new OneBlock(new PackedBlock(bytes.AsMemory(0, PackedBlock.Encode(cells, n, bytes)), 0, n));
        var options = new ScreeningOptions
        {
            Method = method.Name,
            Exposures = method.NeedsExposures ? [new(work.Exposure)] : [],
            Inference = method.Inferences[0] == InferenceMethod.Analytic ? null : inference,
            Replicates = draws ? Math.Max(64, 200_000 / n) : null,
        };
        var response =
            method.Needs.Outcomes != new SampleNeeds().Outcomes ? Array.ConvertAll(work.Response, y => y > 0.5 ? 1.0 : 0) : work.Response;
        var run = MethodCatalog.Start(
            [new(response, options)],
            new(work.Features, n)
            {
                Density = cells.Average(cell => cell == 0 ? 0 : 1),
                AreGenotypes = bytes[0] == (byte)BlockForm.Genotypes,
            }
        );
        var order = new WorkItem(StageName.Score) { Count = work.Features, Cap = Stopping.FirstCapOf(run.Options) };
        run.Fit(0);
        return Workload.Seconds(() => Pipeline.Work(run, order, source, default), patience: 0.25) / ScoreStage.Seconds(run, work.Features);
    }

    private sealed class OneBlock(FeatureBlock block) : IFeatureSource
    {
        public FeatureBlock BlockOf(int index) => block;

        public string Describe(int index) => $"{index}";

        public void Dispose() { }
    }
}
