using System.Diagnostics;
using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using RobustScreening.Engine;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Stages;

namespace RobustScreening.Benchmarks;

/// <summary>Seeded raw doubles, and the engine's work on them through the stage that jobs use.</summary>
internal sealed record Workload
{
    public Workload(int samples, int features)
    {
        var random = new Random(1);
        Samples = samples;
        Features = features;
        Exposure = [.. Enumerable.Range(0, samples).Select(_ => random.NextDouble())];
        Response = [.. Exposure.Select(z => z + Normal.Sample(random, 0, 1))];
        Cells = [.. Enumerable.Range(0, samples * features).Select(i => Exposure[i % samples] + Normal.Sample(random, 0, 1))];
    }

    public int Samples { get; }

    public int Features { get; }

    public double[] Exposure { get; }

    public double[] Response { get; init; }

    public double[] Cells { get; init; }

    /// <summary>The median time of a second's repeats, in the later half, when the compiler has settled.</summary>
    public static double Seconds(Action action, double patience = 1.2)
    {
        var times = new List<double>();
        var total = Stopwatch.StartNew();
        while (total.Elapsed.TotalSeconds < patience)
        {
            var start = Stopwatch.GetTimestamp();
            action();
            times.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return times.Skip(times.Count / 2).Median();
    }

    public Action Scoring(ScreeningOptions options, VectorWidth? width = null)
    {
        double[][] features = [.. Cells.Chunk(Samples)];
        var run = new Run(OptionRules.Check(options), [new(Response, options)], new(Features, Samples), Findings.None)
        {
            Width = width ?? Lanes.Widest,
            HasEffects = false,
        };
        var source = new ArraySource(features);
        return () => Pipeline.Work(run, new WorkItem(StageName.Score) { Count = Features }, source, default);
    }

    public double MicrosecondsToScore(string method, VectorWidth? width = null) =>
        1e6
        * Seconds(Scoring(new() { Method = method, Exposures = MethodCatalog.Find(method)!.NeedsExposures ? [new(Exposure)] : [] }, width))
        / Features;

    /// <summary>For one feature alone, so that it shares neither its permutations nor their utilities with another.</summary>
    public double MicrosecondsToDraw(InferenceMethod inference)
    {
        const int Draws = 999;
        var source = new ArraySource([Cells[..Samples]]);
        var run = MethodCatalog.Start([new(Response, new() { Inference = inference, Replicates = Draws })], new(1, Samples));
        var scorer = run.Method.CreateScorer(run);
        var chunk = run.CreateChunk(1, 1);
        var scores = new ScoreTable([0]);
        scores.Set(Columns.Utility, 0, 0.01);
        void Draw()
        {
            scores.Of(Columns.Replicates)[0] = 0;
            scorer.Draw(run.Fit(0), chunk, scores, Draws, default);
        }

        return 1e6 * Seconds(() => chunk.ForEach(source, [0], Draw, default)) / Draws;
    }

    /// <summary>For the peers: the response, the exposure and then each feature.</summary>
    public void Save(string path) => File.WriteAllBytes(path, MemoryMarshal.AsBytes<double>([.. Response, .. Exposure, .. Cells]));
}
