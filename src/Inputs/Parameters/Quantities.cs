using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;

namespace SpdBench.Inputs.Parameters;

/// <summary>An amount of memory or disk, written with its unit: <c>500MB</c>, <c>4 GiB</c>.</summary>
public sealed record ByteSize(long Bytes) : IParameterValue<ByteSize>
{
    public static JsonObject Schema => new() { ["type"] = "string", ["examples"] = new JsonArray("4GB", "512MiB") };

    public static ByteSize Parse(Node node) => Quantity.Split(node) switch
    {
        ( > 0 and var number, var unit) when Scale(unit) is { } scale && number * scale < 1e18 => new((long)(number * scale)),
        _ => throw node.Error($"{node} is not a size. Give a number with its unit, such as 500MB or 4GB."),
    };

    public JsonNode ToJson() => $"{Bytes}B";

    private static double? Scale(string unit) => unit switch
    {
        "b" => 1,
        [var prefix, .. var rest] when "kmgt".IndexOf(prefix) is >= 0 and var power && rest is "" or "b" or "i" or "ib" =>
            Math.Pow(rest.StartsWith('i') ? 1024 : 1000, power + 1),
        _ => null,
    };
}

/// <summary>A length of time: seconds, or a number with its unit, as in <c>90s</c>, <c>30 min</c>, <c>2h</c>.</summary>
public sealed record Duration(double Seconds) : IParameterValue<Duration>
{
    private const int MaxDays = 45;

    public static JsonObject Schema =>
        new() { ["type"] = new JsonArray("number", "string"), ["examples"] = new JsonArray(90, "30min", "2h") };

    public static Duration Parse(Node node) => Quantity.Split(node) switch
    {
        ( > 0 and var number, var unit) when number * Scale(unit) is <= MaxDays * 86400 and var seconds => new(seconds),
        _ => throw node.Error(
            $"{node} is not a time of up to {MaxDays} days. Give seconds, or a number with its unit, such as 90s, 30min or 2h."),
    };

    public JsonNode ToJson() => Seconds;

    private static double? Scale(string unit) => unit switch
    {
        "" or "s" or "sec" or "second" or "seconds" => 1,
        "m" or "min" or "minute" or "minutes" => 60,
        "h" or "hour" or "hours" => 3600,
        "d" or "day" or "days" => 86400,
        _ => null,
    };
}

file static class Quantity
{
    public static (double Number, string Unit) Split(Node node)
    {
        var text = (node as ScalarNode)?.Text.Trim() ?? "";
        var digits = text.Length - text.Reverse().TakeWhile(char.IsAsciiLetter).Count();
        return (new ScalarNode(text[..digits]).Number ?? double.NaN, text[digits..].ToLowerInvariant());
    }
}
