using System.Data.Common;
using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.Extensions.Logging;
using SpdBench.Inputs;
using SpdBench.Sweeps;

namespace SpdBench.Storage;

/// <summary>Brings a database up to this release. Any number of processes may do so at once.</summary>
public static partial class Migrator
{
    private const long MigrationLock = 0x5350_4442_0002;

    public static async Task MigrateAsync(this Database database, CancellationToken cancellation = default)
    {
        var known = Assembly.Load(database.MigrationsAssembly)
            .GetTypes()
            .Select(type => type.GetCustomAttribute<MigrationAttribute>()?.Id)
            .OfType<string>()
            .ToHashSet();
        await using var connection = database.Connect();
        await connection.OpenAsync(cancellation);

        // Asked in plain SQL: starting EF's migrator to find nothing to do would slow every command.
        var applied = await AppliedAsync(connection, database.IsPostgres, cancellation);
        if (applied.Except(known).FirstOrDefault() is { } newer)
        {
            throw new InputException($"the database was written by a newer SpdBench (migration {newer}). Upgrade this one.");
        }

        if (applied.Count < known.Count)
        {
            // On SQLite, EF's own lock is a table row that outlives a killed process. A file lock does not, and whoever
            // holds it may drop that table.
            using var turn = database.IsPostgres ? null : FileLock.Take(connection.DataSource + ".migrating", cancellation);
            await ExecuteAsync(connection, database.IsPostgres
                ? $"SELECT pg_advisory_lock({MigrationLock})"
                : "PRAGMA journal_mode = WAL; DROP TABLE IF EXISTS __EFMigrationsLock", cancellation);
            try
            {
                await using var db = database.Open();
                await db.Database.MigrateAsync(cancellation);
                LogMigrated(database.Logger, known.Count - applied.Count);
            }
            finally
            {
                if (database.IsPostgres)
                {
                    await ExecuteAsync(connection, $"SELECT pg_advisory_unlock({MigrationLock})", CancellationToken.None);
                }
            }
        }
    }

    private static async Task<List<string>> AppliedAsync(DbConnection connection, bool isPostgres, CancellationToken cancellation)
    {
        await using var command = connection.CreateCommand();
        command.CommandText = isPostgres
            ? """SELECT to_regclass('"__EFMigrationsHistory"')::text"""
            : "SELECT name FROM sqlite_master WHERE name = '__EFMigrationsHistory'";
        var applied = new List<string>();
        if (await command.ExecuteScalarAsync(cancellation) is string)
        {
            command.CommandText = """SELECT migration_id FROM "__EFMigrationsHistory" """;
            await using var reader = await command.ExecuteReaderAsync(cancellation);
            while (await reader.ReadAsync(cancellation))
            {
                applied.Add(reader.GetString(0));
            }
        }

        return applied;
    }

    private static async Task ExecuteAsync(DbConnection connection, string sql, CancellationToken cancellation)
    {
        await using var command = connection.CreateCommand();
        command.CommandText = sql;
        await command.ExecuteNonQueryAsync(cancellation);
    }

    [LoggerMessage(LogLevel.Information, "The database is up to date after {Count} migrations")]
    private static partial void LogMigrated(ILogger logger, int count);
}
