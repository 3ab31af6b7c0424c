using System.Globalization;
using System.Text.Json.Nodes;

namespace SpdBench.Inputs.Documents;

/// <summary>
/// One change to a document. A client sends a sweep as it was written, with the content of the files it names as
/// replacements, so that the server's errors still give the lines of the user's file.
/// </summary>
/// <param name="Path">Keys and list positions, from the root.</param>
public sealed record Replacement(IReadOnlyList<string> Path, JsonNode? Value)
{
    public static IEnumerable<Replacement> Between(Node before, Node after) => Between(before, after, []);

    /// <summary>What is put in takes the place, in messages too, of what stood there.</summary>
    public Node ApplyTo(Node document) => Apply(document, 0);

    private static IEnumerable<Replacement> Between(Node before, Node after, string[] path) => (before, after) switch
    {
        (ScalarNode old, ScalarNode @new) when old.Text == @new.Text => [],
        (ListNode old, ListNode @new) when old.Items.Count == @new.Items.Count =>
            old.Items.SelectMany(
                (item, index) => Between(item, @new.Items[index], [.. path, index.ToString(CultureInfo.InvariantCulture)])),
        (MapNode old, MapNode @new) when old.Entries.Select(entry => entry.Key)
            .SequenceEqual(@new.Entries.Select(entry => entry.Key)) =>
            old.Entries.SelectMany((entry, index) => Between(entry.Value, @new.Entries[index].Value, [.. path, entry.Key])),
        _ => [new Replacement(path, Exact(after))],
    };

    /// <summary>As <see cref="Node.ToJson"/>, but a subject named 001 does not become 1.</summary>
    private static JsonNode? Exact(Node node) => node switch
    {
        ListNode list => new JsonArray([.. list.Items.Select(Exact)]),
        MapNode map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Key, Exact(entry.Value)))),
        ScalarNode { IsNull: false } scalar when scalar.Quoted || scalar.ToJson()!.ToJsonString() != scalar.Text =>
            JsonValue.Create(scalar.Text),
        _ => node.ToJson(),
    };

    private Node Apply(Node node, int depth) => node switch
    {
        _ when depth == Path.Count => Node.FromJson(Value, node.Place),
        ListNode list when int.TryParse(Path[depth], CultureInfo.InvariantCulture, out var at)
            && at >= 0
            && at < list.Items.Count =>
            new ListNode([.. list.Items.Select((item, index) => index == at ? Apply(item, depth + 1) : item)], list.Place),
        MapNode map when map.Entries.Any(entry => entry.Key == Path[depth]) =>
            new MapNode([.. map.Entries.Select(
                entry => entry.Key == Path[depth] ? entry with { Value = Apply(entry.Value, depth + 1) } : entry)], map.Place),
        _ => throw node.Error($"there is nothing at '{string.Join("/", Path.Take(depth + 1))}' to replace."),
    };
}
