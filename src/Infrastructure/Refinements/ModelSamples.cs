using RobustScreening.Domain.Refinements;
using RobustScreening.Engine;
using RobustScreening.Engine.Models;
using RobustScreening.Engine.Quality;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Stages;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Infrastructure.Refinements;

/// <summary>One column of the exposures that a model holds. Its values are the exposure's own over <paramref name="Scale"/>, so that all are of like size.</summary>
internal sealed record HeldColumn(string Exposure, string? Level, double[] Values, double Scale);

/// <summary>A screening's samples and scale, as a second-stage model takes them.</summary>
internal sealed class ModelSamples
{
    private readonly Run run;
    private readonly LocalRunner runner;
    private readonly ModelData withoutFeatures;

    public ModelSamples(ScreeningPlan plan, RefinementRequest settings, LocalRunner runner)
    {
        this.runner = runner;
        run = plan.Runs[0];
        Options = new ModelOptions(settings.Model, settings.Tuning!.Value, settings.BasisSize ?? 0, run.Options.Seed);
        var response = run.Outcomes[0].Values;
        Positions = [.. run.Fit(0, runner.Cancellation).Order.Where(position => double.IsFinite(response[position]))];
        Held =
            settings.HoldExposures == true
                ?
                [
                    .. run.Cohort.Exposures.SelectMany(
                        (exposure, place) => ColumnsOf(exposure, plan.Screenings[0].Resolved.Exposures.ElementAtOrDefault(place))
                    ),
                ]
                : [];

        var highest = Positions.Max(position => response[position]);
        withoutFeatures = new ModelData(
            [],
            settings.Model == RefinementModel.Logistic ? Array.ConvertAll(response, y => y == highest ? 1.0 : 0) : response,
            settings.Model == RefinementModel.VaryingCoefficient ? run.Cohort.Exposures[0].Values : null
        )
        {
            Held = [.. Held.Select(column => column.Values)],
            Subjects = run.Cohort.Subjects is { } subjects ? Array.ConvertAll(subjects.Codes, code => (double)code) : null,
        };
    }

    public ModelOptions Options { get; }

    /// <summary>The model's samples, as places in the cohort.</summary>
    public int[] Positions { get; }

    public IReadOnlyList<HeldColumn> Held { get; }

    public ModelData With(IReadOnlyList<int> indexes)
    {
        using var source = runner.OpenSource();
        return (withoutFeatures with { Features = run.Read(source, indexes, runner.Cancellation) }).Take(Positions);
    }

    /// <param name="column">Null for <c>@total</c> and for a component.</param>
    private static IEnumerable<HeldColumn> ColumnsOf(Exposure exposure, CodedColumn? column)
    {
        var name = exposure.Name!;
        if (exposure.IsCategorical)
        {
            var levels = exposure.Values.Distinct().Order().Skip(1);
            return levels.Select(level => new HeldColumn(
                name,
                column!.LabelOf(level).Text,
                Array.ConvertAll(exposure.Values, value => value == level ? 1.0 : 0),
                1
            ));
        }

        var scale = Descriptives.StandardDeviation(exposure.Values);
        return scale > 0 ? [new HeldColumn(name, null, Array.ConvertAll(exposure.Values, value => value / scale), scale)] : [];
    }
}
