using Microsoft.EntityFrameworkCore;
using Npgsql;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Jobs;

/// <summary>Submits a job; or, under an idempotency key that was used before, gives the job that it made then.</summary>
internal sealed class IdempotentSubmissions(AppDbContext db)
{
    public async Task<T> SubmitAsync<T>(Origin origin, Func<Task<T>> submit, CancellationToken cancellation)
        where T : Job
    {
        try
        {
            return await FindEarlierAsync<T>(origin, cancellation) ?? await submit();
        }
        catch (Exception fault)
            when (Postgres.Violates(fault, PostgresErrorCodes.UniqueViolation) || fault is RefusalException { Kind: RefusalKind.OverQuota })
        {
            // A concurrent retry may have got there first.
            if (await FindEarlierAsync<T>(origin, cancellation) is { } earlier)
            {
                return earlier;
            }

            throw;
        }
    }

    private async Task<T?> FindEarlierAsync<T>(Origin origin, CancellationToken cancellation)
        where T : Job
    {
        var earlier = origin.IdempotencyKey is null
            ? null
            : await db
                .Jobs.AsNoTracking()
                .SingleOrDefaultAsync(
                    job => job.Workspace == origin.Workspace && job.IdempotencyKey == origin.IdempotencyKey,
                    cancellation
                );
        if (earlier is null || (earlier is T && earlier.RequestHash == origin.RequestHash))
        {
            return (T?)earlier;
        }

        throw RefusalException.Conflict(
            "idempotency-key-reused",
            $"This Idempotency-Key made the {earlier.Noun} {earlier.Id} from another request. Send that request again, or use a new key."
        );
    }
}
