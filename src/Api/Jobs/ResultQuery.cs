using System.ComponentModel;
using System.Globalization;
using Microsoft.AspNetCore.Mvc;
using RobustScreening.Api.Http;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Sets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;
using RobustScreening.Infrastructure.Sets;

namespace RobustScreening.Api.Jobs;

/// <summary>Which of a job's results to give, and in what order.</summary>
internal sealed class ResultQuery
{
    [FromQuery(Name = "selected")]
    public bool? Selected { get; init; }

    [FromQuery(Name = "search"), Description("Part of a feature's name or of an annotation, in any letter case.")]
    public string? Search { get; init; }

    [FromQuery(Name = "sort"), Description("A numeric field, such as pValue; -effect is descending. Nulls come last. By default rank.")]
    public string? Sort { get; init; }

    [FromQuery(Name = "range"), Description("FIELD:MIN:MAX keeps the results whose numeric field lies there; either bound may be empty.")]
    public string[]? Ranges { get; init; }

    [FromQuery(Name = "enrichment"), Description("With 'set', for a screening: only the members of that set of this enrichment.")]
    public Guid? EnrichmentId { get; init; }

    [FromQuery(Name = "set")]
    public string? Set { get; init; }

    [FromServices]
    public required JobStore Jobs { get; init; }

    [FromServices]
    public required EnrichmentPlanner Enrichments { get; init; }

    [FromServices]
    public required ResultStore Store { get; init; }

    [FromServices]
    public required ResultOrders Orders { get; init; }

    /// <summary>Each result with its place in the order, from which a later page can go on.</summary>
    /// <param name="expected">About how many the caller will take.</param>
    public async Task<IAsyncEnumerable<(int Place, ResultRow Row)>> OpenAsync(
        RankedJob job,
        int from,
        int expected,
        CancellationToken cancellation
    )
    {
        var rows = Sort is null or "rank"
            ? Store.ReadAsync(job, from + 1, Selected == true, cancellation).Select(row => (Place: row.Rank - 1, Row: row))
            : Orders.ReadAsync(job, ReadSort(Sort, ResultKinds.Of(job)), from, expected, cancellation);
        var members = await MembersAsync(job, cancellation);
        var search = Search?.Trim() ?? "";
        var ranges = Array.ConvertAll(Ranges ?? [], range => ReadRange(range, ResultKinds.Of(job)));
        rows = ranges.Length == 0 ? rows : rows.Where(found => Array.TrueForAll(ranges, holds => holds(found.Row)));
        return Selected != false && search == "" && members is null
            ? rows
            : rows.Where(found =>
                (Selected != false || !found.Row.Selected) && members?.Contains(found.Row.Index) != false && found.Row.Matches(search)
            );
    }

    private static Predicate<ResultRow> ReadRange(string range, ResultKind kind)
    {
        static double Bound(string text, double otherwise) =>
            text == "" ? otherwise
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var bound) ? bound
            : double.NaN;

        if (
            range.Split(':') is [var name, var from, var to]
            && kind.Fields.FirstOrDefault(field => field.IsNumeric && field.Name == name)?.Number is { } read
        )
        {
            var (low, high) = (Bound(from, double.NegativeInfinity), Bound(to, double.PositiveInfinity));
            if (low <= high)
            {
                return row => read(row) >= low && read(row) <= high;
            }
        }

        throw QueryOptions.Invalid(
            $"The option 'range' is {Wording.Quote(range)}, but must be a numeric field and two bounds, such as effect:1: or pValue:0:0.01."
        );
    }

    private async Task<HashSet<int>?> MembersAsync(RankedJob job, CancellationToken cancellation)
    {
        if (EnrichmentId is null && Set is null)
        {
            return null;
        }

        var enrichment =
            EnrichmentId is { } id && Set is not null ? await Jobs.FindAsync<Enrichment>(job.Workspace, id, cancellation) : null;
        if (enrichment?.ScreeningId != job.Id)
        {
            throw QueryOptions.Invalid(
                "The options 'enrichment' and 'set' go together, on the results of the screening that the enrichment tested."
            );
        }

        var sets = (await Enrichments.PlanAsync(enrichment, cancellation)).Sets;
        return [.. sets.PlacesOf(Set!).Select(place => sets.Ranking.Indexes[place])];
    }

    private ResultSort ReadSort(string sort, ResultKind kind)
    {
        var isDescending = sort.StartsWith('-');
        List<ResultField> numeric = [.. kind.Fields.Where(field => field.IsNumeric)];
        var field = numeric.Find(field => field.Name == sort[(isDescending ? 1 : 0)..])
            ?? throw QueryOptions.Invalid(
                $"The option 'sort' is {Wording.Quote(sort)}, but must be one of {string.Join(", ", numeric.Select(field => field.Name))}, with - in front for descending."
            );
        return new ResultSort(field, isDescending, Selected == true);
    }
}
