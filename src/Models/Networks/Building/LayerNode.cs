using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Models.Networks.Building;

/// <summary>
/// One layer as it was written. Its parameters are not bound yet, so that a grid or a search can still give them.
/// </summary>
internal sealed record LayerNode(LayerInfo Info, MapNode Parameters, Place? Place)
{
    /// <summary>Stands among a layer's parameters in its canonical form.</summary>
    public const string RevisionKey = "revision";

    /// <summary>Reads <c>name</c> or <c>name: {parameters}</c>.</summary>
    public static LayerNode Parse(Node node) => node switch
    {
        ScalarNode => new(LayerCatalogue.Get(node.AsText("a layer"), node.Place), new MapNode([], node.Place), node.Place),
        MapNode { Entries: [var only] } => Of(only, only.Place ?? node.Place),
        MapNode { Entries: [var first, var second, ..] } => throw new InputException(
            $"'{first.Key}' and '{second.Key}' stand in one layer. "
            + "Indent parameters under their layer, and start each layer with '- '.",
            second.Place ?? node.Place),
        _ => throw node.Error($"a layer is a name, or name: {{parameters}}, not {node}."),
    };

    public Layer Bind() => InputException.At(Place, () => (Layer)ParameterSet.Bind(Info.Type, Parameters.Without(RevisionKey), Info.Name));

    public Node ToNode() => new MapNode([new MapEntry(Info.Name, Parameters, Place)], Place);

    private static LayerNode Of(MapEntry entry, Place? place)
    {
        var info = LayerCatalogue.Get(entry.Key, place);
        return new(info, entry.Value.AsMap($"the parameters of {info.Name}"), place);
    }
}

/// <summary>
/// Names layers by their kind and their number among that kind, in the order written: <c>bimap_1</c>, <c>bimap_2</c>.
/// </summary>
internal sealed class LayerNames
{
    private readonly Dictionary<string, int> _counts = [];

    public string Next(string kind)
    {
        _counts[kind] = _counts.GetValueOrDefault(kind) + 1;
        return $"{kind}_{_counts[kind]}";
    }
}
