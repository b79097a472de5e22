using System.Runtime.InteropServices;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Domain.Sets;
using RobustScreening.Engine.Sets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Screenings;
using static RobustScreening.Infrastructure.Screenings.RequestOptions;

namespace RobustScreening.Infrastructure.Sets;

internal sealed class EnrichmentSubmitter(EnrichmentPlanner planner, Limits limits, JobQueue queue)
{
    private const int BytesPerSet = 400;

    /// <summary>Refuses what is wrong with a request whatever its screening, and fills in its defaults.</summary>
    public static EnrichmentRequest Check(EnrichmentRequest asked)
    {
        var request = asked with
        {
            Match = asked.Match ?? [],
            MinSize = asked.MinSize ?? SetTests.UsualLeast,
            MaxSize = asked.MaxSize ?? SetTests.UsualMost,
            Fdr = asked.Fdr ?? ResultTally.UsualLevel,
        };
        Require(request.MinSize >= 1, $"'minSize' is {request.MinSize}, but must be at least 1.");
        Require(
            request.MaxSize >= request.MinSize,
            $"'maxSize' is {request.MaxSize}, but must be at least 'minSize', which is {request.MinSize}."
        );
        Require(request.Fdr is > 0 and < 1, $"'fdr' is {request.Fdr}, but must be above 0 and below 1.");
        return request;
    }

    public async Task<Enrichment> SubmitAsync(Screening screening, EnrichmentRequest asked, Origin origin, CancellationToken cancellation)
    {
        var request = Check(asked);
        var plan = await planner.PlanAsync(screening, request, cancellation);
        var warnings = plan.Sets.Check();
        var tests = plan.Sets.TestsOn(plan.Run);
        var seconds = Refusing(tests.Seconds);
        limits.CheckWork(seconds, "Test fewer sets, or pool the samples.");
        var enrichment = new Enrichment
        {
            DatasetId = screening.DatasetId,
            ScreeningId = screening.Id,
            SetsId = request.SetsId,
            Request = request,
            Matches = plan.Sets.Counts,
            Features = plan.Sets.Tested.Count,
            Warnings = warnings,
        };
        byte[][] inputs = [.. tests.Parts().Select(part => MemoryMarshal.AsBytes([part.First, part.Count]).ToArray())];
        await queue.SubmitAsync(
            enrichment,
            [],
            new Submission(asked, origin),
            new Round(inputs, seconds, 0.9),
            (long)BytesPerSet * enrichment.Features,
            cancellation
        );
        return enrichment;
    }
}
