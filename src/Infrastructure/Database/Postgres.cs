using System.Net.Sockets;
using System.Transactions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;
using Npgsql;
using RobustScreening.Infrastructure.Jobs;

namespace RobustScreening.Infrastructure.Database;

internal static class Postgres
{
    // A frozen process must not keep its locks, and nobody waits for one longer than it takes to find that process.
    // These are set once connected, since PgBouncer refuses them at the start. The connection string's own Options win.
    private const string SetTimeouts =
        "SELECT set_config(name, '30s', false) FROM pg_settings WHERE name IN ('lock_timeout', 'idle_in_transaction_session_timeout') AND source <> 'client'";

    /// <param name="hasJanitor">Whether the process will show that it is alive, and so can be told from a frozen one.</param>
    public static NpgsqlDataSource CreateDataSource(string connectionString, int workers, bool hasJanitor)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString)
        {
            // Hangfire's LISTEN reconnects from the connection string, password and all.
            PersistSecurityInfo = true,
            Enlist = true,
        };
        bool IsUnset(string keyword) => !settings.ShouldSerialize(keyword);
        settings.ApplicationName ??= "robust-screening";
        settings.ApplicationName = hasJanitor ? SilentConnections.NameOfProcess(settings.ApplicationName) : settings.ApplicationName;
        settings.CommandTimeout = IsUnset("Command Timeout") ? 600 : settings.CommandTimeout;
        settings.MaxPoolSize = IsUnset("Maximum Pool Size") ? 20 + (2 * workers) : settings.MaxPoolSize;
        settings.GssEncryptionMode = IsUnset("GSS Encryption Mode") ? GssEncryptionMode.Disable : settings.GssEncryptionMode;
        settings.ReadBufferSize = settings.WriteBufferSize = 1 << 16;

        // A shard is some forty small statements, most of them Hangfire's, and planning them anew took longer than running them.
        settings.MaxAutoPrepare = IsUnset("Max Auto Prepare") ? 100 : settings.MaxAutoPrepare;

        // A reset would undo the timeouts. Whatever else changes a session must leave it as it was.
        settings.NoResetOnClose = true;
        return new NpgsqlDataSourceBuilder(settings.ConnectionString)
            .UsePhysicalConnectionInitializer(
                connection =>
                {
                    using var command = new NpgsqlCommand(SetTimeouts, connection);
                    command.ExecuteNonQuery();
                },
                connection => connection.ExecuteAsync(SetTimeouts, CancellationToken.None)
            )
            .Build();
    }

    public static DbContextOptionsBuilder Use(this DbContextOptionsBuilder options, NpgsqlDataSource source) =>
        options.UseNpgsql(source).UseSnakeCaseNamingConvention();

    /// <summary>An ambient transaction, which is the only kind that also covers Hangfire's enqueueing.</summary>
    public static TransactionScope BeginTransaction() =>
        new(
            TransactionScopeOption.Required,
            new TransactionOptions { IsolationLevel = IsolationLevel.ReadCommitted, Timeout = TimeSpan.Zero },
            TransactionScopeAsyncFlowOption.Enabled
        );

    /// <summary>Whether the fault is one that passes by itself, such as a restart of the server.</summary>
    public static bool IsOutage(Exception? fault) =>
        fault is not null
        && (
            fault
                is NpgsqlException { IsTransient: true }
                    or SocketException
                    or TransactionInDoubtException
                    or PostgresException { SqlState: PostgresErrorCodes.AdminShutdown or PostgresErrorCodes.CrashShutdown or "25P03" }
            || IsOutage(fault.InnerException)
        );

    public static bool Violates(Exception? fault, string sqlState) =>
        fault is not null && ((fault as PostgresException)?.SqlState == sqlState || Violates(fault.InnerException, sqlState));

    /// <summary>Puts the rest of the transaction in line with the workspace's other submissions and uploads.</summary>
    public static Task LockWorkspaceAsync(this AppDbContext db, string workspace, CancellationToken cancellation) =>
        db.Database.ExecuteSqlAsync($"SELECT pg_advisory_xact_lock(1, hashtext({workspace}))", cancellation);
}

/// <summary>For <c>dotnet ef migrations add</c>, which needs no server.</summary>
internal sealed class DesignTimeContext : IDesignTimeDbContextFactory<AppDbContext>
{
    public AppDbContext CreateDbContext(string[] args)
    {
        var options = new DbContextOptionsBuilder<AppDbContext>();
        options.Use(NpgsqlDataSource.Create("Host=localhost"));
        return new AppDbContext(options.Options);
    }
}
