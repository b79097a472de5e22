using System.Globalization;
using Microsoft.AspNetCore.Http.HttpResults;
using RobustScreening.Api.Access;
using RobustScreening.Api.Datasets;
using RobustScreening.Api.Http;
using RobustScreening.Api.Screenings;
using RobustScreening.Domain;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Uploads;

namespace RobustScreening.Api.Uploads;

/// <summary>tus 1.0, with the extensions creation, termination and expiration.</summary>
internal static class UploadRoutes
{
    private const string Version = "1.0.0";
    private const string Resumable = "Tus-Resumable";
    private const string Offset = "Upload-Offset";
    private const string Length = "Upload-Length";
    private const string Metadata = "Upload-Metadata";
    private const string Expires = "Upload-Expires";
    private const string Piece = "application/offset+octet-stream";

    public static string[] Headers { get; } =
    [Resumable, "Tus-Version", "Tus-Extension", "Tus-Max-Size", Offset, Length, Metadata, Expires];

    /// <summary>Before routing: the protocol lets a client send PATCH as POST, and wants its version on every reply.</summary>
    public static void UseUploads(this WebApplication app) =>
        app.UseWhen(
            http => http.Request.Path.StartsWithSegments("/v1/uploads"),
            branch =>
                branch
                    .UseHttpMethodOverride()
                    .Use(
                        (http, next) =>
                        {
                            http.Response.OnStarting(() => Task.FromResult(http.Response.Headers[Resumable] = Version));
                            return next(http);
                        }
                    )
        );

    public static void MapUploads(this RouteGroupBuilder v1)
    {
        var all = v1.MapGroup("/uploads").WithTags("Uploads");
        all.MapMethods("", [HttpMethods.Options], Describe)
            .WithName("describeUploads")
            .SpeaksTus([], ["Tus-Version", "Tus-Extension", "Tus-Max-Size"])
            .WithSummary("What of tus is offered");

        var uploads = all.MapGroup("").AddEndpointFilter(RequireVersionAsync).ProducesProblems(412);
        uploads
            .MapPost("", CreateAsync)
            .WithName("createUpload")
            .SpeaksTus([Resumable, Length, Metadata], [Resumable, "Location", Offset, Expires])
            .WithSummary("Begin a resumable upload of Upload-Length bytes")
            .ProducesProblems(409, 413);

        var one = uploads.MapGroup("/{id:guid}").ProducesProblems(404);
        one.MapMethods("", [HttpMethods.Head], HeadAsync)
            .WithName("getUploadOffset")
            .SpeaksTus([Resumable], [Resumable, Offset, Length, Metadata, Expires])
            .WithSummary("How much of an upload has come");
        one.MapPatch("", AppendAsync)
            .WithName("appendToUpload")
            .SpeaksTus([Resumable, Offset], [Resumable, Offset, Expires], Piece)
            .WithSummary("Send the bytes from Upload-Offset on")
            .ProducesProblems(408, 409, 413, 415);
        one.MapDelete("", DeleteAsync)
            .WithName("deleteUpload")
            .SpeaksTus([Resumable], [Resumable])
            .WithSummary("Delete an upload, finished or not");
    }

    private static async ValueTask<object?> RequireVersionAsync(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        var http = call.HttpContext;
        Upload.RefuseRanges(http.Request);
        if (http.Request.Headers[Resumable] == Version)
        {
            return await next(call);
        }

        http.Response.Headers["Tus-Version"] = Version;
        await Problems.WriteAsync(http, StatusCodes.Status412PreconditionFailed, "tus-version", $"Send the header {Resumable}: {Version}.");
        return Results.Empty;
    }

    private static NoContent Describe(HttpResponse response, Limits limits)
    {
        response.Headers["Tus-Version"] = Version;
        response.Headers["Tus-Extension"] = "creation,termination,expiration";
        response.Headers["Tus-Max-Size"] = $"{limits.FileBytes}";
        return TypedResults.NoContent();
    }

    private static async Task<Created> CreateAsync(
        [AsParameters] IdempotencyHeader submission,
        HttpRequest request,
        Workspace workspace,
        UploadStore store,
        CancellationToken cancellation
    )
    {
        var metadata = request.Headers[Metadata].FirstOrDefault();
        if (metadata?.Any(letter => letter is < ' ' or > '~') == true)
        {
            throw QueryOptions.Invalid($"The header {Metadata} must be keys with values in Base64.");
        }

        var upload = await store.CreateAsync(workspace.Name, Count(request, Length), metadata, submission.CheckedKey(), cancellation);
        Tell(request.HttpContext.Response, upload);
        return TypedResults.Created($"/v1/uploads/{upload.Id}");
    }

    private static async Task<Ok> HeadAsync(
        Guid id,
        HttpResponse response,
        Workspace workspace,
        UploadStore store,
        CancellationToken cancellation
    )
    {
        var upload = await store.FindAsync(workspace.Name, id, cancellation);
        Tell(response, upload);
        response.Headers[Length] = $"{upload.Length}";
        response.Headers[Metadata] = upload.Metadata;
        response.Headers.CacheControl = "no-store";
        return TypedResults.Ok();
    }

    private static async Task<NoContent> AppendAsync(
        Guid id,
        HttpRequest request,
        Workspace workspace,
        UploadStore store,
        Limits limits,
        CancellationToken cancellation
    )
    {
        var upload = await store.FindAsync(workspace.Name, id, cancellation);
        if (request.ContentType != Piece)
        {
            throw new RefusalException(RefusalKind.Unsupported, "wrong-content-type", $"The content type of a piece must be {Piece}.");
        }

        await using var body = new PatientBody(request, limits);
        Tell(request.HttpContext.Response, await store.AppendAsync(upload, Count(request, Offset), body, cancellation));
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> DeleteAsync(Guid id, Workspace workspace, UploadStore store, CancellationToken cancellation)
    {
        await store.FindAsync(workspace.Name, id, cancellation);
        await store.DeleteAsync(id, cancellation);
        return TypedResults.NoContent();
    }

    private static void Tell(HttpResponse response, ResumableUpload upload)
    {
        response.Headers[Offset] = $"{upload.Received}";
        response.Headers[Expires] = $"{upload.ExpiresAt:R}";
    }

    private static long Count(HttpRequest request, string header) =>
        long.TryParse(request.Headers[header], NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            ? count
            : throw QueryOptions.Invalid($"The header {header} must be a count of bytes.");
}
