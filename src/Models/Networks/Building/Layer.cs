using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Spd;

namespace SpdBench.Models.Networks.Building;

/// <summary>
/// Puts a class in the catalogue of layers. Its <c>[Parameter]</c> properties are the layer's keys in a sweep file.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class LayerAttribute(string name, string summary, params LayerKind[] takes) : Attribute
{
    public string Name { get; } = name;

    public string Summary { get; } = summary;

    public IReadOnlyList<LayerKind> Takes { get; } = takes;
}

/// <summary>
/// One layer of a <c>network</c>, as its parameters describe it. It holds no weights, and so can be built many times.
/// </summary>
internal abstract class Layer
{
    /// <summary>Part of a run's identity from 2 on: raise it, for the parameters concerned, when the layer's results change.</summary>
    public virtual int Revision => 1;

    /// <summary>The lists of layers that lie inside it.</summary>
    public virtual IEnumerable<LayerList> Inner => [];

    /// <summary>
    /// Checks the input's shape, declares the weights, and gives the forward pass. A server calls it too, to check a sweep,
    /// so only the forward pass may use tensors.
    /// </summary>
    /// <exception cref="Inputs.InputException">The parameters do not suit the input.</exception>
    public abstract Block Build(LayerContext context);
}

/// <summary>A layer that has been built.</summary>
/// <param name="Forward">Null to pass the input on.</param>
internal sealed record Block(LayerShape Output, Forward? Forward = null)
{
    /// <inheritdoc cref="LayerShape.IndependentRows"/>
    public int IndependentRows { get; init; } = int.MaxValue;

    /// <summary>
    /// A function of the eigenvalues, applied after <see cref="Forward"/>. Such functions in a row share one decomposition.
    /// </summary>
    public EigenFunction? Then { get; init; }

    /// <summary>About how many multiply-adds <see cref="Forward"/> takes for one example.</summary>
    public double Work { get; init; }

    /// <summary>How many values it keeps of one example for the backward pass, if they are many more than it gives.</summary>
    public double Kept { get; init; }
}
