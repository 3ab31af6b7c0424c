using Npgsql;
using SpdBench.Inputs;

namespace SpdBench.Storage;

/// <summary>Reads a connection in either of the forms that people have to hand.</summary>
internal static class PostgresConnection
{
    public static string Normalize(string connection)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder
            {
                ApplicationName = "spdbench",
                CommandTimeout = 120,
                MaxAutoPrepare = 64,
                MaxPoolSize = 20,
                GssEncryptionMode = GssEncryptionMode.Disable,
            };
            var given = connection.StartsWith("postgres", StringComparison.OrdinalIgnoreCase) && connection.Contains("://")
                ? FromUrl(new Uri(connection))
                : new(connection);
            foreach (var (key, value) in given)
            {
                settings[key] = value;
            }

            return string.IsNullOrEmpty(settings.Host) ? throw new FormatException() : settings.ToString();
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The text is not repeated: it may hold a password.
            throw new InputException(
                "the database must be given as 'Host=…;Database=…;Username=…;Password=…' or as postgresql://user:password@host/database.");
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var user = url.UserInfo.Split(':', 2, StringSplitOptions.RemoveEmptyEntries).Select(Uri.UnescapeDataString).ToArray();
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
            Username = user.ElementAtOrDefault(0),
            Password = user.ElementAtOrDefault(1),
        };
        var query = System.Web.HttpUtility.ParseQueryString(url.Query);
        foreach (var key in query.AllKeys.OfType<string>())
        {
            // libpq writes verify-full where Npgsql writes VerifyFull.
            settings[key == "sslrootcert"
                ? "Root Certificate"
                : key] = key == "sslmode" ? query[key]?.Replace("-", "") : query[key];
        }

        return settings;
    }
}
