using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Model;

namespace SpdBench.Storage;

/// <summary>The keys that protect the dashboard's forms and page state, where all servers find them.</summary>
public sealed class KeyStore(Database database, TimeProvider time)
{
    private const string Prefix = "key.";

    private static readonly TimeSpan SameMoment = TimeSpan.FromMinutes(1);

    public IReadOnlyList<string> List()
    {
        using var db = database.Open();
        return [.. Keys(db).Select(setting => setting.Value)];
    }

    /// <summary>
    /// Servers that start together each make a key. Only the first is kept, since a server reads the keys once it has
    /// made its own, and then not for a day.
    /// </summary>
    public Task AddAsync(string key) => database.WriteAsync(async db =>
    {
        var now = time.GetUtcNow().UtcDateTime;
        var names = await Keys(db).Select(setting => setting.Key).ToListAsync();
        if (names.TrueForAll(name => string.CompareOrdinal(name, NameAt(now - SameMoment)) < 0))
        {
            db.Add(new SettingEntity { Key = NameAt(now), Value = key });
        }

        return true;
    });

    private static string NameAt(DateTime moment) => $"{Prefix}{moment:O}";

    private static IQueryable<SettingEntity> Keys(BenchContext db) =>
        db.Settings.Where(setting => setting.Key.StartsWith(Prefix));
}
