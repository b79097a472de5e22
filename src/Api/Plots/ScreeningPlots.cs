using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Http;
using RobustScreening.Api.Screenings;
using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Quality;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Results;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Api.Plots;

/// <summary>Reads what each of a screening's plots needs. Drawing comes after, since only one figure is drawn at a time.</summary>
internal sealed class ScreeningPlots(ResultStore store, FeatureViews views, ScreeningPlanner planner, DatasetReader datasets)
{
    public const string Kinds =
        "volcano, ma, manhattan, heatmap, samples, ranking, direction, p-values, groups, survival, scatter or surface";

    private const int HeatmapRows = 25;
    private const int MostComponentFeatures = 500;
    private const int MostComponentSamples = 3_000;
    private const int MostCellsToRead = 100_000_000;

    public static RefusalException Nothing(string why) => RefusalException.Conflict("nothing-to-plot", why);

    public async Task<Action<Figure>> PrepareAsync(Screening screening, string kind, int? feature, CancellationToken cancellation)
    {
        var rows = store.ReadAllAsync(screening, cancellation);
        int Index() => feature ?? throw QueryOptions.Invalid($"The plot '{kind}' needs the option 'feature', the 'index' of a result.");
        return await (
            kind switch
            {
                "volcano" => RankingPlots.VolcanoAsync(screening, rows),
                "ma" => RankingPlots.MeansAsync(screening, rows),
                "manhattan" => ManhattanPlot.PrepareAsync(screening, rows),
                "ranking" => RankingPlots.RankingAsync(screening, rows),
                "direction" => RankingPlots.DirectionAsync(screening, rows),
                "p-values" => RankingPlots.PValuesAsync(screening, rows),
                "heatmap" => HeatmapAsync(screening, cancellation),
                "samples" => SamplesAsync(screening, cancellation),
                "groups" => GroupsAsync(screening, Index(), cancellation),
                "survival" => OfValuesAsync(screening, Index(), SurvivalPlot.Draw, cancellation),
                "scatter" => OfViewAsync(screening, Index(), FeaturePlots.Scatter, cancellation),
                "surface" => OfViewAsync(screening, Index(), FeaturePlots.Surface, cancellation),
                _ => throw new RefusalException(
                    RefusalKind.NotFound,
                    "not-found",
                    $"There is no plot {Wording.Quote(kind)}. Ask for {Kinds}."
                ),
            }
        );
    }

    private async Task<Action<Figure>> OfViewAsync(
        Screening screening,
        int index,
        Action<Figure, FeatureView, ScreeningRequest> plot,
        CancellationToken cancellation
    )
    {
        var view = await views.GetAsync(screening, index, cancellation);
        var compared = screening.Request.Compare is null ? null : screening.Overview!.Groups!.Select(group => group.Label).ToList();
        return figure => plot(figure, view, screening.Request with { Levels = screening.Request.Levels ?? compared });
    }

    private async Task<Action<Figure>> OfValuesAsync(
        Screening screening,
        int index,
        Action<Figure, Screening, ResultRow, Outcome, double[]> plot,
        CancellationToken cancellation
    )
    {
        var result = await views.ResultAsync(screening, index, cancellation);
        var (run, values) = await ReadAsync(screening, [index], values => values, cancellation);
        return Array.TrueForAll(values[0], double.IsNaN)
            ? throw Nothing("The feature has no values in the samples of this screening.")
            : figure => plot(figure, screening, result, run.Outcomes[0], values[0]);
    }

    private async Task<Action<Figure>> GroupsAsync(Screening screening, int index, CancellationToken cancellation)
    {
        var result = await views.ResultAsync(screening, index, cancellation);
        var asked = (await planner.PlanAsync(screening, cancellation)).Screenings[0].Resolved;
        var (run, read) = await ReadAsync(screening, [index], values => values, cancellation);
        if (Array.TrueForAll(read[0], double.IsNaN))
        {
            throw Nothing("The feature has no values in the samples of this screening.");
        }

        var points = GroupPoints.Of(read[0], screening, run, asked) with { WildChances = run.Fit(0, cancellation).WildChances(read[0]) };
        return figure =>
            BoxPlot.Draw(
                figure,
                screening,
                Captions.Feature(result),
                $"{Figure.Label(result.Feature)} ({Captions.Scale(screening.Request)})",
                points
            );
    }

    private async Task<Action<Figure>> HeatmapAsync(Screening screening, CancellationToken cancellation)
    {
        var top = await store
            .ReadAllAsync(screening, cancellation)
            .Take(HeatmapRows)
            .Where(row => row[Columns.Utility] is not null)
            .ToListAsync(cancellation);
        top =
            top.Count > 0
                ? [.. top.OrderByDescending(row => row[Columns.Spearman] ?? row[Columns.Effect])]
                : throw Nothing("No feature was scored.");
        var outcome = (await planner.PlanAsync(screening, cancellation)).Runs[0].Outcomes[0];
        var bins = Heatmaps.Bins(Strata.Of(screening, outcome), outcome.Values);
        var (_, cells) = await ReadAsync(
            screening,
            top.ConvertAll(row => row.Index),
            values => Heatmaps.Percentiles(values, bins),
            cancellation
        );
        return figure => Heatmaps.OfSamples(figure, screening, top.ConvertAll(row => row.ShortName), bins, cells);
    }

    /// <summary>The features are spread evenly over the file. The top ones would show groups even in pure noise.</summary>
    private async Task<Action<Figure>> SamplesAsync(Screening screening, CancellationToken cancellation)
    {
        var scored = await store
            .ReadAllAsync(screening, cancellation)
            .Where(row => row[Columns.Utility] is not null)
            .Select(row => row.Index)
            .ToArrayAsync(cancellation);
        Array.Sort(scored);
        var features =
            scored.Length > 1
                ? Sequence.Thin(scored, Math.Min(MostComponentFeatures, MostCellsToRead / screening.Samples))
                : throw Nothing("Fewer than two features were scored.");
        var shown = Sequence.Thin(Sequence.Range(0, screening.Samples), MostComponentSamples);
        var (run, thinned) = await ReadAsync(
            screening,
            features,
            values => Array.ConvertAll(shown, sample => values[sample]),
            cancellation
        );
        var strata = Strata.Of(screening, run.Outcomes[0]);
        var map = SampleMap.OfRanks(thinned);
        return figure =>
            SamplePlot.Draw(
                figure,
                screening,
                strata with
                {
                    Codes = Array.ConvertAll(shown, sample => strata.Codes[sample]),
                },
                map,
                features.Length
            );
    }

    /// <param name="reduce">Keeps what is needed of each feature, so that a million samples are in memory only once.</param>
    private async Task<(Run Run, double[][] Values)> ReadAsync(
        Screening screening,
        IReadOnlyList<int> indexes,
        Func<double[], double[]> reduce,
        CancellationToken cancellation
    )
    {
        var plan = await planner.PlanAsync(screening, cancellation);
        using var source = plan.Runs[0].Through(await datasets.SourcesAsync(plan.Dataset, cancellation))();
        return (plan.Runs[0], [.. indexes.Select(index => reduce(plan.Runs[0].Read(source, [index], cancellation)[0]))]);
    }
}
