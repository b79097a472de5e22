using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Runs;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>
/// What a screening made of its samples: the pools, the units, the weights, and why that method.
/// </summary>
internal static class ModelWords
{
    // A unit just over the line loses too little to speak of.
    private const double NotableWeight = 0.995;

    /// <summary>
    /// Sentences with a space in front; empty where the samples were taken as they are, by the method that was
    /// named.
    /// </summary>
    public static string Of(Run run, ModelFacts? model, Overview overview, Func<int, string> names)
    {
        var samples = run.Cohort.Samples;
        var pooled = overview.Pooled is { } members ? $" {Count(members, "sample")} were summed into {Count(samples, "pool")}." : "";
        var because = run.MethodReason is { } reason ? $", as {reason}" : "";
        if (model is null)
        {
            return pooled + (because == "" ? "" : $" The method is {run.Method.Name}{because}.");
        }

        var units =
            model.Units < samples
                ? $"{model.Units:N0} units, each the mean of a subject's like samples"
                : Count(samples, pooled == "" ? "sample" : "pool");
        var paired = model.PairedSubjects > 0 ? ", with each subject as its own control" : "";
        return $"{pooled} The method is {run.Method.Name}{because}. It was fitted to {units}{paired}.{Weights(run, model, names)}";
    }

    public static IEnumerable<Warning> Warnings(Run run, ModelFacts? model, ResolvedRequest asked, Func<int, string> names)
    {
        if (run.Pools is { Small: [_, ..] small } pools)
        {
            var listed = small.Take(Few).Select(pool => $"{Quote(ScreeningPlan.PoolName(asked, pool.FirstSample))} ({pool.Size:N0})");
            var more = small.Count > Few ? $" and {small.Count - Few:N0} more" : "";
            yield return new(
                "pools-dropped",
                $"Pools of fewer than {pools.Least:N0} samples were dropped: {string.Join(", ", listed)}{more}. 'minPooled' sets that bound."
            );
        }

        if (model is { LoneSubjects: [_, ..] lone })
        {
            var subjects = Array.ConvertAll(lone, position => asked.Subject!.TextAt(ScreeningPlan.InputOf(run, position)));
            yield return new(
                "lone-subjects",
                $"The test is within subjects, and rests on {model.PairedSubjects:N0} of {model.PairedSubjects + lone.Length:N0}. The others have one group only, and say nothing: {FirstFew(subjects)}. If each subject should have only one, a sample is mislabelled."
            );
        }

        if (model is { LoneUnits: [_, ..] alone })
        {
            yield return new(
                "group-of-one",
                $"These have no replicate in their group: {FirstFew(Array.ConvertAll(alone, position => names(run.Cohort.Rows[position])))}. A wild value in one cannot be told from an effect."
            );
        }
    }

    private static string Weights(Run run, ModelFacts model, Func<int, string> names)
    {
        var lighter = model.Weights.Index().Where(sample => sample.Item < NotableWeight).OrderBy(sample => sample.Item).ToList();
        if (lighter.Count == 0)
        {
            return run.Options.Robust == true ? " All have full weight." : "";
        }

        List<string> listed = [.. lighter.Take(Few).Select(sample => $"{Quote(names(run.Cohort.Rows[sample.Index]))} ({sample.Item:G2})")];
        listed.AddRange(lighter.Count > Few ? [$"{lighter.Count - Few:N0} more"] : []);
        return $" For being noisy, {And(listed)} lost weight.";
    }
}
