using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Runs;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>Between a request and the engine's options.</summary>
internal static class RequestOptions
{
    private const int LongestLabel = IJobRequest.LongestLabel;

    public static void RequireResponse(ScreeningRequest request)
    {
        if (request.Response is null)
        {
            throw new RefusalException(RefusalKind.Malformed, "missing-field", "The field 'response' is required.");
        }
    }

    /// <summary>Refuses what is wrong with a request whatever its dataset.</summary>
    public static Method Check(ScreeningRequest request)
    {
        RequireResponse(request);

        var exposures = request.Exposures ?? [];
        Require(
            !(request.Label?.Length > LongestLabel),
            $"'label' has {request.Label?.Length} characters, and {LongestLabel} is the most."
        );
        Require(
            !exposures.Contains(request.Response),
            $"{Quote(request.Response)} is both the 'response' and one of the 'exposures'. Leave it out of 'exposures'."
        );
        Require(exposures.Distinct().Count() == exposures.Count, "'exposures' lists a name twice. List each once.");
        RequireExposures(
            "categorical",
            request.Categorical,
            request.Interaction is { } crossed ? [.. exposures, crossed.Variable] : exposures
        );
        Require(
            request.Interaction?.Variable != request.Response,
            "'interaction' and 'response' are the same column. Name the other variable, with which the response's effect may change."
        );
        RequireExposures("linear", request.Linear, exposures);
        Require(
            request.Categorical?.Contains(ScreeningRequest.TotalExposure) != true,
            "'@total' is a number, and cannot be 'categorical'."
        );
        Require(
            request.Event != request.Response,
            "'event' and 'response' are the same column. The response is the time, and the event says how it ended."
        );
        Require(
            request.Event is null || !exposures.Contains(request.Event),
            "'event' is also one of the 'exposures'. Leave it out of those."
        );
        Require(
            request.Subject != request.Response,
            "'subject' and 'response' are the same column. Leave 'subject' out, or choose another response."
        );
        Require(request.EventValues is null || request.Event is not null, "'eventValues' needs 'event', the column that holds them.");
        Require(request.EventValues is not [], "'eventValues' is empty. List the labels that mean the event, or leave it out.");
        Require(
            request.Levels is null || request.Compare is null,
            "'levels' orders a response's labels, and 'compare' makes two groups of them. Give only one."
        );
        foreach (var rule in request.Where ?? [])
        {
            Require(
                rule is not { In: null, NotIn: null, Min: null, Max: null },
                $"'where' on {Quote(rule.Variable)} needs 'in', 'notIn', 'min' or 'max'."
            );
        }

        if (request.Method is { } name && !Screener.Methods.Contains(name))
        {
            throw Invalid(
                $"'method' is {Quote(name)}, but must be one of {string.Join(", ", Screener.Methods)}.{Suggest(name, Screener.Methods)}"
            );
        }

        // Columns without values stand in for the dataset's.
        var options = ToOptions(request) with
        {
            Exposures =
            [
                .. exposures.Select(name => new Exposure([], Lists(request.Categorical, name)) { IsLinear = Lists(request.Linear, name) }),
            ],
            Compare = request.Compare is { } compare
                ? new GroupComparison([.. compare.Case.Select(_ => 1.0)], compare.Reference?.Select(_ => 0.0).ToList())
                : null,
            Event = request.Event is null ? null : [],
            Subject = request.Subject is null ? null : [],
            Interaction = request.Interaction is null ? null : new Interaction([], IsCategorical: true),
        };
        return Refusing(() => OptionRules.Check(options));
    }

    public static bool Lists(IReadOnlyList<string>? names, string name) => names?.Contains(name) == true;

    public static RefusalException Invalid(string detail) => RefusalException.Invalid("invalid-request", detail);

    public static void Require(bool holds, string complaint)
    {
        if (!holds)
        {
            throw Invalid(complaint);
        }
    }

    public static void Refusing(Action engineStep) =>
        Refusing(() =>
        {
            engineStep();
            return true;
        });

    public static T Refusing<T>(Func<T> engineStep)
    {
        try
        {
            return engineStep();
        }
        catch (ScreeningException fault)
        {
            throw Invalid(fault.Message);
        }
    }

    /// <summary>All of the options that do not come from the dataset's columns.</summary>
    public static ScreeningOptions ToOptions(ScreeningRequest request)
    {
        var options = new ScreeningOptions(request);
        return options with
        {
            Symmetric = request.Symmetric ?? options.Symmetric,
            Top = request.Select?.Top,
            Threshold = request.Select?.Threshold,
            Fdr = request.Select?.Fdr,
            MinEffect = request.Select?.MinEffect,
            Inference = request.Inference?.Method,
            Replicates = request.Inference?.Replicates,
            Alpha = request.Inference?.Alpha ?? options.Alpha,
            Seed = request.Seed ?? options.Seed,
        };
    }

    public static ScreeningRequest WithDefaults(ScreeningRequest request, Run run)
    {
        var options = run.Options;
        bool IsCategorical(int j) => run.Method.ListsAsCategorical(run.Cohort, j);
        return request with
        {
            Method = options.Method,
            Exposures = request.Exposures ?? [],
            Categorical =
            [
                .. request.Exposures?.Where((name, j) => IsCategorical(j) && name != ScreeningRequest.TotalExposure) ?? [],
                .. request.Categorical?.Except(request.Exposures ?? []) ?? [],
            ],
            Robust = options.Robust,
            MinPooled = run.Pools?.Least,
            Linear = request.Linear ?? [],
            Exclude = request.Exclude ?? [],
            Where = request.Where ?? [],
            OmitSamples = request.OmitSamples ?? [],
            Log2 = request.Log2 ?? false,
            Gaps = request.Gaps ?? GapRule.Skip,
            BasisSize = options.BasisSize,
            Symmetric = options.Symmetric,
            Tau = options.Tau,
            Iota = options.Iota,
            Select = new SelectionRule(options.Top, options.Threshold, options.Fdr) { MinEffect = options.MinEffect },
            Inference = new InferenceRule(options.Inference, options.Replicates, options.Alpha),
            Seed = options.Seed,
        };
    }

    private static void RequireExposures(string field, IReadOnlyList<string>? names, IReadOnlyList<string> exposures)
    {
        if (names?.Except(exposures).FirstOrDefault() is { } stray)
        {
            throw Invalid($"'{field}' lists {Quote(stray)}, which is not one of the 'exposures'.{Suggest(stray, exposures)}");
        }
    }
}
