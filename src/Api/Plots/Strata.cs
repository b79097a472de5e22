using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Engine.Quality;
using RobustScreening.Engine.Samples;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Api.Plots;

/// <summary>Samples in named sets: a screening's groups, or the thirds of some values.</summary>
/// <param name="Codes">Each sample's set; −1 for none.</param>
internal sealed record Strata(IReadOnlyList<string> Names, int[] Codes)
{
    public static Strata Of(Screening screening, Outcome outcome)
    {
        if (outcome.Events is { } events)
        {
            return new Strata(["censored", "event"], Array.ConvertAll(events, Convert.ToInt32));
        }

        if (screening.Overview?.Groups is not { } groups)
        {
            return Thirds(outcome.Values);
        }

        double[] values = [.. outcome.Values.Distinct().Order()];
        return new Strata(
            [.. groups.Select(group => Captions.Name(group, screening))],
            Array.ConvertAll(outcome.Values, value => Array.BinarySearch(values, value))
        );
    }

    public static Strata Of(Interaction interaction, Cohort cohort, CodedColumn column)
    {
        var values = cohort.Take(interaction.Values);
        if (!interaction.IsCategorical)
        {
            return Thirds(values);
        }

        double[] labels = [.. values.Distinct().OrderBy(code => code != interaction.Reference).ThenBy(code => code)];
        return new Strata(
            [.. labels.Select(code => Figure.Label(column.LabelOf(code).Text))],
            Array.ConvertAll(values, code => Array.IndexOf(labels, code))
        );
    }

    /// <summary>Equal values stay together, so there may be fewer than three.</summary>
    public static Strata Thirds(double[] values)
    {
        var thirds = Descriptives.Thirds(values);
        int[] used = [.. thirds.Where(third => third >= 0).Distinct().Order()];
        string[] names = used.Length == 3 ? ["lowest third", "middle third", "highest third"] : ["lower", "higher"];
        return new Strata(names[..used.Length], Array.ConvertAll(thirds, third => Array.IndexOf(used, third)));
    }

    public int[] Samples(int set) => [.. Enumerable.Range(0, Codes.Length).Where(sample => Codes[sample] == set)];
}
