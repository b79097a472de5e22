using RobustScreening.Engine.Data;
using RobustScreening.Engine.Results;

namespace RobustScreening.Engine.Runs;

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
    Prior = 7,
    Pool = 8,
    Components = 9,

    /// <summary>No stage: the one shard of a job whose worker takes it through all of them.</summary>
    Whole = 10,
}

/// <summary>One piece of a stage's work: a range of features or samples, or some features with their scores so far.</summary>
internal sealed record WorkItem(StageName Stage)
{
    public int First { get; init; }

    public int Count { get; init; }

    public ScoreTable? Scores { get; init; }

    /// <summary>The draws that a feature may have had when it is done; or the round of a stage that repeats.</summary>
    public int Cap { get; init; }

    /// <summary>For the stages that serve one outcome at a time.</summary>
    public int Outcome { get; init; }

    public int[] Features(Run run) => Scores is null ? run.Features.CandidatesIn(First, Count) : [.. Scores.Indexes];
}

/// <param name="Seconds">An estimate for all the items together.</param>
/// <param name="Share">Of the progress that is still to be made, what these make.</param>
internal sealed record StageRound(IReadOnlyList<WorkItem> Items, double Seconds, double Share)
{
    /// <summary>Whether it comes on top of the estimate that was made at submission, and so uses up the budget.</summary>
    public bool IsExtra { get; init; }
}

/// <summary>How many work at once, and how long all further draws may still take on one core.</summary>
internal sealed record Budget(int Workers, double Seconds = double.PositiveInfinity);

/// <summary>What a run's items have given so far.</summary>
internal interface IParts
{
    /// <summary>One table for each order of the stage that served the outcome, in the order of the items.</summary>
    IEnumerable<ScoreTable> Of(StageName stage, int outcome);

    /// <summary>The table at a place among those of each item of the last round.</summary>
    IEnumerable<ScoreTable> Latest(int place = 0);
}

/// <summary>A stage that has not run yet has nothing to go by.</summary>
internal sealed class NoParts : IParts
{
    public static NoParts Instance { get; } = new();

    public IEnumerable<ScoreTable> Latest(int place = 0) => [];

    public IEnumerable<ScoreTable> Of(StageName stage, int outcome) => [];
}

/// <summary>What to do for a part of the data, and how to merge the parts. Any step may run twice, and then gives the same.</summary>
internal abstract class Stage
{
    public const int MostShared = 2;

    public abstract StageName Name { get; }

    /// <summary>Those of its tables and findings that no earlier stage has, so that stored ones can be read back.</summary>
    public virtual IReadOnlyList<Column> OwnColumns => [];

    /// <summary>A rough time for all its rounds on one core, as far as that is known before any has run.</summary>
    public virtual double Seconds(Run run) => 0;

    public virtual bool Handles(StageName items) => items == Name;

    /// <summary>The stage's first round, or its next after <paramref name="last"/>; null where the run needs no more.</summary>
    public abstract StageRound? Plan(Run run, IParts parts, Budget budget, WorkItem? last);

    /// <returns>A table for each outcome that the item serves; or at most <see cref="MostShared"/>, where they all share them.</returns>
    public abstract ScoreTable[] Work(Run run, WorkItem item, IFeatureSource source, CancellationToken cancellation);

    /// <summary>The run's findings, with what the round that has just ended adds to them.</summary>
    public virtual Findings Merge(Run run, IParts parts, WorkItem last) => run.Findings;
}
