using System.Diagnostics;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using Npgsql;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;

namespace RobustScreening.Infrastructure.Screenings;

internal sealed partial class ScreeningSubmitter(
    AppDbContext db,
    DatasetReader datasets,
    ScreeningPlanner planner,
    JobQueue queue,
    ILogger<ScreeningSubmitter> logger
)
{
    public static string EngineVersion { get; } = typeof(Screener).Assembly.GetName().Version!.ToString(3);

    /// <summary>Under a key that was used before, this gives the screening that it made then.</summary>
    public async Task<Screening> SubmitAsync(
        string workspace,
        ScreeningRequest request,
        string? idempotencyKey,
        CancellationToken cancellation
    )
    {
        var datasetId = request.DatasetId
            ?? throw new RefusalException(
                RefusalKind.Malformed,
                "missing-field",
                "The field 'datasetId' is required. It is the 'id' that an upload returns."
            );
        try
        {
            return await FindEarlierAsync(workspace, request, idempotencyKey, cancellation)
                ?? await SubmitAsync(
                    await datasets.FindAsync(workspace, datasetId, cancellation),
                    request,
                    idempotencyKey,
                    null,
                    cancellation
                );
        }
        catch (Exception fault) when (Postgres.Violates(fault, PostgresErrorCodes.ForeignKeyViolation))
        {
            throw RefusalException.NotFound("dataset", datasetId);
        }
        catch (Exception fault)
            when (Postgres.Violates(fault, PostgresErrorCodes.UniqueViolation) || fault is RefusalException { Kind: RefusalKind.OverQuota })
        {
            // A concurrent retry may have got there first.
            if (await FindEarlierAsync(workspace, request, idempotencyKey, cancellation) is { } earlier)
            {
                return earlier;
            }

            throw;
        }
    }

    public async Task<Screening> SubmitAsync(
        Dataset dataset,
        ScreeningRequest request,
        string? idempotencyKey,
        Guid? scheduleId,
        CancellationToken cancellation
    )
    {
        var plan = await planner.PlanAsync(dataset, request, cancellation);
        var screening = new Screening
        {
            Workspace = dataset.Workspace,
            DatasetId = dataset.Id,
            DatasetSha256 = dataset.Sha256,
            EngineVersion = EngineVersion,
            TraceParent = Activity.Current?.Id,
            Request = plan.Request,
            Samples = plan.Problem.Samples,
            Features = plan.Features,
            Warnings = plan.Warnings,
            ScheduleId = scheduleId,
            IdempotencyKey = idempotencyKey,
            RequestHash = idempotencyKey is null ? null : Json.Hash(request),
        };
        planner.Remember(screening, plan);
        await queue.SubmitAsync(screening, Sharding.First(plan, queue.Workers), (long)plan.Features * StoredResult.Length, cancellation);
        LogSubmitted(screening.Id, plan.Problem.Method.Name, screening.Samples, screening.Features);
        return screening;
    }

    private async Task<Screening?> FindEarlierAsync(string workspace, ScreeningRequest request, string? key, CancellationToken cancellation)
    {
        var earlier = key is null
            ? null
            : await db
                .Screenings.AsNoTracking()
                .SingleOrDefaultAsync(other => other.Workspace == workspace && other.IdempotencyKey == key, cancellation);
        return earlier is null || earlier.RequestHash == Json.Hash(request)
            ? earlier
            : throw RefusalException.Conflict(
                "idempotency-key-reused",
                $"This Idempotency-Key made the screening {earlier.Id} from another request. Send that request again, or use a new key."
            );
    }

    [LoggerMessage(LogLevel.Information, "Submitted screening {ScreeningId}: {Method} on {Samples} samples and {Features} features")]
    private partial void LogSubmitted(Guid screeningId, string method, int samples, int features);
}
