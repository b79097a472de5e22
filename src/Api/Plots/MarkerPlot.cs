using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Batches;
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

    public async Task<Action<Figure>> PrepareAsync(List<LabelledScreening> all, CancellationToken cancellation)
    {
        var members = all.Take(MostMembers).ToList();
        var top = new List<ResultRow>();
        foreach (var (screening, _) in members)
        {
            // A class's markers are the features that are high in it.
            var selected = store
                .ReadSelectedAsync(screening, cancellation)
                .Where(row => screening.Request.Compare is null || row[Columns.Spearman] > 0);
            top.AddRange(await selected.Take(Math.Clamp(MostRows / members.Count, 1, MostOfEach)).ToListAsync(cancellation));
        }

        top =
            top.Count > 0
                ? [.. top.DistinctBy(row => row.Index)]
                : throw ScreeningPlots.Nothing("None of the batch's screenings selected a feature.");
        var dataset = await datasets.FindAsync(members[0].Screening, cancellation);
        var columns = new List<Dictionary<int, double>>();
        foreach (var (screening, _) in members)
        {
            var rows = await orders.FindAsync(screening, dataset, top.Select(row => row.Index), cancellation);
            columns.Add(rows.ToDictionary(row => row.Index, row => row[Columns.Spearman] ?? double.NaN));
        }

        double[][] cells = [.. top.Select(row => columns.Select(column => column.GetValueOrDefault(row.Index, double.NaN)).ToArray())];
        var which = members.Count < all.Count ? $"the first {members.Count} of {all.Count:N0}" : "each";
        var title = members[0].Screening.Request is { Compare: not null } request
            ? $"Top markers of {which} group in {Figure.Label(request.Response)}"
            : $"Top features of {which} response";
        return figure =>
            Heatmaps.OfMembers(figure, title, top.ConvertAll(row => row.Feature), members.ConvertAll(member => member.Label), cells);
    }
}
