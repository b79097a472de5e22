using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Engine.Quality;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Api.Plots;

/// <summary>Reads what the plots of a dataset's samples need.</summary>
internal sealed class DatasetPlots(SampleChecks checks, Profiles profiles, DatasetReader datasets)
{
    public const string Kinds = "samples, similarity or totals";

    public async Task<Action<Figure>> PrepareAsync(Dataset dataset, string kind, string? color, CancellationToken cancellation)
    {
        Action<Figure, ShownSamples> draw = kind switch
        {
            "samples" => SampleCheckPlots.Components,
            "similarity" => SampleCheckPlots.Similarity,
            "totals" => SampleCheckPlots.Totals,
            _ => throw new RefusalException(RefusalKind.NotFound, "not-found", $"There is no plot {Wording.Quote(kind)}. Ask for {Kinds}."),
        };
        var column = color is null ? null : await ColumnAsync(dataset, color, cancellation);
        var check = await checks.GetAsync(dataset, cancellation);
        var totals = (await profiles.GetAsync(dataset, cancellation)).Totals;
        var nameOf = ScreeningPlan.SampleNames(await datasets.SampleIdsAsync(dataset, cancellation));
        var places = check.Picture.Samples;
        var shown = new ShownSamples(
            check.Picture,
            Array.ConvertAll(places, sample => nameOf(sample)),
            Array.ConvertAll(places, sample => check.Oddness?[sample] > SampleLikeness.OddAbove),
            Array.ConvertAll(places, sample => totals[sample]),
            column is null ? new Strata([""], new int[places.Length]) : Strata.Of(column, places),
            (places.Length < dataset.Samples ? $"{places.Length:N0} of " : "")
                + Wording.Count(dataset.Samples, "sample")
                + (column is null ? "" : $" by {Figure.Label(column.Name)}")
        );
        return figure => draw(figure, shown);
    }

    private async Task<CodedColumn> ColumnAsync(Dataset dataset, string name, CancellationToken cancellation)
    {
        var columns = await ColumnFinder.CreateAsync(dataset, [name], datasets, cancellation);
        return await columns.LoadAsync("color", await columns.ResolveAsync("color", name, cancellation), cancellation);
    }
}
