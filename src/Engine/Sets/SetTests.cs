using RobustScreening.Engine.Data;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Methods.Ranks;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using RobustScreening.Engine.Stages;

namespace RobustScreening.Engine.Sets;

/// <summary>
/// A set must stand out among the features, and its score must differ among the samples. The first alone takes
/// genes to be independent, and finds pathways in anything.
/// </summary>
/// <param name="sets">Each set's members, as places in the ranking.</param>
internal sealed class SetTests(Run run, SignedRanking ranking, IReadOnlyList<int[]> sets)
{
    public const int UsualLeast = 10;
    public const int UsualMost = 500;

    private const int MostLeading = 20;

    // The scores of a part's sets are in memory at once.
    private const int MostCells = 1 << 24;

    public static bool IsTested(int members, int least, int most, int features) =>
        members >= least && members <= most && members < features;

    /// <summary>Refuses a screening that gives sets nothing to go by.</summary>
    public static void Check(Run run)
    {
        if (run.Options.Inference == InferenceMethod.None)
        {
            throw new ScreeningException("Sets need a screening with p-values. Screen again without 'inference.method' of 'none'.");
        }

        if (run.Outcomes[0].IsUnordered || run.Fit(0).Model?.Tested > 1)
        {
            throw new ScreeningException(
                "Sets need a direction, and a test of several classes or labels at once has none. Compare two of them, or each pair with 'eachPairOf'."
            );
        }

        AmongSamples(run, [1]).Fit(0);
    }

    /// <summary>Stretches of the sets, each of which takes one pass over the data.</summary>
    public IEnumerable<(int First, int Count)> Parts()
    {
        var parts = (int)Math.Ceiling((double)sets.Count * run.Cohort.Samples / MostCells);
        return parts == 1 || run.Fit(0).Model is null
            ? Sequence.Evenly(sets.Count, parts)
            : throw new ScreeningException(
                $"'{run.Method.Name}' learns from all the sets at once, and with {run.Cohort.Samples:N0} samples it can take {MostCells / run.Cohort.Samples:N0}. Test fewer sets, or screen by 'rank-trend'."
            );
    }

    public double Seconds() =>
        (Parts().Count() * (Partition.SecondsToRead(run, ranking.Count) + (2e-8 * ranking.Count * run.Cohort.Samples)))
        + (sets.Sum(set => 50.0 + set.Length) * run.Cohort.Samples * 5e-10);

    public ScoreTable Test(int first, int count, IFeatureSource source, CancellationToken cancellation)
    {
        int[][] own = [.. sets.Skip(first).Take(count)];
        var scores = SetScores.Of(run, source, ranking, own, cancellation);
        var screened = new LocalRunner(() => new ArraySource(scores), threads: 1, cancellation).Screen(
            AmongSamples(run, [.. own.Select(set => set.Length)])
        )[0];
        var table = new ScoreTable(Sequence.Range(first, count));
        foreach (var window in screened.Windows(piece => () => piece))
        {
            for (var row = 0; row < window.Count; row++)
            {
                var set = window.Indexes[row];
                var (auc, z) = ranking.Compare(own[set]);
                var amongSamples = window.NumberAt(Columns.PValue, row);
                var agree = window.IsScored(row) && Directions.Of(window, row) == Math.Sign(z);
                table.Of(SetColumns.Size)[set] = own[set].Length;
                table.Of(SetColumns.Direction)[set] = (byte)(z >= 0 ? SetDirection.Up : SetDirection.Down);
                table.Set(SetColumns.Auc, set, auc);
                table.Set(SetColumns.FeaturePValue, set, NormalTail.Of(z));
                table.Set(SetColumns.SamplePValue, set, amongSamples);
                table.Set(Columns.PValue, set, agree ? Math.Max(NormalTail.Of(z), amongSamples) : 1);
            }
        }

        return table;
    }

    /// <param name="tested">All parts, joined.</param>
    /// <returns>The table in order, and the same as results. Their members are places in the ranking.</returns>
    public (ScoreTable Table, SetResult[] Results) Rank(ScoreTable tested, double fdr)
    {
        var table = tested.Take(PValueOrder.Of(tested, fdr, row => tested.NumberAt(SetColumns.FeaturePValue, row)));
        var sameAs = SameAs(table);
        SetResult ResultAt(int row)
        {
            var direction = (SetDirection)table.Of(SetColumns.Direction)[row];
            return new SetResult
            {
                Index = table.Indexes[row],
                Size = table.Of(SetColumns.Size)[row],
                Direction = direction,
                Auc = table.NumberAt(SetColumns.Auc, row),
                FeaturePValue = table.NumberAt(SetColumns.FeaturePValue, row),
                SamplePValue = table.Find(SetColumns.SamplePValue, row),
                PValue = table.NumberAt(Columns.PValue, row),
                QValue = table.NumberAt(Columns.QValue, row),
                Selected = table.IsSet(Columns.Selected, row),
                SameAs = sameAs[row],
                Leading = [.. ranking.Furthest(sets[table.Indexes[row]], direction).Take(MostLeading)],
            };
        }

        return (table, Array.ConvertAll(Sequence.Range(0, table.Count), ResultAt));
    }

    /// <summary>
    /// The same question of the sets' scores, on the cohort's samples and with no scaling or filter.
    /// </summary>
    private static Run AmongSamples(Run run, int[] sizes)
    {
        var (asked, cohort) = (run.Options, run.Cohort);
        var hasModel = run.Fit(0).Model is not null;
        var options = new ScreeningOptions
        {
            Method = hasModel ? run.Method.Name : RankMethod.Trend.Name,
            Robust = hasModel ? false : null,
            Exposures =
            [
                .. cohort.Exposures.Select(exposure => new Exposure(exposure.Values, exposure.IsCategorical)
                {
                    IsLinear = exposure.IsLinear,
                }),
            ],
            BasisSize = asked.BasisSize,
            Subject = asked.Subject is null ? null : cohort.Take(asked.Subject),
            Event = asked.Event is null ? null : cohort.Take(asked.Event),
            Interaction = asked.Interaction is { } crossed ? crossed with { Values = cohort.Take(crossed.Values) } : null,
        };
        var scores = new FeatureSet(sizes.Length, cohort.Samples) { Levels = Array.ConvertAll(sizes, size => Math.Log(size)) };
        return MethodCatalog.Start([new Question(run.Outcomes[0].Values, options)], scores);
    }

    /// <summary>For each selected set, the best one before it that holds over half of its members.</summary>
    private int?[] SameAs(ScoreTable table)
    {
        var sameAs = new int?[table.Count];
        var holders = new List<int>?[ranking.Count];
        var shared = new int[table.Count];
        for (var row = 0; row < table.Count && table.IsSet(Columns.Selected, row); row++)
        {
            var members = sets[table.Indexes[row]];
            shared.AsSpan(0, row).Clear();
            foreach (var earlier in members.SelectMany(member => holders[member] ?? []))
            {
                shared[earlier]++;
            }

            var better = Array.FindIndex(shared, 0, row, count => 2 * count > members.Length);
            sameAs[row] = better < 0 ? null : table.Indexes[better];
            Array.ForEach(members, member => (holders[member] ??= []).Add(row));
        }

        return sameAs;
    }
}
