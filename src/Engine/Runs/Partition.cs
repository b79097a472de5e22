using RobustScreening.Engine.Data;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Results;

namespace RobustScreening.Engine.Runs;

/// <summary>Cuts a round into work items of like cost. The cuts change how long it takes, and never a result.</summary>
internal static class Partition
{
    // A shard costs some 10 ms in the queue, and is what a crash loses and what other jobs wait behind.
    private const double ShortestSeconds = 0.015;
    private const double UsualSeconds = 1;
    private const int MostItems = 10_000;

    // An item's scores are in memory at once, for all its outcomes.
    private const int MostFeatures = 100_000;
    private const int MostScores = 300_000;

    private const double SecondsToFetchAByte = 3e-9;
    private const double SecondsToDecodeACell = 1e-9;

    public static double SecondsToRead(Run run, int features)
    {
        var cells = run.Features.Samples * run.Method.ShareOfCellsRead(run.Features);
        var scaling = run.Options is { Normalize: null, Log2: not true } ? 1 : 8;
        return features * ((run.Features.BytesPerFeature * SecondsToFetchAByte) + (cells * scaling * SecondsToDecodeACell));
    }

    public static IEnumerable<(int First, int Count)> Of(Run run, int features, double seconds, Budget budget)
    {
        // Adaptive draws make features differ in cost, which smaller items even out.
        var leastPerWorker = Stopping.IsAdaptive(run.Options) ? 4 : 1;
        var perWorker = Math.Max(Math.Ceiling(seconds / UsualSeconds / budget.Workers), leastPerWorker);
        var byTime = Math.Min(perWorker * budget.Workers, seconds / ShortestSeconds);
        var byMemory = features * Math.Max(1.0 / MostFeatures, (double)run.Outcomes.Count / MostScores);
        var evenlyByMemory = byMemory <= 1 ? 1 : Math.Ceiling(byMemory / budget.Workers) * budget.Workers;
        return Sequence.Evenly(features, (int)Math.Clamp(Math.Max(byTime, evenlyByMemory), 1, MostItems));
    }

    public static IEnumerable<ScoreTable> Of(Run run, ScoreTable scores, double seconds, Budget budget) =>
        Of(run, scores.Count, seconds, budget).Select(part => scores.Take(Sequence.Range(part.First, part.Count)));
}
