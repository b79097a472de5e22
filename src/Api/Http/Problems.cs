using System.ComponentModel;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using RobustScreening.Domain;
using RobustScreening.Infrastructure;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Api.Http;

/// <summary>For the API's document: the fields of the problems that are written here.</summary>
[Description("An error, as in RFC 9457.")]
internal sealed record Problem(
    string Type,
    string Title,
    int Status,
    [property: Description("For programs to test; it never changes.")] string Code,
    [property: Description("The cause, the place and the remedy.")] string Detail,
    [property: Description("Where an upload with other options would settle it.")] IReadOnlyList<Remedy>? Remedies = null
);

/// <summary>Turns every failure into a problem with a stable code.</summary>
internal static partial class Problems
{
    public const string ContentType = "application/problem+json";

    public static void AddProblems(this IServiceCollection services) => services.AddProblemDetails().AddExceptionHandler<FaultHandler>();

    public static void UseProblems(this WebApplication app)
    {
        app.Use(
            (http, next) =>
            {
                // The exception handler clears what headers there are.
                http.Response.OnStarting(() => Task.FromResult(http.Response.Headers.XContentTypeOptions = "nosniff"));
                return next(http);
            }
        );
        app.UseExceptionHandler();
        app.UseStatusCodePages(pages => DescribeStatusAsync(pages.HttpContext));
    }

    public static Task WriteAsync(HttpContext http, int status, string code, string detail, IReadOnlyList<Remedy>? remedies = null)
    {
        http.Response.StatusCode = status;
        if (status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
        {
            http.Response.Headers.RetryAfter = "2";
        }

        var problem = new ProblemDetails
        {
            Type = "about:blank",
            Title = ReasonPhrases.GetReasonPhrase(status),
            Status = status,
            Detail = detail,
            Extensions = { ["code"] = code },
        };
        if (remedies is [_, ..])
        {
            problem.Extensions["remedies"] = remedies;
        }

        // The framework's own writer would add a trace's ID, and say nothing to a client that asked for CSV.
        return http.Response.WriteAsJsonAsync(problem, Json.Options, ContentType);
    }

    public static TBuilder ProducesProblems<TBuilder>(this TBuilder route, params int[] statuses)
        where TBuilder : IEndpointConventionBuilder =>
        route.WithMetadata([.. statuses.Select(status => new ProducesResponseTypeMetadata(status, typeof(Problem), [ContentType]))]);

    private static Task DescribeStatusAsync(HttpContext http)
    {
        var status = http.Response.StatusCode;
        var detail =
            $"There is no route {http.Request.Method} {Wording.Quote(http.Request.Path)}. IDs are UUIDs; /swagger lists the routes.";
        return status is 404 or 405 ? WriteAsync(http, status, status == 404 ? "not-found" : "wrong-method", detail) : Task.CompletedTask;
    }

    private static (int Status, string Code, string Detail) Describe(Exception fault, HttpContext http) =>
        fault switch
        {
            RefusalException refusal => (StatusOf(refusal.Kind), refusal.Code, refusal.Message),
            BadHttpRequestException bad => (bad.StatusCode, "bad-request", $"{bad.Message} /swagger describes what the route takes."),
            _ when Postgres.Violates(fault, PostgresErrorCodes.LockNotAvailable) => (
                503,
                "busy",
                "Other work has held what this request needs for 30 seconds. Try again."
            ),
            _ when Postgres.IsOutage(fault) => (
                503,
                "database-unavailable",
                "The database cannot be reached just now. Try again in a few seconds."
            ),
            _ when fault is DbUpdateConcurrencyException || Postgres.Violates(fault, PostgresErrorCodes.ForeignKeyViolation) => (
                404,
                "not-found",
                "What the request works on was deleted meanwhile."
            ),
            _ when Postgres.Violates(fault, PostgresErrorCodes.CharacterNotInRepertoire) => (
                400,
                "bad-request",
                "Some text in the request holds a zero byte. Remove it."
            ),
            _ => (
                500,
                "internal-error",
                $"Something went wrong in the service. Its log has the cause under the request {http.TraceIdentifier}."
            ),
        };

    private static int StatusOf(RefusalKind kind) =>
        kind switch
        {
            RefusalKind.Malformed => 400,

            RefusalKind.NotFound => 404,
            RefusalKind.TimedOut => 408,
            RefusalKind.Conflict => 409,
            RefusalKind.TooLarge => 413,
            RefusalKind.Unsupported => 415,
            RefusalKind.OverQuota => 429,
            RefusalKind.Unavailable => 503,
            _ => 422,
        };

    [LoggerMessage(LogLevel.Error, "Request {Request} failed")]
    private static partial void LogFault(ILogger logger, Exception fault, string request);

    private sealed class FaultHandler(ILogger<FaultHandler> logger) : IExceptionHandler
    {
        public async ValueTask<bool> TryHandleAsync(HttpContext httpContext, Exception exception, CancellationToken cancellationToken)
        {
            if (httpContext.RequestAborted.IsCancellationRequested)
            {
                httpContext.Abort();
                return true;
            }

            var (status, code, detail) = Describe(exception, httpContext);
            if (status == StatusCodes.Status500InternalServerError)
            {
                LogFault(logger, exception, httpContext.TraceIdentifier);
            }

            await WriteAsync(httpContext, status, code, detail, (exception as RefusalException)?.Remedies);
            return true;
        }
    }
}
