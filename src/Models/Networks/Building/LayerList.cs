using System.Text.Json.Nodes;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Models.Networks.Building;

/// <summary>A layer in its list.</summary>
/// <param name="Name">What messages call it; null for its kind and its number.</param>
internal sealed record ListedLayer(Layer Layer, Place? Place = null, string? Name = null)
{
    public LayerInfo Info { get; } = LayerCatalogue.Describe(Layer.GetType());
}

/// <summary>Layers, one after another.</summary>
internal sealed class LayerList(IReadOnlyList<ListedLayer> layers, Place? place = null) : IParameterValue<LayerList>
{
    /// <summary>
    /// The title of its schema. Layers hold layers, so only a whole sweep's schema can describe them, by a reference.
    /// </summary>
    public const string SchemaTitle = "layer";

    public static JsonObject Schema => new()
    {
        ["type"] = "array",
        ["items"] = new JsonObject { ["title"] = SchemaTitle, ["type"] = new JsonArray("string", "object") },
    };

    public IReadOnlyList<ListedLayer> Layers => layers;

    public Place? Place => place;

    public static LayerList Parse(Node node) =>
        new([.. node.AsList().Select(LayerNode.Parse).Select(layer => new ListedLayer(layer.Bind(), layer.Place))], node.Place);

    /// <summary>The layers of one type, those inside others too.</summary>
    public IEnumerable<T> Including<T>() =>
        layers.SelectMany(listed => listed.Layer.Inner.SelectMany(inner => inner.Including<T>()))
            .Concat(layers.Select(listed => listed.Layer).OfType<T>());

    /// <summary>Each layer with all its parameters, defaults included.</summary>
    public JsonNode ToJson() => new JsonArray([.. layers.Select(listed => new JsonObject { [listed.Info.Name] = ToJson(listed.Layer) })]);

    private static JsonObject ToJson(Layer layer)
    {
        var parameters = ParameterSet.ToJson(layer);
        if (layer.Revision > 1)
        {
            parameters[LayerNode.RevisionKey] = layer.Revision;
        }

        return parameters;
    }
}
