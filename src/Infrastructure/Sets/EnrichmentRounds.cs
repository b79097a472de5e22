using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Sets;
using RobustScreening.Engine;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Samples;
using RobustScreening.Engine.Sets;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;
using RobustScreening.Infrastructure.Screenings;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Sets;

/// <summary>One round, in which each shard tests a stretch of the sets.</summary>
internal sealed class EnrichmentRounds(AppDbContext db, EnrichmentPlanner planner, ResultWriter writer) : IJobRounds
{
    private const int FewForSets = 5;

    private EnrichmentPlan? plan;

    public async Task<byte[]> RunShardAsync(Job job, byte[] input, CancellationToken cancellation)
    {
        plan = await planner.PlanAsync((Enrichment)job, cancellation);
        using var source = plan.OpenFeatures();
        return StoredTable.ToBytes(
            plan.Sets.TestsOn(plan.Run).Test(BitConverter.ToInt32(input), BitConverter.ToInt32(input, sizeof(int)), source, cancellation)
        );
    }

    public async Task<RoundEnd> EndRoundAsync(Job job, CancellationToken cancellation)
    {
        var enrichment = (Enrichment)job;
        plan ??= await planner.PlanAsync(enrichment, cancellation);
        var outputs = await db
            .Shards.Where(shard => shard.JobId == job.Id)
            .OrderBy(shard => shard.Id)
            .Select(shard => shard.Output!)
            .ToListAsync(cancellation);
        var sets = plan.Sets;
        var (table, results) = sets.TestsOn(plan.Run)
            .Rank(ScoreTable.Join(outputs.ConvertAll(output => StoredTable.Parse(output, SetColumns.All))), enrichment.Request.Fdr!.Value);
        string Texts(SetResult result) =>
            SetResults.Texts(
                result.Leading.Select(place => sets.Names[place]).Distinct(),
                result.SameAs is { } better ? sets.Tested[better].Set.Name : null,
                sets.Tested[result.Index].Set.Description
            );
        var names = new NamedBlock(
            0,
            Array.ConvertAll(results, result => sets.Tested[result.Index].Set.Name),
            Array.ConvertAll(results, Texts)
        );
        enrichment.StoredBytes = await writer.StoreAsync(enrichment, table, names, cancellation);
        enrichment.Selected = results.Count(result => result.Selected);
        enrichment.Summary = Summary(enrichment, plan, results);
        return new RoundEnd(null);
    }

    private static string Summary(Enrichment job, EnrichmentPlan plan, SetResult[] results)
    {
        var selected = Array.FindAll(results, result => result.Selected);
        var up = selected.Count(result => result.Direction == SetDirection.Up);
        var moved =
            $"{(selected.Length == 0 ? "None" : $"{selected.Length:N0}")} of {Count(results.Length, "tested set")} of {plan.Collection.Name} moved at FDR {100 * job.Request.Fdr:G3}%";
        var split =
            selected.Length == 0
                ? "."
                : $": {up:N0} up and {selected.Length - up:N0} down.{Summaries.Direction(plan.Screening.Request, plan.Screening.Overview ?? new(null, null, null, [])).Replace("Positive", "Up", StringComparison.Ordinal).Replace("A positive effect", "Up", StringComparison.Ordinal)}";
        var folded = selected.Count(result => result.SameAs is not null) is > 0 and var same
            ? $" {same:N0} of those share most of their members with a better one."
            : "";
        var matches = $" {job.Matches.MatchedMembers:N0} of the sets' {job.Matches.Members:N0} names are among the scored features.";
        var size = StudySize.Of(plan.Run.Questions[0], plan.Run.Cohort.Rows);
        var isSmall = size.Subjects < (size.IsTwoGroups ? FewForSets : 2 * FewForSets);
        return moved
            + split
            + folded
            + matches
            + (isSmall ? " In so small a study the test has little power and can be too bold, so take these sets as leads." : "");
    }
}
