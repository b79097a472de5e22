using Microsoft.EntityFrameworkCore;
using Npgsql;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Jobs;

/// <summary>
/// A process that freezes or is cut off in the middle of a statement keeps its locks, and none of PostgreSQL's own timeouts applies.
/// A live process uses some connection every two seconds, so one whose connections have all been still for a lease's time is gone.
/// </summary>
internal sealed class SilentConnections(AppDbContext db)
{
    private const string Mark = " #";
    private const int LongestName = 48;

    /// <summary>An application name by which all the connections of one process, and no others, are known.</summary>
    public static string NameOfProcess(string application) =>
        $"{application[..Math.Min(application.Length, LongestName)]}{Mark}{Guid.NewGuid().ToString("N")[..12]}";

    /// <summary>The mark at the end of its application name.</summary>
    public static string ProcessOf(NpgsqlDataSource source) =>
        new NpgsqlConnectionStringBuilder(source.ConnectionString).ApplicationName!.Split(Mark)[^1];

    /// <summary>
    /// Those that were heard from in the last few seconds. A killed one has no connections, and so is missed at
    /// once.
    /// </summary>
    public Task<List<string>> LiveProcessesAsync(CancellationToken cancellation) =>
        db
            .Database.SqlQuery<string>(
                $"""
                SELECT DISTINCT right(application_name, 12) FROM pg_stat_activity
                WHERE datname = current_database() AND state_change > now() - interval '6 seconds'
                """
            )
            .ToListAsync(cancellation);

    /// <summary>Also ends a single stalled connection that holds an overdue shard.</summary>
    /// <returns>How many were ended.</returns>
    public async Task<int> EndAsync(CancellationToken cancellation)
    {
        var ended = db.Database.SqlQuery<bool>(
            $"""
            WITH ours AS MATERIALIZED (
                SELECT *, max(state_change) OVER (PARTITION BY application_name) AS process_heard_at
                FROM pg_stat_activity WHERE datname = current_database() AND usename = current_user),
            stalled AS MATERIALIZED (
                SELECT pid FROM ours
                WHERE state <> 'idle' AND wait_event_type = 'Client' AND state_change < now() - {ShardLeases.Lease}
                    AND (application_name ~ {Mark + "[0-9a-f]{12}$"} AND process_heard_at < now() - {ShardLeases.Lease}
                        OR backend_xid::text IN (SELECT xmax::text FROM shards WHERE due_at < now())))
            SELECT pg_terminate_backend(pid) FROM stalled
            """
        );
        return (await ended.ToListAsync(cancellation)).Count;
    }
}
