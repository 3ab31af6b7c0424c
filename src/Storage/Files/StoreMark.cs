using System.Text;
using SpdBench.Storage.Files.Stores;
using SpdBench.Sweeps;

namespace SpdBench.Storage.Files;

/// <summary>The two small files in which a store says whose it is.</summary>
internal static class StoreMark
{
    /// <summary>Holds the id of its database, and what tells that one from its copies.</summary>
    public const string OwnerName = "spdbench-store";

    /// <summary>Lists the files that it had when a copy of its database took it over. The original may need them.</summary>
    public const string InheritedName = "spdbench-inherited";

    public static Task<string?> OwnerAsync(IFileStore store, CancellationToken cancellation) =>
        ReadAsync(store, OwnerName, 128, cancellation);

    public static Task SetOwnerAsync(IFileStore store, string mark, CancellationToken cancellation) =>
        WriteAsync(store, OwnerName, mark, cancellation);

    public static async Task<HashSet<string>> InheritedAsync(IFileStore store, CancellationToken cancellation) =>
        await store.SizeAsync(InheritedName, cancellation) is { } bytes
            ? [.. (await ReadAsync(store, InheritedName, (int)bytes, cancellation) ?? "").Split('\n')]
            : [];

    public static Task SetInheritedAsync(IFileStore store, IEnumerable<string> names, CancellationToken cancellation) =>
        WriteAsync(store, InheritedName, string.Join('\n', names.Where(ContentFolder.IsHash)), cancellation);

    private static async Task<string?> ReadAsync(IFileStore store, string name, int most, CancellationToken cancellation)
    {
        var buffer = new byte[most];
        return await store.ReadAsync(name, 0, buffer, cancellation) is { } count
            ? Encoding.ASCII.GetString(buffer, 0, count).Trim()
            : null;
    }

    private static async Task WriteAsync(IFileStore store, string name, string text, CancellationToken cancellation)
    {
        var folder = Directory.CreateTempSubdirectory("spdbench-");
        try
        {
            var path = Path.Combine(folder.FullName, name);
            await File.WriteAllTextAsync(path, text + "\n", cancellation);
            await store.PutAsync(name, path, mayMove: false, cancellation);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
