using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Models.External;

/// <summary>
/// A mapping that only the program understands. Its keys are sorted, so that their order is not part of a run's
/// identity.
/// </summary>
public sealed class ProgramParameters : IParameterValue<ProgramParameters>
{
    private readonly JsonNode _values;

    private ProgramParameters(JsonNode values) => _values = values;

    public static ProgramParameters Empty { get; } = new(new JsonObject());

    public static JsonObject Schema => new() { ["type"] = "object" };

    public static ProgramParameters Parse(Node node) => new(Sorted(node.AsMap("external.parameters"))!);

    public JsonNode ToJson() => _values.DeepClone();

    private static JsonNode? Sorted(Node node) => node switch
    {
        MapNode map => new JsonObject(map.Entries.OrderBy(entry => entry.Key, StringComparer.Ordinal)
            .Select(entry => KeyValuePair.Create(entry.Key, Sorted(entry.Value)))),
        ListNode list => new JsonArray([.. list.Items.Select(Sorted)]),
        _ => node.ToJson(),
    };
}
