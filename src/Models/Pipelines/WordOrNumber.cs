using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;

namespace SpdBench.Models.Pipelines;

/// <summary>Reads and describes the parameters that are a number or a word such as <c>auto</c>.</summary>
internal static class WordOrNumber
{
    public static bool Is(this Node node, string word) =>
        node is ScalarNode scalar && scalar.Text.Trim().Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <param name="rule">What the parameter must be, for the message.</param>
    public static double Number(this Node node, Func<double, bool> allowed, string rule) =>
        node is ScalarNode { Number: { } number } && allowed(number) ? number : throw node.Error($"{rule}, not {node}.");

    public static int Count(this Node node, int most, string rule) =>
        (int)node.Number(number => double.IsInteger(number) && number >= 1 && number <= most, rule);

    public static JsonObject Words(params IEnumerable<string> words) =>
        new() { ["type"] = "string", ["enum"] = new JsonArray([.. words.Select(word => JsonValue.Create(word))]) };

    public static JsonObject Either(JsonObject first, JsonObject second) => new() { ["anyOf"] = new JsonArray(first, second) };
}
