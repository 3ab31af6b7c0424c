using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Linear;

/// <param name="Amount">From 0 to 1; null to estimate it.</param>
public sealed record LdaShrinkage(double? Amount) : IParameterValue<LdaShrinkage>
{
    public static LdaShrinkage Auto { get; } = new(Amount: null);

    public static JsonObject Schema =>
        WordOrNumber.Either(WordOrNumber.Words("auto"), new() { ["type"] = "number", ["minimum"] = 0, ["maximum"] = 1 });

    public static implicit operator LdaShrinkage(double amount) => new(amount);

    public static LdaShrinkage Parse(Node node) =>
        node.Is("auto") ? Auto : node.Number(amount => amount is >= 0 and <= 1, "shrinkage must be auto or a number from 0 to 1");

    public JsonNode ToJson() => Amount is { } amount ? amount : "auto";
}
