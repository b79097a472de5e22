using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Methods;

/// <summary>Checks options against their method, and fills in the defaults.</summary>
internal static class OptionRules
{
    private const int MaxBasisSize = 50;

    // The bootstrap keeps a feature's draws to find their quantile.
    private const int MaxBootstrapReplicates = 999_999;

    public static Method Check(ScreeningOptions options)
    {
        var method = options.Method is null ? MethodCatalog.Default(options) : MethodCatalog.Find(options.Method);
        if (method is null)
        {
            throw new ScreeningException($"There is no method '{options.Method}'. The methods are {Names(_ => true)} and auto.");
        }

        CheckQuestion(options, method);
        CheckPools(options);
        CheckMethodOptions(options, method);
        CheckInference(options, method);
        CheckSelection(options, method.InferenceOf(options));
        return method;
    }

    private static void CheckQuestion(ScreeningOptions options, Method method)
    {
        var name = method.Name;
        Require(
            options.Exposures.Count > 0 || options.Components is not null || !method.NeedsExposures,
            $"The method '{name}' needs 'exposures'. Give at least one, or use 'rc'."
        );
        Require(
            options.Exposures.Count == 0 || method.TakesExposures,
            $"The method '{name}' would ignore 'exposures'. Leave them out, or use one of {Names(m => m.TakesExposures)}."
        );
        Require(
            options.Components is null || method.TakesExposures,
            $"The method '{name}' would ignore 'components'. Leave it out, or use one of {Names(m => m.TakesExposures)}."
        );
        RequireRange("components", options.Components, 1, ComponentExposures.Most);
        Require(
            !options.Exposures.Any(exposure => exposure is { IsLinear: true, IsCategorical: true }),
            "An exposure cannot be both 'linear' and categorical."
        );
        Require(
            options.Compare is null || options.Event is null,
            "'compare' makes the response two groups, and 'event' makes it a time. Give only one."
        );
        Require(
            options.Compare is not ({ Case: [] } or { Reference: [] }),
            "'compare' needs at least one label in 'case', and in 'reference' if that is given."
        );
        Require(
            options.Compare?.Reference?.Intersect(options.Compare.Case).Any() != true,
            "'compare' has a label in both 'case' and 'reference'. List it once."
        );
        Require(options.MinPresent is null or (>= 0 and <= 1), $"'minPresent' is {options.MinPresent}, but must be a share from 0 to 1.");
        Require(
            options.Gaps != GapRule.Lowest || method.Needs.KeepsInfinities,
            $"'gaps' of 'lowest' makes gaps -Inf, which the method '{name}' takes as missing. Use one of {Names(m => m.Needs.KeepsInfinities)}."
        );
        Require(options.MinMean is null || double.IsFinite(options.MinMean.Value), "'minMean' must be a finite number.");
        RequireRange("topVariance", options.TopVariance, 1, int.MaxValue);
    }

    private static void CheckPools(ScreeningOptions options)
    {
        Require(
            options.Pool is null || options.Subject is not null,
            "'pool' sums the samples of each subject, so it needs 'subject'. Name the column of donors or patients there."
        );
        Require(options.Pool is null || options.Event is null, "'pool' cannot take 'event'. Leave one of them out.");
        Require(options.MinPooled is null || options.Pool is not null, "'minPooled' is for 'pool'. Set that to 'sum', or leave this out.");
        RequireRange("minPooled", options.MinPooled, 1, int.MaxValue);
    }

    private static void CheckMethodOptions(ScreeningOptions options, Method method)
    {
        RequireUse("basisSize", options.BasisSize is not null, method);
        RequireUse("symmetric", options.Symmetric, method);
        RequireUse("tau", options.Tau is not null, method);
        RequireUse("iota", options.Iota is not null, method);
        RequireUse("event", options.Event is not null, method);
        RequireUse("robust", options.Robust is not null, method);
        RequireUse("interaction", options.Interaction is not null, method);
        Require(
            options.Interaction is not { IsCategorical: false, Reference: not null },
            "'interaction.reference' is for labels, and the variable is numeric. List it in 'categorical', or leave the reference out."
        );
        Require(
            options.BasisSize is null || options.Exposures.Count > 0 || options.Components is not null,
            "'basisSize' is for the splines of 'exposures', and there are none. Leave it out."
        );
        RequireRange("basisSize", options.BasisSize, 4, MaxBasisSize);
        RequireLevel("tau", options.Tau);
        RequireLevel("iota", options.Iota);
    }

    private static void CheckInference(ScreeningOptions options, Method method)
    {
        var inference = method.InferenceOf(options);
        var draws = inference is InferenceMethod.Permutation or InferenceMethod.WildBootstrap;
        Require(
            options.Subject is null || inference == InferenceMethod.None || (!draws && method.Inferences.Contains(inference)),
            "With 'subject', p-values must be 'analytic', since draws take samples to be independent. "
                + $"Use one of {Names(m => m.Inferences.Contains(InferenceMethod.Analytic))} with them, or set 'inference.method' to 'none'."
        );
        Require(
            method.Inferences.Contains(inference),
            $"The method '{method.Name}' does not give that kind of p-value. "
                + $"Leave 'inference.method' out, or use one of {Names(m => m.Inferences.Contains(inference))}."
        );
        Require(draws || options.Replicates is null, "'inference.replicates' is given, but there are no p-values to draw. Leave it out.");
        RequireRange(
            "inference.replicates",
            options.Replicates,
            1,
            inference == InferenceMethod.WildBootstrap ? MaxBootstrapReplicates : Stopping.LastCap
        );
        RequireLevel("inference.alpha", options.Alpha);
    }

    private static void CheckSelection(ScreeningOptions options, InferenceMethod inference)
    {
        Require(
            new object?[] { options.Top, options.Threshold, options.Fdr }.Count(rule => rule is not null) <= 1,
            "'select' takes only one of 'top', 'threshold' and 'fdr'."
        );
        RequireRange("select.top", options.Top, 1, int.MaxValue);
        Require(
            options.Threshold is null or (>= 0 and < double.PositiveInfinity),
            $"'select.threshold' is {options.Threshold}, but must be 0 or more, as utilities are."
        );
        RequireLevel("select.fdr", options.Fdr);
        Require(
            options.MinEffect is null or (>= 0 and < double.PositiveInfinity),
            $"'select.minEffect' is {options.MinEffect}, but must be 0 or more. It is the effect's size, in either direction."
        );
        Require(
            options.Fdr is null || inference != InferenceMethod.None,
            "'select.fdr' needs p-values. Choose an 'inference.method' that gives them, or select by 'top'."
        );
    }

    private static string Names(Func<Method, bool> which) =>
        string.Join(", ", MethodCatalog.All.Where(method => method is not AutoMethod).Where(which).Select(method => method.Name));

    private static void RequireUse(string field, bool isGiven, Method method) =>
        Require(
            !isGiven || method.Options.Contains(field),
            $"The method '{method.Name}' would ignore '{field}'. Leave it out, or use one of {Names(m => m.Options.Contains(field))}."
        );

    private static void RequireRange(string field, int? value, int min, int max) =>
        Require(
            value is null || (value >= min && value <= max),
            $"'{field}' is {value}, but must be {(max == int.MaxValue ? $"at least {min}" : $"from {min} to {max:N0}")}."
        );

    private static void RequireLevel(string field, double? value) =>
        Require(value is null or (> 0 and < 1), $"'{field}' is {value}, but must be above 0 and below 1.");

    private static void Require(bool holds, string complaint)
    {
        if (!holds)
        {
            throw new ScreeningException(complaint);
        }
    }
}
