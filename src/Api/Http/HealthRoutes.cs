using Microsoft.AspNetCore.Http.HttpResults;
using Npgsql;

namespace RobustScreening.Api.Http;

internal sealed record Health(string Status);

internal static class HealthRoutes
{
    public static void MapHealth(this WebApplication app)
    {
        var health = app.MapGroup("/health").WithTags("Health");
        health
            .MapGet("/live", () => TypedResults.Ok(new Health("live")))
            .WithName("getLiveness")
            .WithSummary("Whether the process answers");
        health.MapGet("/ready", ReadyAsync).WithName("getReadiness").WithSummary("Whether the database answers too").ProducesProblems(503);
    }

    private static async Task<Results<Ok<Health>, EmptyHttpResult>> ReadyAsync(HttpContext http, NpgsqlDataSource database)
    {
        try
        {
            await using var probe = database.CreateCommand("SELECT 1");
            probe.CommandTimeout = 3;
            await probe.ExecuteNonQueryAsync(http.RequestAborted);
            return TypedResults.Ok(new Health("ready"));
        }
        catch (NpgsqlException)
        {
            await Problems.WriteAsync(
                http,
                StatusCodes.Status503ServiceUnavailable,
                "database-unavailable",
                "The database does not answer."
            );
            return TypedResults.Empty;
        }
    }
}
