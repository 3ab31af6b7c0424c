using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Linear;

/// <summary>How much each class's samples count: <c>balanced</c>, or a weight for each class named.</summary>
public sealed class ClassWeight : IParameterValue<ClassWeight>
{
    internal const string Summary = "How much each class counts: balanced (inversely to its size), or a mapping from class to weight. Without it, all count 1.";

    private readonly IReadOnlyDictionary<string, double>? _weights;

    public ClassWeight(IReadOnlyDictionary<string, double> weights) => _weights = weights;

    private ClassWeight()
    {
    }

    /// <summary>samples / (classes × samples of the class).</summary>
    public static ClassWeight Balanced { get; } = new();

    public static JsonObject Schema => WordOrNumber.Either(
        WordOrNumber.Words("balanced"), new()
        {
            ["type"] = "object",
            ["additionalProperties"] = new JsonObject { ["type"] = "number", ["exclusiveMinimum"] = 0 },
        });

    public static ClassWeight Parse(Node node) => node.Is("balanced") ? Balanced
        : node is MapNode map ? new(map.Entries.ToDictionary(
            entry => entry.Key, entry => entry.Value.Number(weight => weight > 0, "a class's weight must be greater than 0")))
        : throw node.Error($"class_weight must be balanced, or a mapping from class to weight, not {node}.");

    public JsonNode ToJson() => _weights is null
        ? "balanced"
        : new JsonObject(_weights.OrderBy(pair => pair.Key, StringComparer.Ordinal)
            .Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value)));

    internal void Check(SampleLabels labels)
    {
        if (_weights?.Keys.Except(labels.Classes).FirstOrDefault() is { } unknown)
        {
            throw new InputException(Names.Unknown("class in class_weight", unknown, labels.Classes));
        }
    }

    /// <summary>The weight of each class.</summary>
    internal double[] Of(SampleLabels labels) =>
        [.. labels.ClassRows().Select((rows, label) => _weights?.GetValueOrDefault(labels.Classes[label], 1)
            ?? (double)labels.Count / (labels.Classes.Count * rows.Length))];
}
