using System.Text.Json.Nodes;
using SpdBench.Datasets.Numerics;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;

namespace SpdBench.Planning.Searches;

/// <summary>A list of values, in no order that a sampler could use.</summary>
internal sealed class Choices : Dimension
{
    public const int MaxCount = 200;

    private readonly IReadOnlyList<Node> _values;
    private readonly Dictionary<string, int> _places = [];

    public Choices(MapEntry written)
        : base(written)
    {
        _values = written.Value.AsList();
        if (_values.Count is 0 or > MaxCount)
        {
            throw new InputException(
                $"'{Key}' needs from 1 to {MaxCount} values to choose from, or a range such as {{log: [1e-5, 1]}}.",
                Place);
        }

        foreach (var (place, value) in _values.Index())
        {
            if (!_places.TryAdd(TextOf(value.ToJson()), place))
            {
                throw value.Error($"'{Key}' lists {value} twice.");
            }
        }
    }

    public int Count => _values.Count;

    public override double Size => Count;

    public override IReadOnlyList<double> Probes => [.. Enumerable.Range(0, Count).Select(CoordinateAt)];

    public override double CoordinateAt(int index) => index;

    public override double Draw(RandomState random) => random.Below(Count);

    public override Node ValueAt(double coordinate) => _values[(int)coordinate];

    public override double CoordinateOf(JsonNode? value) => _places[TextOf(value)];

    public override JsonNode ToJson() => new ListNode(_values).ToJson();

    private static string TextOf(JsonNode? value) => value?.ToJsonString() ?? "null";
}
