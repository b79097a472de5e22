using Microsoft.AspNetCore.Http.Features;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Api.Jobs;

/// <summary>Results as a file, in one of the three formats.</summary>
internal sealed record Download(string Extension, string ContentType)
{
    public static IReadOnlyList<Download> Formats { get; } =
    [
        new("csv", "text/csv; charset=utf-8"),
        new("tsv", "text/tab-separated-values; charset=utf-8"),
        new("parquet", "application/vnd.apache.parquet"),
    ];

    /// <param name="name">The route's, to which the format is added.</param>
    public void Describe(RouteHandlerBuilder route, string name, string what) =>
        route
            .Produces<Stream>(StatusCodes.Status200OK, ContentType.Split(';')[0])
            .WithName($"{name}{char.ToUpperInvariant(Extension[0])}{Extension[1..]}")
            .WithSummary($"Download {what} as .{Extension}");

    public Task WriteAsync(
        HttpResponse response,
        string fileName,
        IReadOnlyList<ResultField> fields,
        IAsyncEnumerable<ResultRow> rows,
        CancellationToken cancellation
    )
    {
        response.ContentType = ContentType;
        response.Headers.ContentDisposition = $"attachment; filename=\"{fileName}.{Extension}\"";
        response.HttpContext.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = Extension == "parquet";
        return WriteAsync(response.Body, fields, rows, cancellation);
    }

    public Task WriteAsync(
        Stream file,
        IReadOnlyList<ResultField> fields,
        IAsyncEnumerable<ResultRow> rows,
        CancellationToken cancellation
    ) =>
        Extension == "parquet"
            ? ParquetExport.WriteAsync(file, fields, rows, cancellation)
            : DelimitedExport.WriteAsync(file, Extension == "csv" ? ',' : '\t', fields, rows, cancellation);
}
