using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Models.Networks.Building;

/// <summary>
/// The keys by which <c>set</c>, <c>grid</c> and <c>tune</c> reach a layer: <c>bimap.size</c> for every layer of that kind, and
/// <c>bimap_2.size</c> for one. They wait among the step's parameters until it is built, since <c>defaults</c> or another key
/// of the same grid may still give the layers.
/// </summary>
internal sealed class LayerSettings
{
    private const string LayersKey = "layers";

    private readonly IReadOnlyList<MapEntry> _settings;
    private readonly LayerNames _names = new();
    private readonly List<string> _found = [];

    /// <summary>The settings that have the last word on some layer.</summary>
    private readonly HashSet<MapEntry> _effective = [];

    private LayerSettings(IReadOnlyList<MapEntry> settings) => _settings = settings;

    /// <summary>Whether a key among a step's parameters is one of these.</summary>
    public static bool IsSetting(Type step, string key) => step == typeof(LayeredNetwork) && key.Contains('.');

    /// <summary>
    /// The settings that a key such as <c>bimap.size</c> stands for; null if it names one of the step's own parameters.
    /// </summary>
    public static MapNode? Of(Type step, string[] path, Node value)
    {
        if (step != typeof(LayeredNetwork))
        {
            return null;
        }

        if (ParameterSet.Keys(step).Contains(path[0], StringComparer.OrdinalIgnoreCase))
        {
            return path.Length == 1
                ? null
                : throw value.Error(
                    $"network.{path[0]} has no keys of its own. Reach a layer as network.bimap.size or network.bimap_2.size.");
        }

        return (path, value) switch
        {
            ([_, _, ..], _) => new([new MapEntry(string.Join('.', path), value, value.Place)]),
            ([var layer], MapNode parameters) =>
                new([.. parameters.Entries.Select(entry => entry with { Key = $"{layer}.{entry.Key}" })]),
            _ => null,
        };
    }

    /// <summary>The step's parameters, with each setting moved into the layers that it reaches.</summary>
    /// <exception cref="InputException">A setting reaches no layer.</exception>
    public static MapNode Apply(Type step, MapNode parameters)
    {
        var waiting = parameters.Entries.Where(entry => IsSetting(step, entry.Key)).ToList();
        var rest = waiting.Count == 0 ? parameters : parameters.Without([.. waiting.Select(entry => entry.Key)]);
        if (waiting.Count == 0 || rest[LayersKey] is not { } layers)
        {
            return rest;
        }

        var settings = new LayerSettings(waiting);
        var changed = settings.Rewrite(layers);
        if (waiting.Find(entry => !settings._found.Contains(Split(entry).Layer, StringComparer.OrdinalIgnoreCase)) is { } lost)
        {
            throw new InputException(
                Names.Unknown("layer of this network", Split(lost).Layer, settings._found.Distinct()),
                lost.Place);
        }

        if (waiting.Find(entry => !settings._effective.Contains(entry)) is { } overruled)
        {
            throw new InputException(
                $"network.{overruled.Key} would have no effect, since every such layer has that parameter set under its own name.",
                overruled.Place);
        }

        return rest.With(LayersKey, changed);
    }

    private static (string Layer, string Parameter) Split(MapEntry setting)
    {
        var parts = setting.Key.Split('.', 2, StringSplitOptions.TrimEntries);
        return (parts[0], parts[1]);
    }

    private ListNode Rewrite(Node layers) => new([.. layers.AsList().Select(LayerNode.Parse).Select(Rewrite)], layers.Place);

    private Node Rewrite(LayerNode layer)
    {
        var parameters = layer.Parameters;
        var winners = new Dictionary<string, MapEntry>(StringComparer.OrdinalIgnoreCase);

        // The layer's own name comes second, and so wins over its kind.
        foreach (var name in new[] { layer.Info.Name, _names.Next(layer.Info.Name) })
        {
            _found.Add(name);
            foreach (var setting in _settings.Where(
                setting => Split(setting).Layer.Equals(name, StringComparison.OrdinalIgnoreCase)))
            {
                parameters = parameters.With(Split(setting).Parameter, setting.Value);
                winners[Split(setting).Parameter] = setting;
            }
        }

        _effective.UnionWith(winners.Values);
        foreach (var (key, several) in layer.Info.Nested)
        {
            if (parameters[key] is { } nested)
            {
                parameters = parameters.With(
                    key,
                    several ? new ListNode([.. nested.AsList().Select(Rewrite)], nested.Place) : Rewrite(nested));
            }
        }

        return (layer with { Parameters = parameters }).ToNode();
    }
}
