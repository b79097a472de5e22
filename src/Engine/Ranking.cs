using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Ordering;

namespace RobustScreening.Engine;

/// <summary>Scores in rank order, with their p-values, q-values and selection.</summary>
internal sealed class Ranking
{
    private readonly FeatureScore[] scores;
    private readonly ScreeningOptions options;
    private readonly int[] order;
    private readonly double[] qValues;

    /// <param name="scores">In the order of their indexes.</param>
    /// <param name="options">With every default filled in.</param>
    public Ranking(FeatureScore[] scores, ScreeningOptions options)
    {
        (this.scores, this.options) = (scores, options);
        order = ByUtility(scores);
        qValues =
            options.Inference == InferenceMethod.None
                ? []
                : BenjaminiHochberg(Array.ConvertAll(scores, score => Stopping.PValue(score, options)));
    }

    public int Count => scores.Length;

    public IEnumerable<FeatureResult> Results => Enumerable.Range(0, Count).Select(place => this[place]);

    public FeatureResult this[int place]
    {
        get
        {
            ref readonly var score = ref scores[order[place]];
            var hasDraws = score.Draws > 0;
            double? q = hasDraws ? qValues[order[place]] : null;
            return new FeatureResult
            {
                Rank = place + 1,
                Index = score.Index,
                Utility = Defined(score.Utility),
                Spearman = Defined(score.Spearman),
                PValue = Defined(Stopping.PValue(score, options)),
                QValue = q,
                Replicates = hasDraws ? score.Draws : null,
                AtFloor = hasDraws ? score.Exceedances == 0 : null,
                CriticalValue = Defined(score.CriticalValue),
                Selected = score.IsScored && (place < options.Top || score.Utility > options.Threshold || q <= options.Fdr),
                Observed = score.Observed,
                Status = score.Status,
            };
        }
    }

    /// <summary>Fresh scores for the features of the largest variance, in the order of their indexes.</summary>
    public static FeatureScore[] KeepMostVariable(FeatureScore[] variances, int count) =>
        [.. ByUtility(variances).Take(count).Order().Select(i => new FeatureScore(variances[i].Index))];

    /// <summary>The q-value of each p-value. NaN is no test, and stays NaN.</summary>
    public static double[] BenjaminiHochberg(double[] pValues)
    {
        var tests = pValues.Count(p => !double.IsNaN(p));
        var ascending = new Sorter(pValues.Length).Order(Array.ConvertAll(pValues, p => double.IsNaN(p) ? 2 : p));
        var qValues = (double[])pValues.Clone();
        var smallest = 1.0;
        for (var place = tests - 1; place >= 0; place--)
        {
            qValues[ascending[place]] = smallest = Math.Min(smallest, pValues[ascending[place]] * tests / (place + 1));
        }

        return qValues;
    }

    public static double? Defined(double value) => double.IsNaN(value) ? null : value;

    private static int[] ByUtility(FeatureScore[] scores) =>
        [
            .. new Sorter(scores.Length).Order(
                Array.ConvertAll(scores, score => double.IsNaN(score.Utility) ? double.PositiveInfinity : -score.Utility)
            ),
        ];
}
