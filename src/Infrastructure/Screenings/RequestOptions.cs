using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Engine.Methods;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>Between a request and the engine's options.</summary>
internal static class RequestOptions
{
    private const int LongestLabel = 500;

    /// <summary>Refuses what is wrong with a request whatever its dataset.</summary>
    public static Method Check(ScreeningRequest request)
    {
        var exposures = request.Exposures ?? [];
        var fault =
            request.Label?.Length > LongestLabel ? $"'label' has {request.Label.Length} characters, and {LongestLabel} is the most."
            : exposures.Contains(request.Response)
                ? $"{Wording.Quote(request.Response)} is both the 'response' and one of the 'exposures'. Leave it out of 'exposures'."
            : exposures.Distinct().Count() < exposures.Count ? "'exposures' lists a name twice. List each once."
            : request.Categorical?.Except(exposures).FirstOrDefault() is { } stray
                ? $"'categorical' lists {Wording.Quote(stray)}, which is not one of the 'exposures'.{Wording.Suggest(stray, exposures)}"
            : request.Method is { } name && !Screener.Methods.Contains(name)
                ? $"'method' is {Wording.Quote(name)}, "
                    + $"but must be one of {string.Join(", ", Screener.Methods)}.{Wording.Suggest(name, Screener.Methods)}"
            : null;
        return fault is null
            ? Refusing(() => OptionRules.Check(ToOptions(request, [.. exposures.Select(_ => new Exposure([]))])))
            : throw RefusalException.Invalid("invalid-request", fault);
    }

    public static T Refusing<T>(Func<T> engineStep)
    {
        try
        {
            return engineStep();
        }
        catch (ScreeningException fault)
        {
            throw RefusalException.Invalid("invalid-request", fault.Message);
        }
    }

    public static ScreeningOptions ToOptions(ScreeningRequest request, IReadOnlyList<Exposure> exposures)
    {
        var defaults = new ScreeningOptions();
        return new ScreeningOptions
        {
            Method = request.Method,
            Exposures = exposures,
            BasisSize = request.BasisSize,
            Symmetric = request.Symmetric ?? defaults.Symmetric,
            Tau = request.Tau,
            Iota = request.Iota,
            TopVariance = request.TopVariance,
            Top = request.Select?.Top,
            Threshold = request.Select?.Threshold,
            Fdr = request.Select?.Fdr,
            Inference = request.Inference?.Method is { } kind ? Enum.Parse<InferenceMethod>(kind.ToString()) : null,
            Replicates = request.Inference?.Replicates,
            Alpha = request.Inference?.Alpha ?? defaults.Alpha,
            Seed = request.Seed ?? defaults.Seed,
        };
    }

    public static InferenceKind ToKind(InferenceMethod method) => Enum.Parse<InferenceKind>(method.ToString());

    public static ScreeningRequest WithDefaults(ScreeningRequest request, Problem problem)
    {
        var options = problem.Options;
        return request with
        {
            Method = options.Method,
            Exposures = request.Exposures ?? [],
            Categorical = [.. request.Exposures?.Where((_, j) => problem.Design!.IsCategorical[j]) ?? []],
            Exclude = request.Exclude ?? [],
            BasisSize = options.BasisSize,
            Symmetric = options.Symmetric,
            Tau = options.Tau,
            Iota = options.Iota,
            Select = new SelectionRule(options.Top, options.Threshold, options.Fdr),
            Inference = new InferenceRule(ToKind(options.Inference!.Value), options.Replicates, options.Alpha),
            Seed = options.Seed,
        };
    }
}
