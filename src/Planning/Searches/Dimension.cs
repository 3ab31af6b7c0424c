using System.Text.Json.Nodes;
using SpdBench.Datasets.Numerics;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;

namespace SpdBench.Planning.Searches;

/// <summary>
/// The values that one <c>step.parameter</c> may take. Samplers see a value as a coordinate: the number itself, or the
/// place of a choice in its list.
/// </summary>
internal abstract class Dimension(MapEntry written)
{
    public string Key { get; } = Normalize(written.Key);

    public Place? Place { get; } = written.Value.Place ?? written.Place;

    /// <summary>How many values there are; infinite for real numbers.</summary>
    public abstract double Size { get; }

    /// <summary>The coordinates that are checked against the data before anything is queued.</summary>
    public abstract IReadOnlyList<double> Probes { get; }

    public static Dimension Parse(MapEntry written) =>
        written.Value is MapNode ? new NumberRange(written) : new Choices(written);

    public static string Normalize(string key) => string.Join('.', key.Split('.', StringSplitOptions.TrimEntries));

    /// <summary>The coordinate of one of finitely many values, counted from 0.</summary>
    public abstract double CoordinateAt(int index);

    public abstract double Draw(RandomState random);

    public abstract Node ValueAt(double coordinate);

    public abstract double CoordinateOf(JsonNode? value);

    public abstract JsonNode ToJson();
}
