using Npgsql;
using Testcontainers.PostgreSql;

namespace SpdBench.Harness;

/// <summary>PostgreSQL for tests: the server in <c>SPDBENCH_TEST_POSTGRES</c>, else a throw-away cluster from local programs, else a container.</summary>
public sealed class Postgres : IAsyncDisposable
{
    private readonly Lazy<Task<string>> _connection;
    private readonly System.Collections.Concurrent.ConcurrentBag<string> _databases = [];
    private IAsyncDisposable? _owned;

    public Postgres() => _connection = new(ConnectAsync);

    /// <summary>Makes an empty database, and gives its connection string. The server is started on first use.</summary>
    public async Task<string> NewDatabaseAsync()
    {
        var name = $"spdbench_test_{Guid.NewGuid():N}";
        await ExecuteAsync(await _connection.Value, $"CREATE DATABASE {name}");
        _databases.Add(name);
        return new NpgsqlConnectionStringBuilder(await _connection.Value) { Database = name }.ToString();
    }

    /// <summary>Runs a statement on a connection of its own, and gives the first value.</summary>
    public static async Task<object?> ExecuteAsync(string connection, string sql)
    {
        await using var open = new NpgsqlConnection($"{connection};Pooling=false;GSS Encryption Mode=Disable");
        await open.OpenAsync();
        await using var command = new NpgsqlCommand(sql, open);
        return await command.ExecuteScalarAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (_owned is not null)
        {
            await _owned.DisposeAsync();
            return;
        }

        foreach (var name in _databases)
        {
            await ExecuteAsync(await _connection.Value, $"DROP DATABASE {name} WITH (FORCE)");
        }
    }

    private async Task<string> ConnectAsync()
    {
        if (Environment.GetEnvironmentVariable("SPDBENCH_TEST_POSTGRES") is { Length: > 0 } given)
        {
            return given;
        }

        if (LocalPostgres.Programs is not null)
        {
            var local = await LocalPostgres.CreateAsync(durable: false);
            _owned = local;
            return local.Connection;
        }

        var container = new PostgreSqlBuilder("postgres:17").Build();
        _owned = container;
        await container.StartAsync();
        return container.GetConnectionString();
    }
}
