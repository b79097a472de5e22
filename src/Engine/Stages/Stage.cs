using RobustScreening.Engine.Data;
using RobustScreening.Engine.Results;

namespace RobustScreening.Engine.Stages;

/// <summary>These numbers are stored with a job's shards.</summary>
internal enum StageName
{
    Variance = 0,
    Score = 1,
    Draw = 2,
    Totals = 3,
    Medians = 4,
    Top = 5,
    Probe = 6,
}

/// <summary>One piece of a stage's work: a range of features or samples, or some features with their scores so far.</summary>
internal sealed record Order(StageName Stage)
{
    public int First { get; init; }

    public int Count { get; init; }

    public ScoreTable? Scores { get; init; }

    /// <summary>The draws that a feature may have had when it is done.</summary>
    public int Cap { get; init; }

    /// <summary>For the stages that serve one outcome at a time.</summary>
    public int Outcome { get; init; }

    public int[] Features(Run run) => Scores is null ? run.Features.CandidatesIn(First, Count) : [.. Scores.Indexes];
}

/// <param name="Seconds">An estimate for all the orders together.</param>
/// <param name="Share">Of the progress that is still to be made, what these make.</param>
internal sealed record StageRound(IReadOnlyList<Order> Orders, double Seconds, double Share)
{
    /// <summary>Whether it comes on top of the estimate that was made at submission, and so uses up the budget.</summary>
    public bool IsExtra { get; init; }
}

/// <summary>How many work at once, and how long all further draws may still take on one core.</summary>
internal sealed record Budget(int Workers, double Seconds = double.PositiveInfinity);

/// <summary>What a run's orders have given so far.</summary>
internal interface IParts
{
    /// <summary>One table for each order of the stage that served the outcome, in the order of the orders.</summary>
    IEnumerable<ScoreTable> Of(StageName stage, int outcome);
}

/// <summary>What to do for a part of the data, and how to merge the parts. Any step may run twice, and then gives the same.</summary>
internal abstract class Stage
{
    public abstract StageName Name { get; }

    public virtual bool Handles(StageName orders) => orders == Name;

    /// <summary>The stage's first round, or its next after <paramref name="last"/>; null where the run needs none.</summary>
    public abstract StageRound? Plan(Run run, IParts parts, Budget budget, Order? last);

    /// <returns>A table for each outcome that the order serves; or one, where they all share it.</returns>
    public abstract ScoreTable[] Work(Run run, Order order, IFeatureSource source, CancellationToken cancellation);

    /// <summary>The run with what the parts have shown of its samples.</summary>
    public virtual Run Merge(Run run, IParts parts) => run;
}
