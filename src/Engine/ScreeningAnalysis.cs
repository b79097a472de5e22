using RobustScreening.Engine.Combining;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Sets;
using RobustScreening.Engine.Stages;

namespace RobustScreening.Engine;

/// <summary>A sample that a screening used; with <see cref="ScreeningSettings.Pool"/>, a pool.</summary>
public readonly record struct SampleResult
{
    /// <summary>Its position in the input, from 0; for a pool, that of its first sample.</summary>
    public int Index { get; init; }

    /// <summary>For <c>moderated</c>: 1, or less where it is over twice as noisy as the median.</summary>
    public double? Weight { get; init; }

    /// <summary>With <see cref="ScreeningSettings.Normalize"/>, what its values were divided by.</summary>
    public double? SizeFactor { get; init; }

    /// <summary>Its scores on the <see cref="ScreeningSettings.Components"/>.</summary>
    public IReadOnlyList<double> Components { get; init; }
}

/// <summary>A screening's ranking, with what it found of the study as a whole.</summary>
public sealed class ScreeningAnalysis
{
    private readonly Run run;
    private readonly LocalRunner runner;

    internal ScreeningAnalysis(Run start, LocalRunner runner)
    {
        this.runner = runner;
        var ranking = runner.Screen(start, out run)[0];
        Results = [.. ranking.Results];
        Inflation = ranking.Inflation;
        var model = run.Fit(0).Model;
        var factors = run.Scaling.SizeFactors();
        PriorDegrees = model?.PriorDegrees;
        Samples =
        [
            .. run.Cohort.Rows.Select(
                (row, position) =>
                    new SampleResult
                    {
                        Index = run.Pools?.FirstSamples[row] ?? row,
                        Weight = model?.Weights[position],
                        SizeFactor = factors?[position],
                        Components = run.ComponentsOf(position),
                    }
            ),
        ];
    }

    /// <summary>The method that was used, which is never <c>auto</c>.</summary>
    public string Method => run.Method.Name;

    /// <summary>The features screened, best first.</summary>
    public IReadOnlyList<FeatureResult> Results { get; }

    /// <summary>Those that were kept.</summary>
    public IReadOnlyList<SampleResult> Samples { get; }

    /// <summary>
    /// For <c>moderated</c>, the degrees of freedom that each feature borrows. They may be infinite.
    /// </summary>
    public double? PriorDegrees { get; }

    /// <summary>The median of the χ² values that match the p-values, over that of noise.</summary>
    public double? Inflation { get; }

    /// <summary>
    /// Combines studies by their features' names. A name that repeats within a study is left out of that one.
    /// </summary>
    /// <param name="studies">Each with a name for every feature of its input.</param>
    /// <param name="fdr">The false discovery rate at which features are selected.</param>
    /// <returns>The features that at least two studies scored, best first.</returns>
    /// <exception cref="ScreeningException">A study has no signed p-values, or its names do not fit.</exception>
    public static IReadOnlyList<CombinedResult> Combine(
        IReadOnlyList<(ScreeningAnalysis Analysis, IReadOnlyList<string> Names)> studies,
        double fdr = 0.05
    )
    {
        ArgumentNullException.ThrowIfNull(studies);
        RequireLevel(fdr);
        if (
            studies.Count < 2
            || studies.DistinctBy(study => study.Analysis).Count() < studies.Count
            || studies.Any(study => study.Names.Count != study.Analysis.run.Features.Count)
        )
        {
            throw new ScreeningException("Give at least two different studies, each with a name for every feature.");
        }

        var features = studies
            .SelectMany(study => study.Analysis.EvidenceByName(study.Names))
            .GroupBy(found => found.Name, found => found.Evidence)
            .Where(found => found.Count() > 1)
            .ToList();
        var table = new ScoreTable(Sequence.Range(0, features.Count));
        foreach (var (row, evidence) in features.Index())
        {
            MetaAnalysis.Write([.. evidence], table, row);
        }

        return Array.ConvertAll(MetaAnalysis.Rank(table, fdr), row => new CombinedResult
        {
            Feature = features[row].Key,
            Studies = features[row].Count(),
            Z = table.NumberAt(MetaAnalysis.Z, row),
            PValue = table.NumberAt(Columns.PValue, row),
            QValue = table.NumberAt(Columns.QValue, row),
            Heterogeneity = table.NumberAt(MetaAnalysis.Heterogeneity, row),
            WorstPValue = table.NumberAt(MetaAnalysis.WorstPValue, row),
            Selected = table.IsSet(Columns.Selected, row),
        });
    }

    /// <summary>
    /// Tests sets of features, such as pathways. The features' arrays must not have changed since the screening.
    /// </summary>
    /// <param name="sets">Each set's members, by their positions in the input.</param>
    /// <param name="minSize">The fewest scored members that a tested set has.</param>
    /// <param name="maxSize">The most.</param>
    /// <param name="fdr">The false discovery rate at which sets are selected.</param>
    /// <returns>The tested sets, best first.</returns>
    /// <exception cref="ScreeningException">The screening has no p-values or no direction, or a member is no feature.</exception>
    public IReadOnlyList<SetResult> TestSets(
        IReadOnlyList<IReadOnlyList<int>> sets,
        int minSize = SetTests.UsualLeast,
        int maxSize = SetTests.UsualMost,
        double fdr = 0.05
    )
    {
        ArgumentNullException.ThrowIfNull(sets);
        RequireLevel(fdr);
        SetTests.Check(run);
        if (minSize < 1 || sets.Any(set => set.Any(index => index < 0 || index >= run.Features.Count)))
        {
            throw new ScreeningException(
                $"'minSize' must be at least 1, and a set's members must be positions from 0 to {run.Features.Count - 1}."
            );
        }

        var scored = Results.Where(result => result.Status == FeatureStatus.Scored).OrderBy(result => result.Index).ToList();
        var ranking = new SignedRanking(
            [.. scored.Select(result => result.Index)],
            [.. scored.Select(result => SignedRanking.Signed(result.Direction, result.Utility!.Value))]
        );
        var members = sets.Select(set =>
            set.Select(index => Array.BinarySearch(ranking.Indexes, index)).Where(place => place >= 0).Distinct().ToArray()
        );
        var tested = members.Index().Where(set => SetTests.IsTested(set.Item.Length, minSize, maxSize, ranking.Count)).ToList();
        if (tested.Count == 0)
        {
            return [];
        }

        var tests = new SetTests(run, ranking, tested.ConvertAll(set => set.Item));
        using var source = runner.OpenSource();
        var table = ScoreTable.Join([.. tests.Parts().Select(part => tests.Test(part.First, part.Count, source, runner.Cancellation))]);
        return Array.ConvertAll(tests.Rank(table, fdr).Results, result =>
            result with
            {
                Index = tested[result.Index].Index,
                SameAs = result.SameAs is { } better ? tested[better].Index : null,
                Leading = [.. result.Leading.Select(place => ranking.Indexes[place])],
            }
        );
    }

    private static void RequireLevel(double fdr)
    {
        if (fdr is not (> 0 and < 1))
        {
            throw new ScreeningException($"'fdr' is {fdr}, but must be above 0 and below 1.");
        }
    }

    private IEnumerable<(string Name, Evidence Evidence)> EvidenceByName(IReadOnlyList<string> names)
    {
        MetaAnalysis.Check(run);
        var single = Results.GroupBy(result => names[result.Index]).Where(same => same.Count() == 1).Select(same => same.First());
        return single
            .Where(result => result.PValue is not null)
            .Select(result => (names[result.Index], Evidence.Of(result.Direction, result.PValue!.Value, MetaAnalysis.SizeOf(run))));
    }
}
