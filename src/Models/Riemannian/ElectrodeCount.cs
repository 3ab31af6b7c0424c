using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Riemannian;

/// <param name="Count">Null to choose it by cross-validation.</param>
public sealed record ElectrodeCount(int? Count) : IParameterValue<ElectrodeCount>
{
    public static ElectrodeCount Auto { get; } = new(Count: null);

    public static JsonObject Schema =>
        WordOrNumber.Either(new() { ["type"] = "integer", ["minimum"] = 1 }, WordOrNumber.Words("auto"));

    public static implicit operator ElectrodeCount(int count) => new(count);

    public static ElectrodeCount Parse(Node node) =>
        node.Is("auto") ? Auto : node.Count(int.MaxValue, "nelec must be auto or a whole number, at least 1");

    public JsonNode ToJson() => Count is { } count ? count : "auto";
}
