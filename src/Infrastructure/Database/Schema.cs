using System.Net.Sockets;
using System.Reflection;
using Hangfire.PostgreSql;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql;

namespace RobustScreening.Infrastructure.Database;

/// <summary>Something about the machine or the settings keeps the program from starting. The message says what to do.</summary>
internal sealed class StartupException(string message) : Exception(message);

internal static class Schema
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    /// <summary>Brings our tables and Hangfire's up to date. Processes that start together take turns.</summary>
    /// <param name="target">The migration to go to, forwards or back; by default the last.</param>
    public static async Task MigrateAsync(NpgsqlDataSource source, Func<AppDbContext> db, string? target, CancellationToken cancellation)
    {
        await using var turn = await ConnectAsync(source, cancellation);
        await turn.ExecuteAsync("SET lock_timeout = 0; SELECT pg_advisory_lock(0, 0)", cancellation);
        try
        {
            // Asking EF Core would build a second model, at every start.
            await turn.ExecuteAsync(
                """CREATE TABLE IF NOT EXISTS "__EFMigrationsHistory" (migration_id varchar(150) PRIMARY KEY, product_version varchar(32) NOT NULL)""",
                cancellation
            );
            var applied = await turn.ListAsync<string>("""SELECT migration_id FROM "__EFMigrationsHistory" ORDER BY 1""", cancellation);
            string[] known =
            [
                .. typeof(Schema)
                    .Assembly.GetTypes()
                    .Where(type => type.BaseType == typeof(Migration))
                    .Select(type => type.GetCustomAttribute<MigrationAttribute>()!.Id)
                    .Order(StringComparer.Ordinal),
            ];
            if (applied.Except(known).Any())
            {
                throw new StartupException(
                    "The database was written by a newer version of robust-screening. Upgrade this one, or restore a backup from before."
                );
            }

            if (applied.LastOrDefault() != (target ?? known[^1]))
            {
                await db().Database.MigrateAsync(target, cancellation);
            }

            await using var connection = await source.OpenConnectionAsync(cancellation);
            PostgreSqlObjectsInstaller.Install(connection);
        }
        finally
        {
            await turn.ExecuteAsync("SELECT pg_advisory_unlock(0, 0)", CancellationToken.None);

            // These sessions' settings were changed, by us and by Hangfire's installer.
            source.Clear();
        }
    }

    public static async Task<NpgsqlConnection> ConnectAsync(NpgsqlDataSource source, CancellationToken cancellation)
    {
        for (var deadline = DateTime.UtcNow + Patience; ; await Task.Delay(500, cancellation))
        {
            try
            {
                return await source.OpenConnectionAsync(cancellation);
            }
            catch (Exception fault) when (fault is NpgsqlException or SocketException)
            {
                if (!Postgres.IsOutage(fault) || DateTime.UtcNow > deadline)
                {
                    throw new StartupException(
                        $"PostgreSQL cannot be reached: {fault.Message}. Check ConnectionStrings__Postgres, or unset it to use a private database."
                    );
                }
            }
        }
    }
}
