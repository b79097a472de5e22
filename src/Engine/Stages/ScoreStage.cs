using RobustScreening.Engine.Data;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Stages;

/// <summary>Each feature's utility, effects and p-value, or its draws up to the first cap, against every outcome.</summary>
internal sealed class ScoreStage : Stage
{
    /// <summary>Features share their batches of permutations within a chunk, which should then be large.</summary>
    public const int CellsToDraw = 1 << 17;

    // Otherwise a chunk and its ranks should stay in a core's cache.
    private const int CellsToScore = 1 << 14;

    // Many variants, or sparse features, share each trip through a fit's rows.
    private const int FeaturesOnATrip = 128;
    private const int MostCellsOnATrip = 1 << 21;
    private const int SparseFeaturesToScore = 32;
    private const int MostCellsOfSparseFeatures = 1 << 19;
    private const int UsualAdaptiveDraws = 200;

    public override StageName Name => StageName.Score;

    public override IReadOnlyList<Column> OwnColumns => Columns.All;

    public override double Seconds(Run run) => Seconds(run, run.MostFeatures);

    public static double Seconds(Run run, int features)
    {
        var draws = Stopping.IsAdaptive(run.Options) ? UsualAdaptiveDraws : Stopping.FirstCapOf(run.Options);
        var each = run.Method.SecondsToScore(run) + (run.Outcomes.Count * draws * run.Method.SecondsToDraw(run));
        return Partition.SecondsToRead(run, features) + (features * each);
    }

    public override StageRound? Plan(Run run, IParts parts, Budget budget, WorkItem? last)
    {
        if (last is not null)
        {
            return null;
        }

        var item = new WorkItem(Name) { Cap = Stopping.FirstCapOf(run.Options) };
        var seconds = Seconds(run, run.MostFeatures);
        var items = run.Shortlist is { } shortlist
            ? Partition.Of(run, shortlist, seconds, budget).Select(scores => item with { Scores = scores })
            : Partition.Of(run, run.Features.Count, seconds, budget).Select(cut => item with { First = cut.First, Count = cut.Count });

        // Nobody knows yet whether more rounds of draws will follow.
        return new StageRound([.. items], seconds, Stopping.IsAdaptive(run.Options) ? 0.8 : 0.95);
    }

    public override ScoreTable[] Work(Run run, WorkItem item, IFeatureSource source, CancellationToken cancellation)
    {
        var indexes = item.Features(run);
        var fits = run.FitAll(cancellation);
        var tables = Array.ConvertAll(fits, _ => new ScoreTable(indexes));
        var chunk = run.CreateChunk(indexes.Length, item.Cap > 0 ? CellsToDraw : CellsFor(run, fits), FormFor(run, fits));
        var scorer = run.Method.CreateScorer(run);
        var effects = run.HasEffects ? new Effects(run.Cohort, fits.Length, run.SparseEffects) : null;
        void ScoreChunk()
        {
            for (var outcome = 0; outcome < fits.Length; outcome++)
            {
                cancellation.ThrowIfCancellationRequested();
                var rows = fits[outcome].Rows;
                var done = scorer.Score(fits[outcome], chunk, tables[outcome], cancellation);
                effects?.Add(rows, chunk, tables[outcome], done);
                CountUploaded(chunk, tables[outcome]);

                if (item.Cap > 0)
                {
                    scorer.Draw(fits[outcome], chunk, tables[outcome], item.Cap, cancellation);
                }
            }
        }

        var kept = chunk.ForEach(source, indexes, ScoreChunk, cancellation);
        return [.. tables.Zip(run.Outcomes, (table, outcome) => Trim(table, kept, outcome.OwnFeatures, run.HasEffects))];
    }

    /// <summary>
    /// How a feature comes must not depend on which outcomes stand beside each other, or a batch would not give its
    /// members' bits.
    /// </summary>
    private static ChunkForm FormFor(Run run, MethodFit[] fits)
    {
        var skipsZeros = fits.Any(fit => fit.Rows.IsGrouped || fit.FitsNonZeros);
        return (skipsZeros ? ChunkForm.SkipsZeros : 0)
            | (fits.Any(fit => fit.CountsCalls) ? ChunkForm.CountsCalls : 0)
            | (run.Outcomes.Any(outcome => outcome.IsTwoGroups) ? 0 : ChunkForm.WithoutPresence);
    }

    private static int CellsFor(Run run, MethodFit[] fits)
    {
        long samples = run.Cohort.Samples;
        var areSparse = run.Features.Density < 0.25 && fits.All(fit => fit.Rows.IsGrouped || fit.CountsCalls);
        if (fits.All(fit => fit.CountsCalls) && (run.Features.AreGenotypes || (areSparse && fits.Length > 1)))
        {
            return (int)Math.Min(FeaturesOnATrip * samples, MostCellsOnATrip);
        }

        return areSparse ? (int)Math.Min(SparseFeaturesToScore * samples, MostCellsOfSparseFeatures) : CellsToScore;
    }

    private static void CountUploaded(FeatureChunk chunk, ScoreTable table)
    {
        var observed = table.Of(Columns.Observed).AsSpan(chunk.FirstRow);
        var uploaded = table.Of(Columns.ObservedAsUploaded).AsSpan(chunk.FirstRow);
        for (var k = 0; k < chunk.Count; k++)
        {
            uploaded[k] = observed[k] - chunk.FilledGaps(k);
        }
    }

    private static ScoreTable Trim(ScoreTable table, int kept, IReadOnlySet<int> own, bool hasEffects)
    {
        if (kept == table.Count && !own.Any(index => table.Indexes.AsSpan().BinarySearch(index) >= 0) && hasEffects)
        {
            return table;
        }

        int[] rows = [.. Enumerable.Range(0, kept).Where(row => !own.Contains(table.Indexes[row]))];
        return table.Take(rows, table.Present.Where(column => hasEffects || column != Columns.Auc));
    }
}
