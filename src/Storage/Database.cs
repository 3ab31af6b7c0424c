using System.Data.Common;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;
using SpdBench.Storage.Model;

namespace SpdBench.Storage;

/// <summary>One SQLite file or one PostgreSQL database.</summary>
public sealed partial class Database : IDisposable
{
    private const long WriterLock = 0x5350_4442_0001;

    private static readonly TimeSpan SlowWrite = TimeSpan.FromSeconds(2);

    private readonly PooledDbContextFactory<BenchContext> _contexts;
    private readonly SemaphoreSlim _writer = new(1);

    private Database(string connectionString, bool isPostgres)
    {
        ConnectionString = connectionString;
        IsPostgres = isPostgres;
        var options = new DbContextOptionsBuilder<BenchContext>();
        if (isPostgres)
        {
            options.UseNpgsql(connectionString, provider => provider.MigrationsAssembly(MigrationsAssembly));
        }
        else
        {
            // A list goes in as one JSON parameter, since SQLite takes at most 32,766.
            options.UseSqlite(connectionString, provider => provider.MigrationsAssembly(MigrationsAssembly)
                .UseParameterizedCollectionMode(ParameterTranslationMode.Parameter));
        }

        _contexts = new(
            options.UseSnakeCaseNamingConvention().UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking).Options);
    }

    public string ConnectionString { get; }

    public bool IsPostgres { get; }

    /// <summary>Takes migrations and slow writes. A database is opened before there is a host to give it one.</summary>
    public ILogger Logger { get; set; } = NullLogger.Instance;

    internal string MigrationsAssembly => IsPostgres ? "SpdBench.Migrations.Postgres" : "SpdBench.Migrations.Sqlite";

    public static Database Sqlite(string path) =>
        new(new SqliteConnectionStringBuilder { DataSource = path, DefaultTimeout = 120 }.ToString(), isPostgres: false);

    /// <param name="connection">Npgsql's <c>Host=…;Database=…</c>, or a <c>postgresql://</c> URL.</param>
    public static Database Postgres(string connection) => new(PostgresConnection.Normalize(connection), isPostgres: true);

    /// <summary>A context for reading; it tracks nothing.</summary>
    public BenchContext Open() => _contexts.CreateDbContext();

    /// <summary>
    /// Makes a change in one transaction, with no other writer in any process. Runs are shared between sweeps and changed
    /// from several servers; taking turns makes each change plain sequential code on both databases, and batching keeps it fast.
    /// </summary>
    public async Task<T> WriteAsync<T>(
        Func<BenchContext, Task<T>> change,
        CancellationToken cancellation = default,
        [CallerFilePath] string caller = "")
    {
        await _writer.WaitAsync(cancellation);
        try
        {
            await using var db = Open();
            db.ChangeTracker.QueryTrackingBehavior = QueryTrackingBehavior.TrackAll;

            // Microsoft.Data.Sqlite begins with BEGIN IMMEDIATE, which is the same lock.
            await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
            db.Database.AutoSavepointsEnabled = false;
            if (IsPostgres)
            {
                // The time-out frees the lock of a server that freezes while it holds it.
                await db.Database.ExecuteSqlAsync(
                    $"SELECT set_config('idle_in_transaction_session_timeout', '30s', true), pg_advisory_xact_lock({WriterLock})",
                    cancellation);
            }

            var locked = Stopwatch.GetTimestamp();
            var result = await change(db);
            await db.SaveChangesAsync(cancellation);
            await transaction.CommitAsync(CancellationToken.None);
            if (Stopwatch.GetElapsedTime(locked) is var held && held > SlowWrite)
            {
                LogSlowWrite(Logger, Path.GetFileNameWithoutExtension(caller), held.TotalSeconds);
            }

            return result;
        }
        finally
        {
            _writer.Release();
        }
    }

    public void Dispose()
    {
        _writer.Dispose();
        using var connection = Connect();
        if (connection is SqliteConnection sqlite)
        {
            SqliteConnection.ClearPool(sqlite);
        }
        else
        {
            NpgsqlConnection.ClearPool((NpgsqlConnection)connection);
        }
    }

    internal DbConnection Connect() =>
        IsPostgres ? new NpgsqlConnection(ConnectionString) : new SqliteConnection(ConnectionString);

    [LoggerMessage(
        LogLevel.Warning, "{Writer} held the database's lock for {Seconds:0.0} s, in which no run could start or end")]
    private static partial void LogSlowWrite(ILogger logger, string writer, double seconds);
}
