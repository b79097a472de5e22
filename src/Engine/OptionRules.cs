using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Regression;

namespace RobustScreening.Engine;

/// <summary>Checks options against their method, and fills in the defaults.</summary>
internal static class OptionRules
{
    private const int MaxBasisSize = 50;

    // The bootstrap keeps a feature's draws to find their quantile.
    private const int MaxBootstrapReplicates = 999_999;

    public static Method Check(ScreeningOptions options)
    {
        var method = options.Method is null
            ? Method.Default(options.Exposures.Count > 0)
            : Method.Find(options.Method)
                ?? throw new ScreeningException($"There is no method '{options.Method}'. The methods are {Names(_ => true)}.");
        var name = method.Name;
        Require(
            options.Exposures.Count > 0 || !method.NeedsExposures,
            $"The method '{name}' needs 'exposures'. Give at least one, or use 'rc'."
        );
        Require(
            options.Exposures.Count == 0 || method.NeedsExposures,
            $"The method '{name}' would ignore 'exposures'. Leave them out, or use one of {Names(m => m.NeedsExposures)}."
        );
        RequireUse("basisSize", options.BasisSize is not null, method, m => m.Design == DesignKind.Splines);
        RequireUse("symmetric", options.Symmetric, method, m => m.IsRobustCorrelation);
        RequireUse("tau", options.Tau is not null, method, m => m.UsesTau);
        RequireUse("iota", options.Iota is not null, method, m => m.UsesIota);
        RequireRange("basisSize", options.BasisSize, 4, MaxBasisSize);
        RequireRange("topVariance", options.TopVariance, 1, int.MaxValue);
        RequireLevel("tau", options.Tau);
        RequireLevel("iota", options.Iota);

        var inference = options.Inference ?? method.Inferences[0];
        Require(
            method.Inferences.Contains(inference),
            $"The method '{name}' does not give that kind of p-value. "
                + $"Leave 'inference.method' out, or use one of {Names(m => m.Inferences.Contains(inference))}."
        );
        Require(
            inference != InferenceMethod.None || options.Replicates is null,
            "'inference.replicates' is given, but there are no p-values to draw. Leave it out."
        );
        RequireRange(
            "inference.replicates",
            options.Replicates,
            1,
            inference == InferenceMethod.WildBootstrap ? MaxBootstrapReplicates : Stopping.LastCap
        );
        RequireLevel("inference.alpha", options.Alpha);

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
            options.Fdr is null || inference != InferenceMethod.None,
            "'select.fdr' needs p-values. Choose an 'inference.method' that gives them, or select by 'top'."
        );
        return method;
    }

    public static ScreeningOptions Complete(ScreeningOptions options, Method method, int samples) =>
        options with
        {
            Method = method.Name,
            BasisSize =
                method.Design != DesignKind.Splines
                    ? null
                    : options.BasisSize ?? (method.IsRobustCorrelation ? BSplines.DefaultSize(samples) : 4),
            Tau = method.UsesTau ? options.Tau ?? 0.5 : null,
            Iota = method.UsesIota ? options.Iota ?? 0.5 : null,
            Top = options.Threshold is null && options.Fdr is null ? options.Top ?? (int)(samples / Math.Log(samples)) : null,
            Inference = options.Inference ?? method.Inferences[0],
            Replicates = options.Replicates ?? (options.Inference == InferenceMethod.WildBootstrap ? Stopping.FirstCap : null),
        };

    private static string Names(Func<Method, bool> which) => string.Join(", ", Method.All.Where(which).Select(method => method.Name));

    private static void RequireUse(string field, bool isGiven, Method method, Func<Method, bool> uses) =>
        Require(!isGiven || uses(method), $"The method '{method.Name}' would ignore '{field}'. Leave it out, or use one of {Names(uses)}.");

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
