using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using RobustScreening.Engine.Stages;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>Resolves requests against their dataset, chooses their samples, and puts those that can share their passes into one run.</summary>
internal sealed class ScreeningPlanner(AppDbContext db, DatasetReader datasets, NameIndex names, Profiles profiles, PlanCache cache)
{
    public async Task<QuestionReader> OpenAsync(Dataset dataset, IEnumerable<ScreeningRequest> requests, CancellationToken cancellation)
    {
        var columns = await ColumnFinder.CreateAsync(dataset, requests.SelectMany(QuestionReader.NamesIn), datasets, names, cancellation);
        return new QuestionReader(
            columns,
            await datasets.SampleIdsAsync(dataset, cancellation),
            await datasets.SampleOrderAsync(dataset, cancellation)
        );
    }

    /// <param name="describe">Where there are several requests, what a refusal calls one.</param>
    public async Task<ScreeningPlan> PlanAsync(
        Dataset dataset,
        IReadOnlyList<ScreeningRequest> requests,
        Func<int, string>? describe,
        CancellationToken cancellation
    )
    {
        RequestOptions.Check(requests[0]);
        var reader = await OpenAsync(dataset, requests, cancellation);
        var density = await profiles.DensityAsync(dataset, cancellation) ?? 1;
        var bytesPerFeature = (double)dataset.StoredBytes / dataset.Features;
        var size = new FeatureSet(dataset.Features, dataset.Samples)
        {
            Density = density,
            BytesPerFeature = bytesPerFeature,
            // Nothing else takes under half a byte a cell without being mostly 0.
            AreGenotypes = bytesPerFeature < dataset.Samples * Math.Min(0.5, 2 * density),
        };
        var groups = new List<SharedRun>();
        var screenings = new List<PlannedScreening>();
        foreach (var (place, request) in requests.Index())
        {
            try
            {
                screenings.Add(Place(await reader.ReadAsync(request, cancellation), groups));
            }
            catch (RefusalException refusal) when (describe is not null)
            {
                throw refusal.In(describe(place));
            }
        }

        var plan = new ScreeningPlan(dataset, groups.ConvertAll(group => RunOf(group.Members, size)), screenings);
        return screenings.TrueForAll(screening => plan.FeaturesOf(screening) > 0)
            ? plan
            : throw RefusalException.Invalid(
                "no-features",
                "No feature is left to screen once the response, the exposures and 'exclude' are taken out."
            );
    }

    /// <summary>The plan of a stored screening or batch, with what its passes have found.</summary>
    public Task<ScreeningPlan> PlanAsync(Job job, CancellationToken cancellation) =>
        cache.GetAsync(job, earlier => ReplanAsync(job, earlier, cancellation), cancellation);

    /// <summary>Requests that can go through the data together.</summary>
    private sealed record SharedRun(Method Method, int[] Rows, List<ResolvedRequest> Members);

    private static PlannedScreening Place(ResolvedRequest asked, List<SharedRun> groups)
    {
        var options = asked.Question.Options;
        var method = RequestOptions.Refusing(() => OptionRules.Check(options));
        if (options.Pool is not null)
        {
            // Its samples are its own pools.
            groups.Add(new SharedRun(method, [], [asked]));
            return new PlannedScreening(asked, groups.Count - 1, 0);
        }

        var rows = RequestOptions.Refusing(() => new SampleChoice(asked.Question, method.Needs)).Rows;
        method = method.For(asked.Question).Method;

        // Totals, medians and the variance filter depend on which features there are, and a response is none of its own.
        var dependsOnFeatures =
            options.Normalize is not null
            || options.TopVariance is not null
            || options.Components is not null
            || Run.DividesByTotals(options);
        bool Fits(SharedRun group) =>
            group.Method == method
            && group.Rows.AsSpan().SequenceEqual(rows)
            && (!dependsOnFeatures || group.Members[0].Question.OwnFeatures.SetEquals(asked.Question.OwnFeatures))
            && group.Members.Count < method.MostOutcomes(rows.Length);

        var run = groups.FindIndex(Fits);
        if (run < 0)
        {
            run = groups.Count;
            groups.Add(new SharedRun(method, rows, []));
        }

        groups[run].Members.Add(asked);
        return new PlannedScreening(asked, run, groups[run].Members.Count - 1);
    }

    private static Run RunOf(List<ResolvedRequest> members, FeatureSet size)
    {
        var responses = members[0]
            .Question.OwnFeatures.Where(index => members.TrueForAll(member => member.Question.OwnFeatures.Contains(index)));
        var features = size with { LeftOut = members[0].LeftOut.Union(responses).ToHashSet() };
        return RequestOptions.Refusing(() => MethodCatalog.Start(members.ConvertAll(member => member.Question), features));
    }

    private async Task<ScreeningPlan> ReplanAsync(Job job, ScreeningPlan? earlier, CancellationToken cancellation)
    {
        var plan = earlier
            ?? await PlanAsync(await datasets.FindAsync(job, cancellation), ((IScreeningWork)job).Requests, null, cancellation);
        var screening = job as Screening;
        var owner = screening?.BatchId ?? job.Id;
        var ownRun = screening?.BatchRun;
        var stored = await db
            .Findings.AsNoTracking()
            .Where(finding => finding.JobId == owner && (ownRun == null || finding.Run == ownRun))
            .OrderBy(finding => finding.Id)
            .ToListAsync(cancellation);
        var byRun = stored.ToLookup(finding => ownRun is null ? finding.Run : 0);
        Run Restore(Run run, int place)
        {
            var findings = byRun[place]
                .Aggregate(Findings.None, (known, finding) =>
                    known.With(finding.Name, StoredTable.Parse(finding.Cells, Pipeline.AllColumns))
                );
            return screening is { Submitted: null } ? run.With(run.Method, run.Questions, findings, hasEffects: false) : run.With(findings);
        }

        return plan with
        {
            Runs = [.. plan.Runs.Select(Restore)],
        };
    }
}
