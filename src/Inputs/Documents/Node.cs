using System.Text.Json.Nodes;

namespace SpdBench.Inputs.Documents;

/// <summary>An immutable piece of a YAML or JSON document that remembers where it stood.</summary>
public abstract class Node(Place? place)
{
    public Place? Place { get; } = place;

    public bool IsNull => this is ScalarNode { Quoted: false, Text: "" or "~" or "null" or "Null" or "NULL" };

    public static Node FromJson(JsonNode? json) => FromJson(json, null);

    public static Node FromJson(JsonNode? json, Place? place) => json switch
    {
        null => new ScalarNode("null", place: place),
        JsonObject map => new MapNode(
            [.. map.Select(entry => new MapEntry(entry.Key, FromJson(entry.Value, place), place))], place),
        JsonArray list => new ListNode([.. list.Select(item => FromJson(item, place))], place),
        JsonValue value when value.TryGetValue<string>(out var text) => new ScalarNode(text, quoted: true, place),
        _ => new ScalarNode(json.ToJsonString(), place: place),
    };

    public InputException Error(string problem) => new(problem, Place);

    public MapNode AsMap(string what) => this as MapNode
        ?? (IsNull ? new MapNode([], Place) : throw Error($"{what} must be a mapping of keys to values, not {this}."));

    /// <summary>The items of a list; a single value counts as a list of one.</summary>
    public IReadOnlyList<Node> AsList() => this is ListNode list ? list.Items : IsNull ? [] : [this];

    public string AsText(string what) =>
        this is ScalarNode scalar && !IsNull ? scalar.Text : throw Error($"{what} must be a single value, not {this}.");

    /// <summary>The same content as JSON, unquoted numbers and booleans taking their JSON types.</summary>
    public abstract JsonNode? ToJson();
}

public sealed class ScalarNode(string text, bool quoted = false, Place? place = null) : Node(place)
{
    public string Text { get; } = text;

    public bool Quoted { get; } = quoted;

    /// <summary>The finite number that the text spells, a typographic minus allowed.</summary>
    public double? Number =>
        double.TryParse(
            Text.Replace('−', '-'),
            System.Globalization.NumberStyles.Float,
            System.Globalization.CultureInfo.InvariantCulture,
            out var value)
        && double.IsFinite(value) ? value : null;

    public override JsonNode? ToJson() =>
        IsNull ? null
        : !Quoted && Number is { } number ? JsonValue.Create(number)
        : !Quoted && bool.TryParse(Text, out var flag) ? JsonValue.Create(flag)
        : JsonValue.Create(Text);

    public override string ToString() => IsNull ? "nothing" : $"'{(Text.Length > 60 ? Text[..60] + "…" : Text)}'";
}

public sealed class ListNode(IReadOnlyList<Node> items, Place? place = null) : Node(place)
{
    public IReadOnlyList<Node> Items { get; } = items;

    public override JsonNode ToJson() => new JsonArray([.. Items.Select(item => item.ToJson())]);

    public override string ToString() => "a list";
}

public sealed record MapEntry(string Key, Node Value, Place? Place = null);

public sealed class MapNode(IReadOnlyList<MapEntry> entries, Place? place = null) : Node(place)
{
    public static MapNode Empty { get; } = new([]);

    public IReadOnlyList<MapEntry> Entries { get; } = entries;

    /// <summary>The value of a key, in any letter case; null when it is absent.</summary>
    public Node? this[string key] => Entries.FirstOrDefault(entry => Same(entry.Key, key))?.Value;

    /// <summary>These entries, with those of <paramref name="overrides"/> added or put in their place.</summary>
    public MapNode With(MapNode overrides)
    {
        var replaced = overrides.Entries.Select(entry => entry.Key).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return new([.. Entries.Where(entry => !replaced.Contains(entry.Key)), .. overrides.Entries], overrides.Place ?? Place);
    }

    public MapNode With(string key, Node value) => With(new MapNode([new MapEntry(key, value, value.Place)]));

    public MapNode Without(params string[] keys) =>
        new([.. Entries.Where(entry => !keys.Any(key => Same(entry.Key, key)))], Place);

    /// <summary>Refuses any key but these, naming the nearest.</summary>
    public MapNode Allow(string what, params IReadOnlyCollection<string> keys) =>
        Entries.FirstOrDefault(entry => !keys.Any(key => Same(entry.Key, key))) is { } unknown
            ? throw new InputException(Names.Unknown(what, unknown.Key, keys), unknown.Place ?? Place)
            : this;

    public override JsonNode ToJson() =>
        new JsonObject(Entries.Select(entry => KeyValuePair.Create(entry.Key, entry.Value.ToJson())));

    public override string ToString() => "a mapping";

    private static bool Same(string a, string b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);
}
