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

    /// <summary>By its labels, the commonest first where they are many; or by the thirds of its numbers.</summary>
    public static Strata Of(CodedColumn column, int[] samples)
    {
        const int MostLabels = 12;
        var values = Array.ConvertAll(samples, sample => column.Values[sample]);
        var codes = values
            .Where(value => !double.IsNaN(value))
            .CountBy(value => value)
            .OrderByDescending(code => code.Value)
            .Select(code => code.Key)
            .ToList();
        double[] named = [.. codes.Take(MostLabels).Order()];
        var strata =
            column.Levels is null && codes.Count > MostLabels
                ? Thirds(values)
                : new Strata(
                    [.. named.Select(code => Figure.Label(column.LabelOf(code).Text))],
                    Array.ConvertAll(values, value => Array.IndexOf(named, value))
                );
        var rest = column.Levels is not null && codes.Count > MostLabels ? "others" : "missing";
        return strata.Codes.Contains(-1)
            ? new Strata([.. strata.Names, rest], Array.ConvertAll(strata.Codes, code => code < 0 ? strata.Names.Count : code))
            : strata;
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
