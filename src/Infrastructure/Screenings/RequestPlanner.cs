using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using RobustScreening.Infrastructure.Datasets;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>Resolves requests against their dataset, chooses their samples, and puts those that can share their passes into one run.</summary>
internal sealed class RequestPlanner(DatasetContent datasets)
{
    public async Task<QuestionReader> OpenAsync(Dataset dataset, IEnumerable<ScreeningRequest> requests, CancellationToken cancellation)
    {
        var columns = await ColumnFinder.CreateAsync(dataset, requests.SelectMany(QuestionReader.NamesIn), datasets, cancellation);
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
        var density = (await datasets.ProfileAsync(dataset, cancellation))?.Density ?? 1;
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
}
