using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;
using RobustScreening.Api.Http;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Infrastructure.Results;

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

    [FromServices]
    public required ResultStore Store { get; init; }

    [FromServices]
    public required ResultOrders Orders { get; init; }

    /// <summary>Each result with its place in the order, from which a later page can go on.</summary>
    /// <param name="expected">About how many the caller will take.</param>
    public IAsyncEnumerable<(int Place, ResultRow Row)> ReadAsync(RankedJob job, int from, int expected, CancellationToken cancellation)
    {
        var rows = Sort is null or "rank"
            ? Store.ReadAsync(job, from + 1, Selected == true, cancellation).Select(row => (Place: row.Rank - 1, Row: row))
            : Orders.ReadAsync(job, ReadSort(Sort, ResultKinds.Of(job)), from, expected, cancellation);
        return Selected != false && Search is null
            ? rows
            : rows.Where(found => (Selected != false || !found.Row.Selected) && found.Row.Matches(Search ?? ""));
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
