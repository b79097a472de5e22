using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Batches;
using RobustScreening.Domain.Batches;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Api.Plots;

/// <summary>The top features of each of a batch's screenings, and how each does in all of them.</summary>
internal sealed class MarkerPlot(ResultStore store, ResultOrders orders, DatasetReader datasets)
{
    private const int MostMembers = 30;
    private const int MostRows = 45;
    private const int MostOfEach = 5;

    public async Task<Action<Figure>> PrepareAsync(BatchRequest batch, List<LabelledScreening> all, CancellationToken cancellation)
    {
        var members = all.Take(MostMembers).ToList();
        var top = new List<ResultRow>();
        var areClasses = batch.EachClassOf is not null;
        foreach (var (screening, _) in members)
        {
            // A class's markers are the features that are high in it.
            var selected = store.ReadSelectedAsync(screening, cancellation).Where(row => !areClasses || row.Direction == Direction.Up);
            top.AddRange(await selected.Take(Math.Clamp(MostRows / members.Count, 1, MostOfEach)).ToListAsync(cancellation));
        }

        top =
            top.Count > 0
                ? [.. top.DistinctBy(row => row.Index)]
                : throw ScreeningPlots.Nothing("None of the batch's screenings selected a feature.");
        var dataset = await datasets.FindAsync(members[0].Screening, cancellation);

        // One scale for all, and moderated has no rank correlation.
        var areRanked =
            top.TrueForAll(row => row[Columns.Spearman] is not null)
            && members.DistinctBy(member => member.Screening.Request.Method).Count() == 1;
        var (shown, legend) =
            areRanked ? (Columns.Spearman, "Rank correlation")
            : top.Exists(row => row[Columns.Effect] is not null) ? (Columns.Effect, "Effect")
            : (Columns.Utility, "Utility");
        var columns = new List<Dictionary<int, double>>();
        foreach (var (screening, _) in members)
        {
            var rows = await orders.FindAsync(screening, dataset, top.Select(row => row.Index), cancellation);
            columns.Add(rows.ToDictionary(row => row.Index, row => row[shown] ?? double.NaN));
        }

        double[][] cells = [.. top.Select(row => columns.Select(column => column.GetValueOrDefault(row.Index, double.NaN)).ToArray())];
        var which = members.Count < all.Count ? $"the first {members.Count} of {all.Count:N0}" : "each";
        var title = batch switch
        {
            { EachClassOf: { } column } => $"Top markers of {which} group in {Figure.Label(column)}",
            { EachPairOf: { } column } => $"Top features of {which} pair in {Figure.Label(column)}",
            { Within: { } column } => $"Top features within {which} {Figure.Label(column)}",
            _ => $"Top features of {which} response",
        };
        return figure =>
            Heatmaps.OfMembers(
                figure,
                title,
                top.ConvertAll(row => row.ShortName),
                members.ConvertAll(member => member.Label),
                cells,
                legend
            );
    }
}
