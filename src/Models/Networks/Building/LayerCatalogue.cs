using System.Collections.Immutable;
using System.Reflection;
using System.Text.Json;
using SpdBench.Inputs;

namespace SpdBench.Models.Networks.Building;

/// <summary>What the catalogue knows of one kind of layer.</summary>
internal sealed record LayerInfo(string Name, string Summary, IReadOnlyList<LayerKind> Takes, Type Type)
{
    /// <summary>Its parameters that hold layers: each key, and whether it holds several lists of them.</summary>
    public IReadOnlyList<(string Key, bool Several)> Nested { get; } =
    [
        .. from property in Type.GetProperties()
           let several = property.PropertyType == typeof(IReadOnlyList<LayerList>)
           where several || property.PropertyType == typeof(LayerList)
           select (JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name), several),
    ];
}

/// <summary>
/// Every class marked <see cref="LayerAttribute"/>, unless another class keeps it to itself. Reading it never loads libtorch.
/// </summary>
internal static class LayerCatalogue
{
    private static readonly ImmutableSortedDictionary<string, LayerInfo> Layers = typeof(Layer).Assembly.GetTypes()
        .Where(type => !type.IsNested && type.IsDefined(typeof(LayerAttribute), inherit: false))
        .Select(Describe)
        .ToImmutableSortedDictionary(layer => layer.Name, layer => layer, StringComparer.OrdinalIgnoreCase);

    /// <summary>In order of name.</summary>
    public static IEnumerable<LayerInfo> All => Layers.Values;

    /// <exception cref="InputException">There is no such layer; the message gives the nearest.</exception>
    public static LayerInfo Get(string name, Place? place) =>
        Layers.GetValueOrDefault(name.Trim()) ?? throw new InputException(Names.Unknown("layer", name, Layers.Keys), place);

    public static LayerInfo Describe(Type type)
    {
        var layer = type.GetCustomAttribute<LayerAttribute>()!;
        return new(layer.Name, layer.Summary, layer.Takes, type);
    }
}
