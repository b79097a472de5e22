using System.Text.Json.Nodes;
using Microsoft.Extensions.Caching.Memory;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Quality;
using RobustScreening.Engine.Runs;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>
/// What only the data itself can show of a screening: odd samples, and structure among genotypes.
/// </summary>
internal sealed class QualityWarnings(IMemoryCache cache)
{
    private const int MostSamples = 200;
    private const double Inflated = 1.1;

    public Warning?[] Of(
        ScreeningPlan plan,
        PlannedScreening planned,
        string[]? ids,
        double? inflation,
        Func<IFeatureSource> open,
        Lazy<ValueScale> scale,
        CancellationToken cancellation
    ) => [OddSamples(plan, planned, ids, open, cancellation), Inflation(plan.Dataset, plan.Runs[planned.Run], inflation, scale)];

    private Warning? OddSamples(
        ScreeningPlan plan,
        PlannedScreening planned,
        string[]? ids,
        Func<IFeatureSource> open,
        CancellationToken cancellation
    )
    {
        var run = plan.Runs[planned.Run];
        var oddness = run.Cohort.Samples <= MostSamples ? OddnessWithin(plan.Dataset, run, open, cancellation) : null;
        var odd = (oddness ?? [])
            .Index()
            .Where(sample => sample.Item > SampleLikeness.OddAbove)
            .OrderByDescending(sample => sample.Item)
            .ToList();
        if (odd.Count == 0)
        {
            return null;
        }

        var nameOf = plan.NamesOf(planned, ids);
        var names = odd.ConvertAll(sample => nameOf(run.Cohort.Rows[sample.Index]));
        var listed = string.Join(", ", names.Zip(odd, (name, sample) => $"{Quote(name)} ({sample.Item:0.0})").Take(4 * Few));
        var canOmit = ids is not null && run.Pools is null;
        return new(
            "odd-samples",
            $"{Count(odd.Count, run.Pools is null ? "sample" : "pool")} of {run.Cohort.Samples:N0} {(odd.Count == 1 ? "is" : "are")} unlike all others, by this many times the usual distance: {listed}. "
                + $"A library may have failed. Nothing was dropped; to leave one out, use '{(canOmit ? "omitSamples" : "where")}'.",
            Suggestion: canOmit
                ? new() { ["omitSamples"] = ExposureWarnings.Texts([.. planned.Resolved.Request.OmitSamples ?? [], .. names]) }
                : null
        );
    }

    /// <summary>
    /// Where a whole study's genes change, that is biology. Among genotypes it is ancestry or kinship.
    /// </summary>
    private static Warning? Inflation(Dataset dataset, Run run, double? inflation, Lazy<ValueScale> scale)
    {
        bool AreGenotypes() => dataset.Reading.Format is "plink" or "vcf" or "plink-raw" || scale.Value.AreGenotypes;
        if (!(inflation > Inflated) || run.Pools is not null || !AreGenotypes())
        {
            return null;
        }

        var finding =
            $"The inflation is {inflation:0.0#}: the typical variant is that much more significant than chance, as when ancestry or kinship goes with the response. ";
        var more = Math.Min(10, run.Cohort.Samples / 10);
        if (run.Options.Components is not null || more < 1)
        {
            return new(
                "inflated",
                finding
                    + "Components have not removed it. Relatives, a trait of very many variants, or variants from one locus do this, so trust only the strongest hits."
            );
        }

        var suggestion = new JsonObject { ["components"] = more };
        if (!run.Method.TakesExposures)
        {
            suggestion["method"] = MethodCatalog.ForBatches;
            suggestion["inference"] = null;
        }

        return new("inflated", finding + "Most hits may be due to that. Allow for it with 'components'.", Suggestion: suggestion);
    }

    /// <summary>The oddness of a run's samples among themselves. Screenings of the same samples share it.</summary>
    private double[]? OddnessWithin(Dataset dataset, Run run, Func<IFeatureSource> open, CancellationToken cancellation)
    {
        double[]? Find()
        {
            using var source = open();
            return new SampleLikeness(run.Cohort, run.Features.CandidatesIn(0, run.Features.Count), source, cancellation).Oddness();
        }

        var key = (dataset.Id, string.Join(' ', run.Cohort.Rows), string.Join(' ', run.Features.LeftOut.Order()));
        var options = new MemoryCacheEntryOptions { Size = 4_000 + (2 * key.Item3.Length), SlidingExpiration = TimeSpan.FromMinutes(30) };
        return run.Pools is null ? cache.GetOrCreate(key, _ => Find(), options) : Find();
    }
}
