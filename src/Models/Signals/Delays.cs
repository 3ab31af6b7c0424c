using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Signals;

/// <summary>Delays in time samples. A single number n stands for 1 to n − 1.</summary>
public sealed class Delays(params IReadOnlyList<int> samples) : IParameterValue<Delays>
{
    public const int MaxCount = 1000;

    public static JsonObject Schema => WordOrNumber.Either(
        new() { ["type"] = "integer", ["minimum"] = 1, ["maximum"] = MaxCount },
        new()
        {
            ["type"] = "array",
            ["maxItems"] = MaxCount,
            ["items"] = new JsonObject { ["type"] = "integer", ["minimum"] = 1 },
        });

    public IReadOnlyList<int> Samples => samples;

    public static implicit operator Delays(int count) => new([.. Enumerable.Range(1, count - 1)]);

    public static Delays Parse(Node node) => node switch
    {
        ListNode { Items.Count: > MaxCount } =>
            throw node.Error($"there are more than {MaxCount:N0} delays, which is the limit."),
        ListNode list => new Delays([.. list.Items.Select(
            item => item.Count(int.MaxValue, "a delay must be a whole number of time samples, at least 1"))]),
        _ => node.Count(MaxCount, $"delays must be a list, or a whole number from 1 to {MaxCount:N0}"),
    };

    public JsonNode ToJson() => new JsonArray([.. samples.Select(delay => JsonValue.Create(delay))]);
}
