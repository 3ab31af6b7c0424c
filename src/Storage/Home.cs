using SpdBench.Sweeps;

namespace SpdBench.Storage;

/// <summary>The folder that holds one installation's state.</summary>
public sealed class Home(string folder)
{
    public string Folder { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

    public string SqliteFile => Path.Combine(Folder, "spdbench.db");

    /// <summary>Data sets by hash; on SQLite with no file store, checkpoints and large results too.</summary>
    public ContentFolder Data => new(Path.Combine(Folder, "data"));

    /// <summary>What the catalogue downloads and unpacks.</summary>
    public string Downloads => Path.Combine(Folder, "downloads");

    /// <summary>All that can be made again, and so may be deleted when nothing runs.</summary>
    public string Cache => Path.Combine(Folder, "cache");

    /// <summary>The keys that protect the dashboard's forms and page state.</summary>
    public string Keys => Path.Combine(Folder, "keys");

    /// <summary>PostgreSQL when a connection is given, else this home's SQLite file.</summary>
    public Database OpenDatabase(string? connection = null)
    {
        Directory.CreateDirectory(Folder);
        return connection is null ? Database.Sqlite(SqliteFile) : Database.Postgres(connection);
    }
}
