using System.Security.Cryptography;
using System.Text.Json;
using SpdBench.Inputs;

namespace SpdBench.Models.External;

/// <summary>A program that a worker's owner lets sweeps run.</summary>
public sealed class ExternalProgram
{
    /// <exception cref="InputException">A declared file cannot be read.</exception>
    internal ExternalProgram(string name, IReadOnlyList<string> command, IReadOnlyList<string> files, string folder)
    {
        Name = name;
        Command = command;
        Files = files;
        Folder = folder;
        Digest = ReadDigest();
    }

    public string Name { get; }

    /// <summary>The executable and its arguments, as written. No shell sees them.</summary>
    public IReadOnlyList<string> Command { get; }

    /// <summary>The files and folders whose content decides the program's results, relative to <see cref="Folder"/>.</summary>
    public IReadOnlyList<string> Files { get; }

    /// <summary>The folder of the programs file, in which the program starts.</summary>
    public string Folder { get; }

    /// <summary>
    /// A hash of the arguments and the declared files' content when the programs file was read, wherever they lie.
    /// </summary>
    public string Digest { get; }

    /// <summary>Whether one process of it does run after run.</summary>
    internal bool IsPersistent { get; init; }

    /// <summary>Whether the declared files are still as they were.</summary>
    internal bool IsUnchanged()
    {
        try
        {
            return ReadDigest() == Digest;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private string ReadDigest()
    {
        // The executable's own path differs between machines (a virtual environment, say), so only its name counts.
        var command = Command.Skip(1).Prepend(Path.GetFileName(Command[0]));
        var contents = Files.SelectMany(Hashes).Order(StringComparer.Ordinal);
        return Convert.ToHexStringLower(
            SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(new[] { command, contents })).AsSpan(0, 16));
    }

    private List<string> Hashes(string declared)
    {
        var path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(declared, Folder));
        try
        {
            return [.. Contents(path).Select(file =>
            {
                using var stream = File.OpenRead(file);
                return $"{Path.GetRelativePath(Path.GetDirectoryName(path) ?? path, file).Replace('\\', '/')}:{Convert.ToHexStringLower(SHA256.HashData(stream))}";
            })];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = Path.Exists(path) ? error.Message : $"there is no {path}.";
            throw new InputException($"the program '{Name}' declares '{declared}', which cannot be read: {cause}", inner: error);
        }
    }

    // Python writes __pycache__ as it runs, and editors leave hidden files: neither changes what a program computes.
    private static IEnumerable<string> Contents(string path) => Directory.Exists(path)
        ? new DirectoryInfo(path).EnumerateFileSystemInfos()
            .Where(entry =>
                !entry.Name.StartsWith('.') && entry.Name != "__pycache__" && entry is not DirectoryInfo { LinkTarget: not null })
            .SelectMany(entry => Contents(entry.FullName))
        : [path];
}
