using System.ComponentModel;
using RobustScreening.Api.Access;
using RobustScreening.Api.Http;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Api.Screenings;

[Description("A sample that a screening used; with pool, a pool.")]
internal sealed record UsedSample(
    string Id,
    [property: Description("Null where the response is not groups.")] string? Group,
    [property: Description("For moderated: 1, or less where it is over twice as noisy as the median.")] double? Weight,
    [property: Description("With normalize, what its values were divided by. Those of 'total' have a geometric mean of 1.")]
        double? SizeFactor,
    [property: Description("With pool, how many samples it sums.")] int? Pooled,
    string? Subject,
    [property: Description("With components, its scores on them.")] IReadOnlyList<double>? Components
);

internal static class UsedSamples
{
    public static async Task<Page<UsedSample>> ListAsync(
        Guid id,
        [AsParameters] Paging paging,
        Workspace workspace,
        JobStore jobs,
        ScreeningPlanner planner,
        DatasetReader datasets,
        CancellationToken cancellation
    )
    {
        var screening = await jobs.FindSucceededAsync<Screening>(workspace.Name, id, cancellation);
        var plan = await planner.PlanAsync(screening, cancellation);
        var all = Of(screening, plan, await datasets.SampleIdsAsync(plan.Dataset, cancellation), paging.FromPlace);
        return paging.Cut(all.Take(paging.Size + 1).Index().ToList(), sample => paging.FromPlace + sample.Index, sample => sample.Item);
    }

    /// <summary>In the dataset's order.</summary>
    public static IEnumerable<UsedSample> Of(Screening screening, ScreeningPlan plan, string[]? ids, int skipped = 0)
    {
        var run = plan.Runs[0];
        var names = plan.NamesOf(plan.Screenings[0], ids);
        var groups = screening.Overview?.Groups;
        double[] codes = groups is null ? [] : [.. run.Outcomes[0].Values.Distinct().Order()];
        var weights = run.Fit(0).Model?.Weights;
        var factors = run.Scaling.SizeFactors();
        return run
            .Cohort.Places.Where(position => position >= 0)
            .Skip(skipped)
            .Select(position => new UsedSample(
                names(run.Cohort.Rows[position]),
                groups?[Array.BinarySearch(codes, run.Outcomes[0].Values[position])].Label,
                weights?[position],
                factors?[position],
                run.Pools?.Sizes[run.Cohort.Rows[position]],
                plan.Screenings[0].Resolved.Subject?.TextAt(ScreeningPlan.InputOf(run, position)),
                run.Options.Components is null ? null : run.ComponentsOf(position)
            ));
    }
}
