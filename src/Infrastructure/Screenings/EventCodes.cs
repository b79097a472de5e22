using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>Turns an event column into 1 for the event and 0 for a censored time.</summary>
internal static class EventCodes
{
    private static readonly string[] Events = ["1", "true", "t", "yes", "y", "dead", "deceased", "died", "death", "event"];
    private static readonly string[] Censored = ["0", "false", "f", "no", "n", "alive", "living", "censored"];

    public static double[] Of(CodedColumn column, IReadOnlyList<Label>? eventValues)
    {
        var events = eventValues is null ? Understand(column) : column.Find("eventValues", eventValues).ToHashSet();
        return Array.ConvertAll(column.Values, value => double.IsNaN(value) ? value : Convert.ToDouble(events.Contains(value)));
    }

    /// <summary>Whether its labels are only yes and no, which leave it to the column's name to say what happened.</summary>
    public static bool IsFlag(CodedColumn column) =>
        column.Distinct.TrueForAll(value =>
            column.LabelOf(value).Text.ToLowerInvariant() is "0" or "1" or "true" or "false" or "yes" or "no" or "t" or "f" or "y" or "n"
        );

    /// <summary>1 and 2 are not understood: R takes 2 for the event, and others take 1.</summary>
    private static HashSet<double> Understand(CodedColumn column)
    {
        if (column.Distinct.Any(value => IsEvent(column.LabelOf(value).Text) is null))
        {
            throw RefusalException.Invalid(
                "unclear-event",
                $"The 'event' column {Quote(column.Name)} holds {column.Listed}, which does not say which times ended in the event. List those in 'eventValues'."
            );
        }

        return [.. column.Distinct.Where(value => IsEvent(column.LabelOf(value).Text) == true)];
    }

    // cBioPortal writes '1:DECEASED' and '0:DiseaseFree'.
    private static bool? IsEvent(string label)
    {
        var word = label is ['0' or '1', ':', ..] ? label[..1] : label.ToLowerInvariant();
        return Events.Contains(word) || Censored.Contains(word) ? Events.Contains(word) : null;
    }
}
