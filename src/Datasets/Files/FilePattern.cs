using System.Collections.Immutable;
using System.IO.Enumeration;
using System.Text.RegularExpressions;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Files;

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

    private FilePattern(string root, string relative, Func<string, bool> isData)
    {
        _segments = relative.Split('/', StringSplitOptions.RemoveEmptyEntries);
        _isData = isData;
        _furthest = (root, 0);
    }

    /// <summary>The files of all patterns, each once, in name order. Every pattern must match something.</summary>
    /// <param name="isData">Whether a file that a wildcard or a folder brought in is one to read.</param>
    public static IReadOnlyList<DataFile> Find(IEnumerable<string> patterns, string baseFolder, Func<string, bool> isData)
    {
        List<DataFile> Required(string pattern) => Search(pattern, baseFolder, isData) is var search && search._found.Count > 0
            ? search._found
            : throw new InputException($"no data file matches '{pattern}'. {search.Hint()}");
        DataFile[] files =
        [
            .. patterns.SelectMany((pattern, index) => Required(pattern).Select(file => file with { Pattern = index }))
                .DistinctBy(file => file.Path)
                .OrderBy(file => file.Path.Replace('\\', '/'), StringComparer.Ordinal),
        ];
        var common = files[0].Path.AsSpan().CommonPrefixLength(files[^1].Path);
        var shared = files[0].Path.AsSpan(0, common).LastIndexOf(Path.DirectorySeparatorChar) + 1;
        return Array.ConvertAll(files, file => file with { Name = file.Path[shared..], IsOnlyOne = files.Length == 1 });
    }

    public static bool Matches(
        string pattern, string baseFolder, Func<string, bool> isData) => Search(pattern, baseFolder, isData)._found.Count > 0;

    public static bool HasWildcard(string pattern) => Wildcard().IsMatch(pattern);

    /// <summary>A test of whether a path's last parts fit a pattern. No folder is listed.</summary>
    public static Func<string, bool> Ending(string pattern)
    {
        var segments = pattern.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries)
            .SkipWhile(part => part is "**" or "." or "..");
        var expressions = segments.Select(segment => Expression(segment, [], atKindChanges: false)).Reverse().ToArray();
        return path =>
        {
            var names = UnicodeText.Normalize(path).Split('/', '\\');
            return names.Length >= expressions.Length
                && expressions.Zip(Enumerable.Reverse(names)).All(pair => pair.First.IsMatch(pair.Second));
        };
    }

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
        var stray = _segments.SelectMany(segment => Braces().Matches(segment))
            .FirstOrDefault(match => !Wildcard().IsMatch(match.Value));
        return stray is not null
            ? $"It has an {Names.Unknown("capture", stray.Value, CaptureNames.Select(name => $"{{{name}}}"))}"
            : Directory.Exists(_furthest.Folder)
                ? $"The search got as far as {Path.GetFullPath(_furthest.Folder)}, which holds: {LabelText.List(Visible(_furthest.Folder).Select(entry => entry.Name), 8)}."
            : $"There is no folder {_furthest.Folder}.";
    }

    private void Walk(string path, int depth, ImmutableDictionary<string, string> captures)
    {
        if (!Directory.Exists(path))
        {
            if (depth == _segments.Length && depth > 0 && File.Exists(path))
            {
                Add(Path.GetFullPath(path), captures);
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
                var files = Visible(path).Where(entry => !entry.IsFolder && _isData(entry.FullName));
                _found.AddRange(files.Select(file => new DataFile(file.FullName, captures)));
            }
        }
        else if (_segments[depth] == "**")
        {
            Walk(path, depth + 1, captures);
            foreach (var folder in Visible(path).Where(
                entry => entry.IsFolder && new DirectoryInfo(entry.FullName).LinkTarget is null))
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

    /// <summary>A kind of file that is asked for and cannot be read is taken too, so that the error names the kind.</summary>
    private void Add(string path, ImmutableDictionary<string, string> captures)
    {
        var extension = Path.GetExtension(path);
        var askedFor = _segments[^1].EndsWith(extension, StringComparison.OrdinalIgnoreCase);
        if (_isData(path) || !HasWildcard(_segments[^1]) || (askedFor && extension.Length > 0 && !FileKinds.IsRead(path)))
        {
            _found.Add(new DataFile(path, captures) { AskedFor = askedFor });
        }
    }

    private void WalkMatches(string folder, int depth, ImmutableDictionary<string, string> captures)
    {
        Regex[] expressions = _segments[depth].Contains("}{", StringComparison.Ordinal)
            ?
            [
                Expression(_segments[depth], captures, atKindChanges: true),
                Expression(_segments[depth], captures, atKindChanges: false),
            ]
            : [Expression(_segments[depth], captures, atKindChanges: false)];
        string[] names = [.. CaptureNames.Where(name => expressions[0].GroupNumberFromName(name) >= 0)];
        foreach (var entry in Visible(folder))
        {
            var text = UnicodeText.Normalize(entry.Name);
            if (expressions.Select(expression => expression.Match(text)).FirstOrDefault(found => found.Success) is not { } match)
            {
                continue;
            }

            var captured = captures.SetItems(names.Select(name => KeyValuePair.Create(name, match.Groups[name].Value)));
            if (entry.IsFolder)
            {
                Walk(entry.FullName, depth + 1, captured);
            }
            else if (depth == _segments.Length - 1)
            {
                Add(entry.FullName, captured);
            }
        }
    }

    /// <summary>A capture that comes a second time must match what it matched the first time.</summary>
    /// <param name="atKindChanges">Whether two captures that touch must part where digits meet letters, as in <c>01T</c>.</param>
    private static Regex Expression(string segment, ImmutableDictionary<string, string> captures, bool atKindChanges)
    {
        var opened = new HashSet<string>();
        string Capture(string name) => captures.TryGetValue(name, out var text) ? Regex.Escape(text)
            : opened.Add(name) ? $"(?<{name}>.+?)"
            : $@"\k<{name}>";
        var pieces = Wildcard().Split(UnicodeText.Normalize(segment));
        bool PartsCaptures(int index) => pieces[index] == "" && index > 0 && index < pieces.Length - 1
            && pieces[index - 1][0] == '{' && pieces[index + 1][0] == '{';
        var parts = pieces.Select((piece, index) => piece switch
        {
            _ when index % 2 == 0 => atKindChanges && PartsCaptures(index)
                ? @"(?:(?<=\d)(?=\D)|(?<=\D)(?=\d))"
                : Regex.Escape(piece),
            ['*', ..] => ".*",
            ['?'] => ".",
            _ => Capture(piece[1..^1].ToLowerInvariant()),
        });
        var expression = $@"^{string.Concat(parts)}\z";
        return new Regex(expression, RegexOptions.IgnoreCase | RegexOptions.Singleline);
    }

    /// <summary>A folder's listing says what each entry is, so no file need be asked.</summary>
    private static IEnumerable<(string Name, string FullName, bool IsFolder)> Visible(string folder)
    {
        var all = new FileSystemEnumerable<(string Name, string FullName, bool IsFolder)>(
            folder,
            (ref entry) => (entry.FileName.ToString(), entry.ToFullPath(), entry.IsDirectory),
            new EnumerationOptions { AttributesToSkip = 0, IgnoreInaccessible = false });
        return all.Where(entry => !IsLitter(entry.Name)).OrderBy(entry => entry.Name, StringComparer.Ordinal);
    }

    private static bool IsLitter(string name) => name is ['.', ..] or ['~', '$', ..] || SystemLitter.Contains(name);

    [GeneratedRegex(@"(\*+|\?|\{(?:label|split|subject|session|recording)\})", RegexOptions.IgnoreCase)]
    private static partial Regex Wildcard();

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Braces();
}
