using System.Runtime.InteropServices;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using RobustScreening.Engine.Stages;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>One screening's place in a job's plan.</summary>
internal sealed record PlannedScreening(ResolvedRequest Resolved, int Run, int Outcome);

/// <summary>A screening or a batch, resolved against its dataset. Every process that works it out gets the same.</summary>
/// <param name="Screenings">In the order of their requests.</param>
internal sealed record ScreeningPlan(Dataset Dataset, IReadOnlyList<Run> Runs, IReadOnlyList<PlannedScreening> Screenings)
{
    /// <summary>About what it takes in memory once its designs are fitted.</summary>
    public long Bytes =>
        Runs.Sum(run =>
            (8L * Dataset.Samples * (4 + (run.Outcomes.Count * 3) + run.DesignColumns)) + (100L * run.Features.LeftOut.Count) + 10_000
        );

    public double Seconds => Runs.Sum(Pipeline.Seconds);

    /// <summary>An upper bound until the filters have run.</summary>
    public int FeaturesOf(PlannedScreening screening)
    {
        var run = Runs[screening.Run];
        return Math.Min(
            run.Features.Candidates - run.Outcomes[screening.Outcome].OwnFeatures.Except(run.Features.LeftOut).Count(),
            run.MostFeatures
        );
    }

    public Overview OverviewOf(PlannedScreening screening)
    {
        var run = Runs[screening.Run];
        var outcome = run.Outcomes[screening.Outcome];
        return new Overview(
            GroupsOf(screening.Resolved, run.Cohort, outcome),
            run.Cohort.Subjects?.Count,
            outcome.Events?.Count(came => came),
            Dataset.Reading.Annotations
        );
    }

    private static List<Group>? GroupsOf(ResolvedRequest asked, Cohort cohort, Outcome outcome)
    {
        if (!outcome.IsTwoGroups && !outcome.IsUnordered && asked.Response.Levels is null)
        {
            return null;
        }

        // Each value as it was uploaded lies in one group.
        var found = new Dictionary<double, (double Group, int Samples)>();
        for (var i = 0; i < cohort.Samples; i++)
        {
            ref var tally = ref CollectionsMarshal.GetValueRefOrAddDefault(found, asked.Response.Values[cohort.Rows[i]], out _);
            tally = (outcome.Values[i], tally.Samples + 1);
        }

        Group Describe(IGrouping<double, double> values)
        {
            var isRest = values.Key == 0 && asked.Request.Compare is { Reference: null } && values.Count() > 1;
            var label = isRest ? "the rest" : string.Join(" + ", values.Order().Select(value => asked.Response.LabelOf(value).Text));
            return new Group(label, values.Sum(value => found[value].Samples));
        }

        return [.. found.Keys.GroupBy(value => found[value].Group).OrderBy(values => values.Key).Select(Describe)];
    }
}
