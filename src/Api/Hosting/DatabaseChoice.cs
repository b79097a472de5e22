using Npgsql;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.PrivateDatabase;

namespace RobustScreening.Api.Hosting;

/// <summary>The database that <c>ConnectionStrings__Postgres</c> names, or else a private one for as long as this lives.</summary>
internal sealed class DatabaseChoice(string connectionString, PrivatePostgres? own) : IAsyncDisposable
{
    public string ConnectionString { get; } = connectionString;

    public static async Task<DatabaseChoice> OpenAsync(string? dataDirectory, CancellationToken cancellation)
    {
        if (new ConfigurationBuilder().AddEnvironmentVariables().Build().GetConnectionString("Postgres") is not { Length: > 0 } named)
        {
            var own = await PrivatePostgres.StartAsync(dataDirectory, cancellation);
            return new DatabaseChoice(own.ConnectionString, own);
        }

        try
        {
            return new DatabaseChoice(new NpgsqlConnectionStringBuilder(named).Host is null ? throw new FormatException() : named, null);
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException)
        {
            // The library's message could quote the password.
            throw new StartupException(
                "ConnectionStrings__Postgres must look like 'Host=localhost;Database=screening;Username=screening;Password=…'."
            );
        }
    }

    public ValueTask DisposeAsync() => own?.DisposeAsync() ?? ValueTask.CompletedTask;
}
