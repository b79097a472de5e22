using RobustScreening.Engine.Data;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Stages;

/// <summary>
/// The one list of steps that a screening goes through. The library runs it in threads, and the service as shards. Choosing
/// the samples comes before it, the design is fitted when the first block is scored, and <see cref="Rank"/> ends it.
/// </summary>
internal static class Pipeline
{
    private static readonly Stage[] Before = [new TotalsStage(), new MediansStage(), new VarianceStage(), new ComponentsStage()];
    private static readonly Stage[] After = [new ScoreStage(), new DrawStage(), new TopStage()];

    /// <summary>Of all the tables that any stage makes.</summary>
    public static IReadOnlyList<Column> AllColumns { get; } =
    [
        .. Before
            .Concat(MethodCatalog.All.SelectMany(method => method.Stages))
            .Concat(After)
            .SelectMany(stage => stage.OwnColumns)
            .Distinct(),
    ];

    /// <summary>The round after the one that held <paramref name="last"/>; null when only the ranking is left.</summary>
    public static (Run Run, StageRound? Round) Advance(Run run, IParts parts, Budget budget, WorkItem? last)
    {
        var stages = StagesOf(run);
        var current = last is null ? 0 : Array.FindIndex(stages, stage => stage.Handles(last.Stage));
        run = last is null ? run : run.With(stages[current].Merge(run, parts, last));
        foreach (var stage in stages[current..])
        {
            if (stage.Plan(run, parts, budget, last is not null && stage.Handles(last.Stage) ? last : null) is { Items.Count: > 0 } round)
            {
                return (run, round);
            }
        }

        return (run, null);
    }

    public static ScoreTable[] Work(Run run, WorkItem item, IFeatureSource source, CancellationToken cancellation) =>
        Array.Find(StagesOf(run), stage => stage.Handles(item.Stage))!.Work(run, item, source, cancellation);

    /// <summary>A rough time for a whole run on one core, but for its further rounds of draws.</summary>
    public static double Seconds(Run run) => run.SecondsToFit + StagesOf(run).Sum(stage => stage.Seconds(run));

    /// <summary>Why a run's filters left it nothing to rank.</summary>
    public static string NoFeatures(Run run) =>
        run.Options switch
        {
            { MinMean: { } mean, MinPresent: { } share } =>
                $"No feature has both a mean of {mean} and a share of {share} of the samples above 0. Lower 'minMean' or 'minPresent'.",
            { MinMean: { } mean } => $"No feature has a mean of at least {mean}. Lower 'minMean'; it applies to the values as uploaded.",
            _ => $"No feature is observed and above 0 in a share of {run.Options.MinPresent} of the samples. Lower 'minPresent'.",
        };

    public static Ranking Rank(Run run, IParts parts, int outcome) =>
        new(Scores(parts, outcome), run.Features.Count, run.MostFeatures, run.Options);

    /// <summary>The first scores, in the order of their indexes, overlaid with what later stages have made of some.</summary>
    public static IEnumerable<ScoreTable> Scores(IParts parts, int outcome)
    {
        var later = ScoreTable.Join([.. parts.Of(StageName.Draw, outcome), .. parts.Of(StageName.Top, outcome)]);
        var latestRows = new Dictionary<int, int>();
        for (var row = 0; row < later.Count; row++)
        {
            latestRows[later.Indexes[row]] = row;
        }

        return parts.Of(StageName.Score, outcome).Select(part => latestRows.Count == 0 ? part : Overlay(part, later, latestRows));
    }

    private static Stage[] StagesOf(Run run) => [.. Before, .. run.Method.Stages, .. After];

    private static ScoreTable Overlay(ScoreTable part, ScoreTable later, Dictionary<int, int> latestRows)
    {
        int[] rows = [.. Enumerable.Range(0, part.Count).Where(row => latestRows.ContainsKey(part.Indexes[row]))];
        later.CopyTo(Array.ConvertAll(rows, row => latestRows[part.Indexes[row]]), part, rows);
        return part;
    }
}
