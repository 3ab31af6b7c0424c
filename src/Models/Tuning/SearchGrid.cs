using System.Text.Json.Nodes;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Models.Tuning;

/// <summary>Values to try for each <c>step.parameter</c>. A candidate is a mapping with one value for each.</summary>
public sealed class SearchGrid : IParameterValue<SearchGrid>
{
    public const int MaxKeys = 16;

    private readonly IReadOnlyList<Node>[] _values;

    public SearchGrid(MapNode grid)
    {
        var entries = grid.Entries.OrderBy(entry => entry.Key, StringComparer.Ordinal).ToList();
        Keys = [.. entries.Select(entry => entry.Key)];
        _values = [.. entries.Select(entry => entry.Value.AsList())];
        Place = grid.Place;
        if (entries.Find(entry => entry.Value.AsList().Count is 0 or > TuneSpec.MaxCandidates) is { } bad)
        {
            throw new InputException($"'{bad.Key}' needs from 1 to {TuneSpec.MaxCandidates:N0} values to try.", bad.Place);
        }

        if (Keys.Count > MaxKeys)
        {
            throw grid.Error($"the search has {Keys.Count:N0} parameters; the limit is {MaxKeys}.");
        }
    }

    public static JsonObject Schema =>
        new() { ["type"] = "object", ["additionalProperties"] = new JsonObject { ["type"] = "array", ["minItems"] = 1 } };

    /// <summary>In sorted order.</summary>
    public IReadOnlyList<string> Keys { get; }

    /// <summary>The number of candidates, which may be past any integer.</summary>
    public double Size => _values.Aggregate(1.0, (size, values) => size * values.Count);

    internal Place? Place { get; }

    public static SearchGrid Parse(Node node) => new(node.AsMap("tune.grid"));

    public JsonNode ToJson() =>
        new MapNode([.. Keys.Zip(_values, (key, values) => new MapEntry(key, new ListNode(values)))]).ToJson();

    /// <summary>Every candidate, the last key varying fastest.</summary>
    internal IEnumerable<MapNode> All() => _values
        .Aggregate(
            (IEnumerable<int[]>)[[]],
            (heads, values) => heads.SelectMany(head => values.Select(int[] (_, pick) => [.. head, pick])))
        .Select(Candidate);

    /// <summary>Few candidates that between them hold every value.</summary>
    internal IEnumerable<MapNode> EachValue() => Enumerable.Range(0, _values.Max(values => values.Count))
        .Select(round => Candidate([.. _values.Select(values => round % values.Count)]));

    /// <summary>Different candidates, each as likely as any other, in the order drawn.</summary>
    /// <param name="below">Draws a whole number under its argument.</param>
    internal IEnumerable<MapNode> Draw(int count, Func<int, int> below) => count >= Size
        ? All() : Enumerable.Range(0, int.MaxValue)
        .Select(_ => _values.Select(values => below(values.Count)).ToArray())
        .DistinctBy(picks => string.Join(',', picks))
        .Take(count)
        .Select(Candidate);

    private MapNode Candidate(int[] picks) => new([.. picks.Select((pick, key) => new MapEntry(Keys[key], _values[key][pick]))]);
}
