using System.Data;
using System.IO.Compression;
using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Npgsql;
using RobustScreening.Domain;
using RobustScreening.Infrastructure.Files;

namespace RobustScreening.Infrastructure.Database;

/// <summary>
/// A zip of one snapshot of our tables, each in COPY's binary form, and a manifest. It needs no pg_dump, which a portable
/// server lacks. Hangfire's tables are left out: the janitor queues overdue shards and ticks anew.
/// </summary>
internal sealed class Backup(NpgsqlDataSource source, AppDbContext db)
{
    private const string ManifestName = "manifest.json";
    private const string VersionNumbers = "dataset_names";
    private const string NoTimeouts =
        "SET LOCAL idle_in_transaction_session_timeout = 0; SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0";

    private sealed record Manifest(string Migration, Dictionary<string, List<string>> Tables);

    /// <summary>Leaves the database as it is, so a new version can back up an old one's before the upgrade.</summary>
    public async Task WriteAsync(Stream file, CancellationToken cancellation)
    {
        await using var connection = await Schema.ConnectAsync(source, cancellation);
        var migration = await LastMigrationAsync(cancellation)
            ?? throw Refusal("The database has no tables of robust-screening to back up.");
        RequireKnown(migration, "The database");

        await using var snapshot = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
        await connection.ExecuteAsync(NoTimeouts, cancellation);
        var manifest = new Manifest(migration, await TablesAsync(connection, cancellation));

        await using var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var (table, columns) in manifest.Tables)
        {
            await using var entry = await zip.CreateEntry(table, CompressionLevel.Fastest).OpenAsync(cancellation);
            await using var rows = await connection.BeginRawBinaryCopyAsync(Copy(table, columns, "TO STDOUT"), cancellation);
            await rows.CopyToAsync(entry, cancellation);
        }

        await using var last = await zip.CreateEntry(ManifestName).OpenAsync(cancellation);
        await JsonSerializer.SerializeAsync(last, manifest, Json.Options, cancellation);
    }

    /// <summary>All of the backup arrives, or none. One from an earlier version goes into that version's tables, which are then migrated.</summary>
    public async Task RestoreAsync(Stream file, CancellationToken cancellation)
    {
        await using var zip = Readable(() => new ZipArchive(file));
        var manifest = Readable(() => JsonSerializer.Deserialize<Manifest>(Open(zip, ManifestName), Json.Options)!);
        RequireKnown(manifest.Migration, "The backup");
        RequireWhole(zip, manifest);

        await using var connection = await Schema.ConnectAsync(source, cancellation);
        await RequireEmptyAsync(connection, cancellation);
        await Schema.MigrateAsync(source, () => db, manifest.Migration, cancellation);
        await using (var transaction = await connection.BeginTransactionAsync(cancellation))
        {
            await connection.ExecuteAsync(NoTimeouts, cancellation);
            var tables = await TablesAsync(connection, cancellation);
            await connection.ExecuteAsync($"LOCK TABLE {string.Join(", ", tables.Keys)}", cancellation);
            await RequireEmptyAsync(connection, cancellation);
            foreach (var (table, columns) in tables)
            {
                if (table == VersionNumbers)
                {
                    await connection.ExecuteAsync($"DELETE FROM {table}", cancellation);
                }

                await LoadAsync(connection, table, columns, Readable(() => Open(zip, table)), cancellation);
            }

            await connection.ExecuteAsync("UPDATE shards SET is_held = false, due_at = now() WHERE due_at IS NOT NULL", cancellation);
            await transaction.CommitAsync(cancellation);
        }

        await Schema.MigrateAsync(source, () => db, target: null, cancellation);
    }

    private static async Task LoadAsync(
        NpgsqlConnection connection,
        string table,
        List<string> columns,
        Stream entry,
        CancellationToken cancellation
    )
    {
        try
        {
            await using var rows = await connection.BeginRawBinaryCopyAsync(Copy(table, columns, "FROM STDIN"), cancellation);
            await entry.CopyToAsync(rows, cancellation);
        }
        catch (Exception fault) when (fault is RefusalException or PostgresException { SqlState: ['2', '2' or '3', ..] })
        {
            throw Damaged();
        }

        var sequences = await connection.ListAsync<string>(
            $"SELECT pg_get_serial_sequence('{table}', 'id') FROM pg_attribute WHERE attrelid = '{table}'::regclass AND attidentity <> ''",
            cancellation
        );
        foreach (var sequence in sequences)
        {
            await connection.ExecuteAsync($"SELECT setval('{sequence}', max(id)) FROM {table}", cancellation);
        }
    }

    /// <summary>
    /// A checksum comes at the end of its table, and by then PostgreSQL may have failed on the damage in any way.
    /// </summary>
    private static void RequireWhole(ZipArchive zip, Manifest manifest)
    {
        foreach (var table in manifest.Tables.Keys)
        {
            using var entry = Readable(() => Open(zip, table));
            try
            {
                entry.CopyTo(Stream.Null);
            }
            catch (RefusalException)
            {
                throw Damaged();
            }
        }
    }

    private static string Copy(string table, List<string> columns, string direction) =>
        $"COPY {table} ({string.Join(", ", columns)}) {direction} (FORMAT BINARY)";

    private static UnpackingStream Open(ZipArchive zip, string name)
    {
        var entry = zip.GetEntry(name) ?? throw Damaged();
        return new UnpackingStream(entry.Open(), "backup", new Limits { FileBytes = long.MaxValue }, entry.Crc32);
    }

    private static T Readable<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is InvalidDataException or JsonException or RefusalException)
        {
            throw Damaged();
        }
    }

    private static RefusalException Damaged() =>
        Refusal("The file is no backup made by 'backup', or it is cut off or damaged. Nothing was restored.");

    private static RefusalException Refusal(string detail) => RefusalException.Invalid("invalid-backup", detail);

    private async Task<string?> LastMigrationAsync(CancellationToken cancellation) =>
        (await db.Database.GetAppliedMigrationsAsync(cancellation)).LastOrDefault();

    private void RequireKnown(string migration, string what)
    {
        if (!db.Database.GetMigrations().Contains(migration))
        {
            throw Refusal($"{what} was written by a newer version of robust-screening. Use that version.");
        }
    }

    private async Task RequireEmptyAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        // The numbers that deleted datasets had are no data.
        foreach (var table in (await TablesAsync(connection, cancellation)).Keys.Except([VersionNumbers]))
        {
            if (await connection.ListAsync<int>($"SELECT 1 FROM {table} LIMIT 1", cancellation) is [_])
            {
                throw Refusal(
                    $"The database already holds data ({table}), and was left as it is. Restore into an empty one, or a new --data folder."
                );
            }
        }
    }

    /// <summary>Those of our tables that exist, each after the tables that it refers to, with their columns in the order of their names.</summary>
    private async Task<Dictionary<string, List<string>>> TablesAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        static int Depth(ITable table) =>
            table
                .ForeignKeyConstraints.Select(key => key.PrincipalTable)
                .Where(other => other != table)
                .Select(Depth)
                .DefaultIfEmpty(-1)
                .Max() + 1;

        var tables = new Dictionary<string, List<string>>();
        foreach (var table in db.Model.GetRelationalModel().Tables.OrderBy(Depth))
        {
            var columns = await connection.ListAsync<string>(
                $"SELECT quote_ident(attname) FROM pg_attribute WHERE attrelid = to_regclass('{table.Name}') AND attnum > 0 AND NOT attisdropped ORDER BY attname",
                cancellation
            );
            if (columns.Count > 0)
            {
                tables[table.Name] = columns;
            }
        }

        return tables;
    }
}
