using System.Runtime.InteropServices;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Ordered;

/// <summary>
/// Counts the permutations that reach each feature's utility. Permuting the feature is the same as permuting the
/// response, and leaves the response's order in place. Complete features share each batch of permutations, and those
/// with the same pattern of ties, or with few, share its utilities too.
/// </summary>
internal sealed class PermutationTest(OrderedSamples samples, Scorer scorer)
{
    /// <summary>The pattern of the features that have no ties, or few.</summary>
    private const int Untied = -1;

    private readonly Shuffles shuffles = new(samples);
    private readonly Sorter sorter = new(samples.Count);
    private readonly AlignedBuffer cells = new(samples.Count * Lanes.Features);
    private readonly double[] column = new double[samples.Count];
    private readonly Dictionary<int, int> patternByHash = [];
    private readonly List<(int Pattern, int Feature)> waiting = [];
    private readonly double[] untied = [.. Enumerable.Range(1, samples.Count).Select(rank => (double)rank)];
    private TieCorrection? correction;
    private int?[] tiedCounts = [];
    private int[] tiedPlaces = [];
    private double[] patterns = [];

    /// <summary>Draws on from where the scores stand, which is the same draw for all that have not stopped.</summary>
    public void Run(ReadOnlySpan<double> features, Span<DrawState> scores, int cap, CancellationToken cancellation)
    {
        var n = samples.Count;
        if (patterns.Length < scores.Length * n)
        {
            patterns = new double[scores.Length * n];
        }

        Buffers.Grow(ref tiedCounts, scores.Length);
        Buffers.Grow(ref tiedPlaces, scores.Length * TieCorrection.MostTied);
        patternByHash.Clear();
        waiting.Clear();
        for (var feature = 0; feature < scores.Length; feature++)
        {
            if (!Stopping.GoesOn(scores[feature], samples.Options))
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            var pattern = Prepare(samples.Column(features, feature), patterns.AsSpan(feature * n, n));
            if (pattern.Length == n)
            {
                tiedCounts[feature] = scorer.CorrectsForTies ? TieCorrection.ListTied(pattern, TiedPlaces(feature)) : null;
                waiting.Add((tiedCounts[feature] is null ? FirstWithPattern(feature, pattern) : Untied, feature));
            }
            else
            {
                Draw([(feature, feature)], scores, cap, cancellation);
            }
        }

        waiting.Sort();
        scorer.Observed.SelectAll();
        Draw(CollectionsMarshal.AsSpan(waiting), scores, cap, cancellation);
    }

    // Where every permutation is as likely, it does not matter where the values start, and sorted they are more often alike.
    private Span<double> Prepare(ReadOnlySpan<double> feature, Span<double> room)
    {
        var values = scorer.Prepare(feature, column);
        scorer.Encode(values);
        if (samples.Runs.Count > 1)
        {
            values.CopyTo(room);
            return room[..values.Length];
        }

        var order = sorter.Order(values);
        for (var i = 0; i < order.Length; i++)
        {
            room[i] = values[order[i]];
        }

        return room[..values.Length];
    }

    private Span<int> TiedPlaces(int feature) => tiedPlaces.AsSpan(feature * TieCorrection.MostTied, TieCorrection.MostTied);

    private int FirstWithPattern(int feature, ReadOnlySpan<double> pattern)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(pattern));
        ref var first = ref CollectionsMarshal.GetValueRefOrAddDefault(patternByHash, hash.ToHashCode(), out var exists);
        first = exists ? first : feature;
        return pattern.SequenceEqual(patterns.AsSpan(first * pattern.Length, pattern.Length)) ? first : feature;
    }

    private void Draw(Span<(int Pattern, int Feature)> active, Span<DrawState> scores, int cap, CancellationToken cancellation)
    {
        shuffles.Restrict(scorer.Observed.Positions);
        Span<double> utilities = stackalloc double[Lanes.Features];
        Span<double> shared = stackalloc double[Lanes.Features];
        while (!active.IsEmpty && scores[active[0].Feature].Draws is var first && first < cap)
        {
            shuffles.Draw(first);
            var kept = 0;
            int? computed = null;
            var hasMet = false;
            foreach (var (pattern, feature) in active)
            {
                if (pattern != computed)
                {
                    cancellation.ThrowIfCancellationRequested();
                    shuffles.Apply(pattern == Untied ? untied : patterns.AsSpan(pattern * samples.Count), cells.Span);
                    scorer.ScoreDraws(cells.Span, shared);
                    computed = pattern;
                }

                shared.CopyTo(utilities);
                if (pattern == Untied && tiedCounts[feature] is > 0 and var tied)
                {
                    correction ??= new TieCorrection(samples.Count);
                    if (!hasMet)
                    {
                        correction.Meet(shuffles, scorer.Observed.Ranks.AtMost);
                        hasMet = true;
                    }

                    correction.Apply(patterns.AsSpan(feature * samples.Count), TiedPlaces(feature)[..tied], utilities);
                }

                if (Tally(ref scores[feature], utilities[..Math.Min(Lanes.Features, cap - first)]))
                {
                    active[kept++] = (pattern, feature);
                }
            }

            active = active[..kept];
        }
    }

    /// <returns>Whether the feature goes on.</returns>
    private bool Tally(ref DrawState score, ReadOnlySpan<double> utilities)
    {
        var bar = Stopping.Bar(score.Utility);
        foreach (var utility in utilities)
        {
            score.Draws++;
            score.Exceedances += utility >= bar ? 1 : 0;
            if (Stopping.HasStopped(score, samples.Options))
            {
                return false;
            }
        }

        return true;
    }
}
