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
            (8L * (run.Pools?.Sizes.Length ?? Dataset.Samples) * (4 + (run.Outcomes.Count * 3) + run.DesignColumns))
            + (12L * run.Pools?.Choice.Rows.Length ?? 0)
            + (100L * run.Features.LeftOut.Count)
            + 10_000
        );

    public double Seconds => SecondsToPool + Runs.Sum(Pipeline.Seconds);

    /// <summary>One pass serves all runs.</summary>
    public double SecondsToPool =>
        Runs[0].Pools is { Input: var input } ? input.Count * ((3e-9 * input.BytesPerFeature) + (5e-9 * input.Samples * input.Density)) : 0;

    /// <summary>
    /// What to call each of the samples that the screening's run could have kept: its pools, or else the dataset's.
    /// </summary>
    public Func<int, string> NamesOf(PlannedScreening screening, string[]? ids) =>
        Runs[screening.Run].Pools is { } pools ? pool => PoolName(screening.Resolved, pools.FirstSamples[pool]) : SampleNames(ids);

    public static Func<int, string> SampleNames(string[]? ids) => sample => ids?[sample] ?? $"row {sample + 1}";

    /// <summary>What its members share, from one of them.</summary>
    public static string PoolName(ResolvedRequest asked, int sample)
    {
        var group = asked.Request.Compare is not { } compare
            ? asked.Response.TextAt(sample)
            : Side(asked.Question.Coding()(sample) == 1 ? compare.Case : compare.Reference);
        string?[] shared = [asked.Subject!.TextAt(sample), group, asked.Interaction?.TextAt(sample)];
        return string.Join('/', shared.OfType<string>());
    }

    /// <summary>A sample of the dataset that has the labels of one of the cohort's.</summary>
    public static int InputOf(Run run, int position) => run.Pools?.FirstSamples[run.Cohort.Rows[position]] ?? run.Cohort.Rows[position];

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
            GroupsOf(screening.Resolved, run, outcome),
            run.Cohort.Subjects?.Count,
            outcome.Events?.Count(came => came),
            Dataset.Reading.Annotations
        )
        {
            Pooled = run.Pools is { } pools ? run.Cohort.Rows.Sum(pool => pools.Sizes[pool]) : null,
        };
    }

    private static string Side(IReadOnlyList<Label>? labels) =>
        labels is null ? "the rest" : string.Join(" + ", labels.Select(label => label.Text));

    private static List<Group>? GroupsOf(ResolvedRequest asked, Run run, Outcome outcome)
    {
        if (!outcome.IsTwoGroups && !outcome.IsUnordered && asked.Response.Levels is null)
        {
            return null;
        }

        // Each value as it was uploaded lies in one group.
        var found = new Dictionary<double, double>();

        if (run.Pools is { Members: var members })
        {
            for (var k = 0; k < members.Samples.Length; k++)
            {
                if (run.Cohort.Places[members.Pools[k]] is >= 0 and var position)
                {
                    found[asked.Response.Values[members.Samples[k]]] = outcome.Values[position];
                }
            }
        }
        else
        {
            foreach (var position in run.Cohort.FirstWithEach(asked.Response.Values))
            {
                found[asked.Response.Values[run.Cohort.Rows[position]]] = outcome.Values[position];
            }
        }

        Group Describe(IGrouping<double, double> values)
        {
            var isRest = values.Key == 0 && asked.Request.Compare is { Reference: null } && values.Count() > 1;
            var label = isRest ? "the rest" : string.Join(" + ", values.Order().Select(value => asked.Response.LabelOf(value).Text));
            return new Group(label, outcome.SamplesWith(values.Key));
        }

        return [.. found.Keys.GroupBy(value => found[value]).OrderBy(values => values.Key).Select(Describe)];
    }
}
