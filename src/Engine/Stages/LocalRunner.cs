using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Stages;

/// <summary>Takes a run through the stages in this process's threads, wherever its features come from.</summary>
internal sealed class LocalRunner(Func<IFeatureSource> openSource, int threads, CancellationToken cancellation)
{
    // Cores differ in speed, and a thread that has one item would leave the others idle at the end.
    private const int ItemsAThread = 8;

    public CancellationToken Cancellation { get; } = cancellation;

    /// <summary>What further rounds of draws may take in all, on one core.</summary>
    public double MostExtraSeconds { get; init; } = double.PositiveInfinity;

    /// <summary>Is told the progress, from 0 to 1.</summary>
    public Action<double>? Report { get; init; }

    public Budget Budget => new(threads == 1 ? 1 : ItemsAThread * threads, MostExtraSeconds);

    public IFeatureSource OpenSource() => openSource();

    /// <summary>A ranking for each outcome.</summary>
    public Ranking[] Screen(Run run) => Screen(run, out _);

    /// <param name="measured">The run with what the passes have shown of its samples.</param>
    public Ranking[] Screen(Run run, out Run measured)
    {
        if (!run.IsScaledBySamples)
        {
            // A refusal must not depend on there being features.
            run.Fit(0, Cancellation);
        }

        (run, var parts) = Work(run);
        measured = run;
        return [.. run.Outcomes.Select((_, outcome) => Pipeline.Rank(run, parts, outcome))];
    }

    /// <summary>Works every round, and returns the run with what they found, and their tables.</summary>
    public (Run Run, HeldParts Parts) Work(Run run)
    {
        var parts = new HeldParts(NoParts.Instance);
        (run, var first) = Pipeline.Advance(run, parts, Budget, null);
        return (Finish(run, first, parts), parts);
    }

    /// <summary>Works a round and all that follow it, and returns the run with what they found.</summary>
    public Run Finish(Run run, StageRound? round, HeldParts parts)
    {
        var budget = Budget;
        var progress = 0.0;
        while (round is not null)
        {
            var gain = round.Share * (1 - progress);
            parts.Add(round.Items, Work(run, round.Items, progress, gain));
            progress += gain;
            budget = budget with { Seconds = budget.Seconds - (round.IsExtra ? round.Seconds : 0) };
            (run, round) = Pipeline.Advance(run, parts, budget, round.Items[0]);
        }

        return run;
    }

    private ScoreTable[][] Work(Run run, IReadOnlyList<WorkItem> items, double progress, double gain)
    {
        var done = 0;
        var outputs = new ScoreTable[items.Count][];
        try
        {
            // One at a time: by default a thread would take ever longer stretches of them.
            var places = Partitioner.Create(Enumerable.Range(0, items.Count), EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(places, new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = Cancellation }, k =>
            {
                using var source = openSource();
                outputs[k] = Pipeline.Work(run, items[k], source, Cancellation);
                Report?.Invoke(progress + (gain * Interlocked.Increment(ref done) / items.Count));
            });
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }

        return outputs;
    }
}
