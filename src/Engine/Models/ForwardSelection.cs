using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Methods.Ranks;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Stages;

namespace RobustScreening.Engine.Models;

/// <summary>
/// A feature can matter only jointly with others, and then no single pass finds it. Each step takes the feature with the
/// least <c>rank-trend</c> p-value, and adds its score s, with 0 at its gaps, to the design as one column.
/// </summary>
internal static class ForwardSelection
{
    public const int DefaultSteps = 20;
    public const int MostSteps = 200;

    private const double Level = 0.05;

    /// <summary>The same samples, scale and design, for <c>rank-trend</c>.</summary>
    public static ScreeningOptions Options(ScreeningOptions options) =>
        options with
        {
            Method = RankMethod.Trend.Name,
            Inference = InferenceMethod.Analytic,
            Replicates = null,
            Symmetric = false,
            Tau = null,
            Iota = null,
            Robust = null,
        };

    public static List<ForwardStep> Select(Run start, int steps, LocalRunner runner)
    {
        if (steps is < 1 or > MostSteps)
        {
            throw new ScreeningException($"'steps' is {steps}, but must be from 1 to {MostSteps}.");
        }

        var taken = new List<ForwardStep>();
        var first = start.Asking(start.Questions[0], hasEffects: false);
        var ranking = runner.Screen(first, out var run)[0];
        while (Best(ranking, taken) is { } best && best.PValue * ranking.Count <= Level)
        {
            taken.Add(best);
            if (taken.Count == steps || TryAdjustFor(best.Index, run, runner) is not { } adjusted)
            {
                break;
            }

            run = adjusted;
            ranking = runner.Screen(run)[0];
        }

        return taken;
    }

    // In rank order, so that the utility decides among p-values at their floor.
    private static ForwardStep? Best(Ranking ranking, List<ForwardStep> taken) =>
        ranking
            .Results.Where(result => result.PValue is not null && !taken.Exists(step => step.Index == result.Index))
            .Select(result => (ForwardStep?)new ForwardStep(result.Index, result.PValue!.Value))
            .MinBy(step => step!.Value.PValue);

    /// <returns>Null where the design would leave nothing to test.</returns>
    private static Run? TryAdjustFor(int index, Run run, LocalRunner runner)
    {
        using var source = runner.OpenSource();
        var ranks = Ranker.Of(run.Read(source, [index], runner.Cancellation)[0]);
        var observed = ranks.Count(rank => !double.IsNaN(rank));
        var scores = new double[run.Cohort.InputSamples];
        for (var i = 0; i < ranks.Length; i++)
        {
            scores[run.Cohort.Rows[i]] = double.IsNaN(ranks[i]) ? 0 : ranks[i] / observed;
        }

        var question = run.Questions[0];
        var options = question.Options with { Exposures = [.. question.Options.Exposures, new Exposure(scores) { IsLinear = true }] };
        try
        {
            var adjusted = run.Asking(question with { Options = options });
            adjusted.Fit(0, runner.Cancellation);
            return adjusted;
        }
        catch (ScreeningException)
        {
            return null;
        }
    }
}
