using System.Collections.Immutable;
using System.Text.RegularExpressions;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Files;

/// <summary>A file, with the parts of its path that the pattern captured.</summary>
internal sealed record DataFile(string Path, ImmutableDictionary<string, string> Captures)
{
    /// <summary>The path from the folder that all the data set's files share, for messages.</summary>
    public string Name { get; init; } = Path;

    public bool IsOnlyOne { get; init; }

    /// <summary>Whether the pattern spelt out its extension.</summary>
    public bool AskedFor { get; init; }
}

/// <summary>
/// Finds the files of a pattern. <c>*</c> and <c>?</c> match within a name, <c>**</c> any folders, and <c>{label}</c>
/// and its like capture as little as they can. Brackets are ordinary characters, since real file names have them.
/// </summary>
internal sealed partial class FilePattern
{
    private static readonly string[] CaptureNames = ["label", "split", "subject", "session", "recording"];
    private static readonly string[] SystemLitter = ["__MACOSX", "Thumbs.db", "desktop.ini"];

    private readonly string[] _segments;
    private readonly Func<string, bool> _isData;
    private readonly List<DataFile> _found = [];
    private readonly HashSet<(string, int)> _visited = [];
    private (string Folder, int Depth) _furthest;

    private FilePattern(string root, string relative, Func<string, bool> isData) =>
        (_segments, _isData, _furthest) = (relative.Split('/', StringSplitOptions.RemoveEmptyEntries), isData, (root, 0));

    /// <summary>The files of all patterns, each once, in name order. Every pattern must match something.</summary>
    /// <param name="isData">Whether a file that a wildcard or a folder brought in is one to read.</param>
    public static IReadOnlyList<DataFile> Find(IEnumerable<string> patterns, string baseFolder, Func<string, bool> isData)
    {
        List<DataFile> Required(string pattern) => Search(pattern, baseFolder, isData) is var search && search._found.Count > 0
            ? search._found
            : throw new InputException($"no data file matches '{pattern}'. {search.Hint()}");
        DataFile[] files = [.. patterns.SelectMany(Required).DistinctBy(file => file.Path).OrderBy(file => file.Path.Replace('\\', '/'), StringComparer.Ordinal)];
        var shared = files[0].Path.AsSpan(0, files[0].Path.AsSpan().CommonPrefixLength(files[^1].Path)).LastIndexOf(Path.DirectorySeparatorChar) + 1;
        return Array.ConvertAll(files, file => file with { Name = file.Path[shared..], IsOnlyOne = files.Length == 1 });
    }

    public static bool Matches(string pattern, string baseFolder, Func<string, bool> isData) => Search(pattern, baseFolder, isData)._found.Count > 0;

    private static FilePattern Search(string pattern, string baseFolder, Func<string, bool> isData)
    {
        var (root, relative) = UserPath.Anchor(pattern, baseFolder);
        var search = new FilePattern(root, relative, isData);
        try
        {
            search.Walk(root, 0, []);
            return search;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"the files of '{pattern}' cannot be listed: {error.Message}", inner: error);
        }
    }

    private string Hint()
    {
        var stray = _segments.SelectMany(segment => Braces().Matches(segment)).FirstOrDefault(match => !Wildcard().IsMatch(match.Value));
        return stray is not null ? $"It has an {Names.Unknown("capture", stray.Value, CaptureNames.Select(name => $"{{{name}}}"))}"
            : Directory.Exists(_furthest.Folder) ? $"The search got as far as {Path.GetFullPath(_furthest.Folder)}, which holds: {LabelText.List(Visible(_furthest.Folder).Select(entry => entry.Name), 8)}."
            : $"There is no folder {_furthest.Folder}.";
    }

    private void Walk(string path, int depth, ImmutableDictionary<string, string> captures)
    {
        if (!Directory.Exists(path))
        {
            if (depth == _segments.Length && depth > 0 && File.Exists(path) && (!Wildcard().IsMatch(_segments[^1]) || _isData(path)))
            {
                _found.Add(new DataFile(Path.GetFullPath(path), captures) { AskedFor = _segments[^1].EndsWith(Path.GetExtension(path), StringComparison.OrdinalIgnoreCase) });
            }

            return;
        }

        if (!_visited.Add((path, depth)))
        {
            return;
        }

        _furthest = depth > _furthest.Depth ? (path, depth) : _furthest;
        if (depth == _segments.Length)
        {
            // A folder stands for the data files in it, unless a file pattern met it by chance.
            if (depth == 0 || !(Wildcard().IsMatch(_segments[^1]) && Path.HasExtension(_segments[^1])))
            {
                _found.AddRange(Visible(path).OfType<FileInfo>().Where(file => _isData(file.FullName)).Select(file => new DataFile(file.FullName, captures)));
            }
        }
        else if (_segments[depth] == "**")
        {
            Walk(path, depth + 1, captures);
            foreach (var folder in Visible(path).OfType<DirectoryInfo>().Where(folder => folder.LinkTarget is null))
            {
                Walk(folder.FullName, depth, captures);
            }
        }
        else if (!Wildcard().IsMatch(_segments[depth]) && Path.Exists(Path.Join(path, _segments[depth])))
        {
            Walk(Path.Join(path, _segments[depth]), depth + 1, captures);
        }
        else
        {
            WalkMatches(path, depth, captures);
        }
    }

    private void WalkMatches(string folder, int depth, ImmutableDictionary<string, string> captures)
    {
        var expression = Expression(_segments[depth], captures);
        foreach (var entry in Visible(folder))
        {
            if (expression.Match(Accents.Composed(entry.Name)) is { Success: true } match)
            {
                var captured = CaptureNames.Where(name => match.Groups[name].Success).Select(name => KeyValuePair.Create(name, match.Groups[name].Value));
                Walk(entry.FullName, depth + 1, captures.SetItems(captured));
            }
        }
    }

    /// <summary>A capture that comes a second time must match what it matched the first time.</summary>
    private static Regex Expression(string segment, ImmutableDictionary<string, string> captures)
    {
        var opened = new HashSet<string>();
        string Capture(string name) => captures.TryGetValue(name, out var text) ? Regex.Escape(text) : opened.Add(name) ? $"(?<{name}>.+?)" : $@"\k<{name}>";
        var parts = Wildcard().Split(Accents.Composed(segment)).Select((part, index) =>
            index % 2 == 0 ? Regex.Escape(part) : part[0] switch { '*' => ".*", '?' => ".", _ => Capture(part[1..^1].ToLowerInvariant()) });
        return new Regex($@"^{string.Concat(parts)}\z", RegexOptions.IgnoreCase | RegexOptions.Singleline);
    }

    private static IEnumerable<FileSystemInfo> Visible(string folder) => new DirectoryInfo(folder).EnumerateFileSystemInfos()
        .Where(entry => !entry.Name.StartsWith('.') && !entry.Name.StartsWith("~$", StringComparison.Ordinal) && !SystemLitter.Contains(entry.Name))
        .OrderBy(entry => entry.Name, StringComparer.Ordinal);

    [GeneratedRegex(@"(\*+|\?|\{(?:label|split|subject|session|recording)\})", RegexOptions.IgnoreCase)]
    private static partial Regex Wildcard();

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Braces();
}
