using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Service.Tests;

public class PlanCacheTests
{
    private readonly PlanCache cache = new();
    private int made;

    [Fact]
    public async Task A_plan_of_any_size_is_made_once_for_all_its_shards_until_newer_ones_push_it_out()
    {
        var job = NewJob();

        var plans = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => GetAsync(job)));
        await GetAsync(NewJob());

        Assert.InRange(plans[0].Bytes, 200_000_000, long.MaxValue);
        Assert.All(plans, plan => Assert.Same(plans[0], plan));
        Assert.Same(plans[0], await GetAsync(job));
        Assert.Equal(2, made);

        await GetAsync(NewJob());
        await GetAsync(NewJob());
        Assert.NotSame(plans[0], await GetAsync(job));
    }

    [Fact]
    public async Task A_plan_is_made_anew_once_a_pass_has_measured_the_samples()
    {
        var job = NewJob();
        var before = await GetAsync(job);

        job.Measurements++;

        Assert.NotSame(before, await GetAsync(job));
    }

    private static Screening NewJob() =>
        new()
        {
            DatasetId = Guid.Empty,
            DatasetSha256 = "",
            Request = new(),
        };

    private Task<ScreeningPlan> GetAsync(Screening job) => cache.GetAsync(job, _ => MakeAsync(), default);

    private async Task<ScreeningPlan> MakeAsync()
    {
        Interlocked.Increment(ref made);
        await Task.Yield();
        double[] values = [1, 2, 3, 4, 5];
        var dataset = new Dataset
        {
            Workspace = "lab",
            Name = "",
            Sha256 = "",
            Fingerprint = "",
            Reading = null!,
            Warnings = [],
            Samples = 5_000_000,
            Features = 1,
            Variables = 0,
            CreatedAt = default,
        };
        return new ScreeningPlan(dataset, [Screener.RunOf([values], values, new())], []);
    }
}
