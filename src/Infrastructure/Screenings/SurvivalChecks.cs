using RobustScreening.Domain;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>The two ways in which a sheet turns a survival analysis over without any error.</summary>
internal static class SurvivalChecks
{
    /// <summary>Only at submission, so that a screening which an earlier release accepted still opens.</summary>
    public static void RefuseReversedFlag(ResolvedRequest asked)
    {
        if (asked is { Event: { } column, Request.EventValues: null } && ColumnWords.IsCensoring(column.Name) && EventCodes.IsFlag(column))
        {
            throw RefusalException.Invalid(
                "unclear-event",
                $"By its name, {Quote(column.Name)} may mark the times that did not end in the event. List the value that means the event in 'eventValues'."
            );
        }
    }

    /// <summary>Registries keep the time of the dead in one column, and that of the living in another.</summary>
    public static IEnumerable<Warning> OfLostTimes(Run run, ResolvedRequest asked, List<CodedColumn> suspects)
    {
        if (asked.Question.Options.Event is not { } events)
        {
            yield break;
        }

        var incomplete = run.Choice.Dropped.Where(drop => drop.Reason == DropReason.Incomplete).SelectMany(drop => drop.Samples);
        var lost = incomplete.Where(sample => double.IsNaN(asked.Response.Values[sample])).ToLookup(sample => events[sample]);
        foreach (var (code, kind) in new[] { (0.0, "censored"), (1.0, "had the event") })
        {
            int[] samples = [.. lost[code]];
            var left = run.Cohort.Rows.Count(sample => events[sample] == code);
            if (samples.Length <= left || samples.Length < 2)
            {
                continue;
            }

            var other = suspects.Find(column =>
                column.Name != asked.Response.Name
                && ColumnWords.IsTime(column.Name)
                && 2 * samples.Count(sample => !double.IsNaN(column.Values[sample])) > samples.Length
            );
            var where = other is null ? "If another column has their times" : $"Their times seem to be in {Quote(other.Name)}. If so";
            yield return new(
                "times-lost",
                $"{Count(samples.Length, "sample")} that {(code == 0 ? "are " : "")}{kind} have no {Quote(asked.Response.Name)}, and {(left == 0 ? "none" : $"only {left:N0}")} of that kind "
                    + $"{(left == 0 ? "is" : "are")} left, so this is not the cohort's survival. {where}, put both in one column and upload the sheet again."
            );
        }
    }
}
