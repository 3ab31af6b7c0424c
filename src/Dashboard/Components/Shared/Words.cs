using System.Text.Json;
using System.Text.Json.Nodes;
using SpdBench.Sweeps;

namespace SpdBench.Dashboard.Components.Shared;

/// <summary>Values as the pages write them.</summary>
internal static class Words
{
    /// <summary><c>TimedOut</c> as "timed out".</summary>
    public static string Of(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()).Replace('_', ' ');

    /// <summary>The member that <see cref="Of(Enum)"/> writes so, or null.</summary>
    public static T? Parse<T>(string? word)
        where T : struct, Enum => Enum.GetValues<T>().Where(value => Of(value) == word).Cast<T?>().FirstOrDefault();

    /// <summary>In YAML's flow style, as a sweep file would have it.</summary>
    public static string Of(JsonNode? value) => value switch
    {
        null => "null",
        JsonArray items => $"[{string.Join(", ", items.Select(Of))}]",
        JsonObject keys => $"{{{string.Join(", ", keys.Select(key => $"{Scalar(key.Key)}: {Of(key.Value)}"))}}}",
        _ => value.GetValueKind() == JsonValueKind.String ? Scalar(value.GetValue<string>()) : value.ToJsonString(),
    };

    /// <summary>Text as YAML: in quotes unless it is plainly a word.</summary>
    public static string Scalar(string text) =>
        text is [var first, ..] && char.IsAsciiLetter(first) && text[^1] != ' '
            && text.All(c => char.IsAsciiLetterOrDigit(c) || " _-+./()=".Contains(c))
            && text.ToLowerInvariant() is not ("null" or "true" or "false")
            ? text
            : Json.Write(text);

    /// <summary>Text as one argument of a shell's command: in quotes unless it is plainly a word.</summary>
    public static string Argument(string text) => text.All(c => char.IsAsciiLetterOrDigit(c) || "_-+./:".Contains(c))
        ? text
        : $"'{text.Replace("'", @"'\''")}'";

    /// <summary>A protocol's keys on one line, with a long list of folds cut short.</summary>
    public static string Protocol(JsonObject keys) => string.Join(
        ", ",
        from key in keys
        where key.Value is not (null or JsonArray { Count: 0 })
        orderby key.Key != "kind"
        let text = Of(key.Value)
        select key.Key == "kind" ? text : $"{key.Key}: {(text.Length > 80 ? text[..80] + "…" : text)}");

    public static string Ordinal(int number) => number + (number % 100 / 10 == 1 ? "th" : (number % 10) switch
    {
        1 => "st",
        2 => "nd",
        3 => "rd",
        _ => "th",
    });

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Bytes(long bytes) =>
        bytes >= 1e9 ? $"{bytes / 1e9:0.#} GB" : bytes >= 1e6 ? $"{bytes / 1e6:0.#} MB" : $"{bytes / 1e3:0.#} kB";

    /// <summary>With a typographic minus, which is as wide as a plus.</summary>
    public static string Signed(string number) => number.Replace('-', '−');
}
