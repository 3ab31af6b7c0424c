using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;

namespace SpdBench.Inputs.Parameters;

/// <summary>
/// Makes a property a key of the sweep file. Its name is the property's in snake_case and its default the
/// property's initial value; a <c>required</c> property must be given. Bounds apply to every number in a list too.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class ParameterAttribute(string description) : Attribute
{
    public string Description { get; } = description;

    /// <summary>The key, where snake_case would be wrong: <c>C</c>, <c>nfilter</c>.</summary>
    public string? Name { get; set; }

    /// <summary>The least value allowed.</summary>
    public double Min { get; set; } = double.NegativeInfinity;

    /// <summary>The greatest value allowed.</summary>
    public double Max { get; set; } = double.PositiveInfinity;

    /// <summary>Whether the value must exceed zero.</summary>
    public bool Positive { get; set; }

    /// <summary>
    /// Set it on a parameter that its class was first released without. At its default, which must give the old results,
    /// it is left out of the canonical form, so that stored runs keep their identities.
    /// </summary>
    public bool AddedLater { get; set; }

    /// <summary>Lets a sweep leave out a property that C# requires. Its initial value then holds.</summary>
    public bool HasDefault { get; set; }
}

/// <summary>A parameter with more than one written form, such as a number or <c>auto</c>.</summary>
public interface IParameterValue<TSelf>
    where TSelf : IParameterValue<TSelf>
{
    /// <summary>The JSON Schema of what <see cref="Parse"/> accepts.</summary>
    static abstract JsonObject Schema { get; }

    static abstract TSelf Parse(Node node);

    /// <summary>One canonical form that <see cref="Parse"/> reads back; it enters a run's identity.</summary>
    JsonNode? ToJson();
}

/// <summary>Parameters with rules that span several of them. Checked after binding.</summary>
public interface IValidated
{
    /// <exception cref="InputException">The values do not go together.</exception>
    void Validate();
}
