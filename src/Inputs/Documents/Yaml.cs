using System.Text.RegularExpressions;
using SpdBench.Inputs.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace SpdBench.Inputs.Documents;

/// <summary>Reads YAML, and so JSON, into <see cref="Node"/>s, within limits that aliases cannot get round.</summary>
public sealed partial class Yaml
{
    public const int MaxBytes = 4 << 20;
    public const int MaxDepth = 32;
    public const int MaxNodes = 500_000;

    private readonly Parser _parser;
    private readonly string _file;
    private readonly Dictionary<AnchorName, (Node Node, int Size, int Height)> _anchors = [];
    private int _nodes;

    private Yaml(string text, string file)
    {
        _parser = new Parser(new StringReader(text));
        _file = file;
    }

    public static Node Read(string path) => Parse(TextFile.Read(path, MaxBytes), path);

    /// <param name="file">What error messages call the text.</param>
    public static Node Parse(string text, string file = "the text")
    {
        if (text.Length > MaxBytes)
        {
            throw new InputException($"the text has {text.Length:N0} characters; the limit is {MaxBytes:N0}.", new Place(file));
        }

        if (text.IndexOf('\0') is >= 0 and var nul)
        {
            throw new InputException(
                "this is not text: it holds a NUL character.", new Place(file, text.AsSpan(0, nul).Count('\n') + 1));
        }

        // No-break spaces and Markdown's fences come with text pasted from a web page; a trailing Ctrl-Z from old Windows tools.
        var yaml = new Yaml(Fence.Replace(text.TrimStart('\uFEFF').TrimEnd('\u001A').Replace('\u00A0', ' '), ""), file);
        try
        {
            return yaml.ReadDocument();
        }
        catch (YamlException error)
        {
            var tab = TabLine(text, error);
            var cure = tab is null ? "" : " Indent with spaces, not tabs.";
            var place = new Place(file, tab ?? (int)error.Start.Line);
            throw new InputException($"this is not valid YAML or JSON: {error.Message}{cure}", place, error);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or FormatException or OverflowException)
        {
            // YamlDotNet's scanner throws these on some unbalanced brackets, tags and escapes.
            throw new InputException("this is not valid YAML or JSON: check its brackets, quotes and tags.", yaml.Here, error);
        }
    }

    [GeneratedRegex(@"^```\w*", RegexOptions.Multiline)]
    private static partial Regex Fence { get; }

    private Place Here => new(_file, (int?)_parser.Current?.Start.Line);

    /// <summary>
    /// The line whose tab caused the error, if one did. The scanner names the line where its token began, which may be far
    /// above.
    /// </summary>
    private static int? TabLine(string text, YamlException error)
    {
        var first = (int)error.Start.Line;
        var last = error.Message.Contains(" tab", StringComparison.OrdinalIgnoreCase) ? int.MaxValue : first + 1;
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            var content = line.TrimStart(' ', '\t');
            var indent = line.AsSpan(0, line.Length - content.Length);
            if (index + 1 >= first && index + 1 <= last && indent.Contains('\t') && content is not ("" or ['#', ..]))
            {
                return index + 1;
            }
        }

        return null;
    }

    private Node ReadDocument()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
        {
            throw new InputException("the file is empty.", new Place(_file));
        }

        var (root, _) = ReadNode(0);
        _parser.Consume<DocumentEnd>();
        return _parser.TryConsume<DocumentStart>(out _) && !ReadNode(0).Node.IsNull
            ? throw new InputException("a second document follows '---'; keep one to a file.", Here)
            : root;
    }

    private (Node Node, int Height) ReadNode(int depth)
    {
        _parser.Accept<ParsingEvent>(out _);
        var place = Here;
        if (_parser.TryConsume<AnchorAlias>(out var alias))
        {
            if (!_anchors.TryGetValue(alias.Value, out var target))
            {
                throw new InputException(
                    $"'*{alias.Value}' refers to no anchor. If it is a file pattern, put it in quotes.", place);
            }

            Count(target.Size, depth + target.Height, place);
            return (target.Node, target.Height);
        }

        var before = _nodes;
        Count(1, depth, place);
        var start = _parser.Consume<NodeEvent>();
        var (node, height) = start switch
        {
            Scalar scalar when scalar.Value.Contains('\0') => throw new InputException(
                "'\\0' in double quotes stands for a NUL character. Write a path with / or in single quotes.", place),
            Scalar scalar => (new ScalarNode(scalar.Value, scalar.Style != ScalarStyle.Plain, place), 0),
            SequenceStart => ReadList(depth, place),
            _ => ReadMap(depth, place),
        };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = (node, _nodes - before, height);
        }

        return (node, height);
    }

    private (Node, int) ReadList(int depth, Place place)
    {
        var items = new List<Node>();
        var height = 0;
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            var item = ReadNode(depth + 1);
            items.Add(item.Node);
            height = Math.Max(height, item.Height);
        }

        return (new ListNode(items, place), height + 1);
    }

    private (Node, int) ReadMap(int depth, Place place)
    {
        var entries = new List<MapEntry>();
        var merged = new List<MapEntry>();
        var keys = new HashSet<string>();
        var height = 0;
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var key = ReadNode(depth + 1).Node as ScalarNode
                ?? throw new InputException("a key must be plain text. Put text that starts with '{' or '[' in quotes.", Here);
            var value = ReadNode(depth + 1);
            height = Math.Max(height, value.Height);
            if (key is { Text: "<<", Quoted: false })
            {
                merged.AddRange(value.Node.AsList().SelectMany(source => source.AsMap("what '<<' merges").Entries));
            }
            else
            {
                entries.Add(keys.Add(key.Text.Trim())
                    ? new MapEntry(key.Text.Trim(), value.Node, key.Place)
                    : throw key.Error($"the key {key} appears twice."));
            }
        }

        return (new MapNode([.. merged.Where(entry => keys.Add(entry.Key)), .. entries], place), height + 1);
    }

    private void Count(int nodes, int depth, Place place)
    {
        if ((_nodes += nodes) > MaxNodes)
        {
            throw new InputException($"the document holds more than {MaxNodes:N0} values, aliases counted in full.", place);
        }

        if (depth > MaxDepth)
        {
            throw new InputException($"the document is nested more than {MaxDepth} levels deep.", place);
        }
    }
}
