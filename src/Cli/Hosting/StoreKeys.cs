using System.Data.Common;
using SpdBench.Storage;
using SpdBench.Storage.Files;
using SpdBench.Worker;

namespace SpdBench.Cli.Hosting;

/// <summary>Keeps the keys of an S3 file store from external programs, whose output others can read.</summary>
internal static class StoreKeys
{
    private static readonly string[] Names = ["AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN"];

    /// <param name="given">The store that this command names, if any; else the database's counts.</param>
    public static async Task<WorkerSettings> HideAsync(WorkerSettings settings, string? given, Home home, Database database)
    {
        if (settings.ProgramsFile is null || Names.All(name => Options.Variable(name) is null))
        {
            return settings;
        }

        var location = given ?? await RecordedAsync(home, database);
        return location?.StartsWith("s3:", StringComparison.OrdinalIgnoreCase) == true
            ? settings with { Secrets = [.. settings.Secrets, .. Names] }
            : settings;
    }

    private static async Task<string?> RecordedAsync(Home home, Database database)
    {
        try
        {
            using var choice = new StoreChoice(database, home);
            return await choice.LocationAsync();
        }
        catch (DbException)
        {
            // Not migrated yet, and so without a store.
            return null;
        }
    }
}
