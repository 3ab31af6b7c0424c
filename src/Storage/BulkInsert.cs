using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;
using SpdBench.Storage.Model;

namespace SpdBench.Storage;

/// <summary>Inserts many rows in the context's transaction, without the cost of tracking them.</summary>
internal static class BulkInsert
{
    private const int WorthAnalyzing = 1000;

    public static async Task InsertManyAsync<T>(this BenchContext db, IReadOnlyCollection<T> rows)
        where T : class
    {
        var entity = db.Model.FindEntityType(typeof(T))!;
        var properties = entity.GetProperties().ToArray();
        var table = entity.GetTableName();
        var columns = string.Join(", ", properties.Select(property => $"\"{property.GetColumnName()}\""));
        var values = rows.Select(row => Array.ConvertAll(properties, property => StoredValue(property, row)));

        await using var command = db.Database.GetDbConnection().CreateCommand();
        command.Transaction = db.Database.CurrentTransaction!.GetDbTransaction();
        if (command.Connection is NpgsqlConnection postgres)
        {
            await using (var copy = await postgres.BeginBinaryImportAsync($"COPY {table} ({columns}) FROM STDIN (FORMAT BINARY)"))
            {
                foreach (var row in values)
                {
                    await copy.WriteRowAsync(CancellationToken.None, row);
                }

                await copy.CompleteAsync();
            }

            if (rows.Count >= WorthAnalyzing)
            {
                // Until autovacuum comes round, plans made for a small table would scan the large one.
                command.CommandText = $"ANALYZE {table} ({string.Join(", ", entity.GetIndexes().SelectMany(index => index.Properties).Select(property => property.GetColumnName()).Distinct())})";
                await command.ExecuteNonQueryAsync();
            }

            return;
        }

        command.CommandText = $"INSERT INTO {table} ({columns}) VALUES ({string.Join(", ", properties.Select(property => "$" + property.Name))})";
        command.Parameters.AddRange(
            Array.ConvertAll(properties, property => new Microsoft.Data.Sqlite.SqliteParameter("$" + property.Name, null)));
        foreach (var row in values)
        {
            for (var index = 0; index < row.Length; index++)
            {
                command.Parameters[index].Value = row[index];
            }

            await command.ExecuteNonQueryAsync();
        }
    }

    private static object StoredValue(IProperty property, object row) => property.PropertyInfo!.GetValue(row) switch
    {
        null => DBNull.Value,
        Enum choice => Convert.ToInt32(choice, System.Globalization.CultureInfo.InvariantCulture),
        var value => value,
    };
}
