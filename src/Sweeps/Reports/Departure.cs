using System.Text.Json.Nodes;

namespace SpdBench.Sweeps.Reports;

/// <summary>What a departure from the paper does to the verdict.</summary>
internal enum Weight
{
    /// <summary>Nothing; it is in the row's notes.</summary>
    Noted,

    /// <summary>The verdict stands, and says that settings differ.</summary>
    Setting,

    /// <summary>It moves the mean by an amount that the interval does not hold, so the verdict is inconclusive.</summary>
    Unsettling,

    /// <summary>The results are not comparable.</summary>
    Decisive,
}

/// <summary>One way in which a sweep differs from a paper.</summary>
internal sealed record Departure(string Note, Weight Weight)
{
    private const int LongestShown = 80;
    private const string InPaper = "in the paper";

    public static Departure Of(
        string what, string ours, string paper, Weight weight) => new($"{what}: {ours} here, {paper} {InPaper}", weight);

    /// <summary>Null when the two values are the same.</summary>
    public static Departure? Between(string what, JsonNode? ours, JsonNode? paper, Weight weight) =>
        JsonNode.DeepEquals(ours, paper) ? null : Of(what, Show(ours), Show(paper), weight);

    /// <summary>The same, where the recipe may hold what the paper does not say.</summary>
    public Departure OfRecipe() =>
        Note.EndsWith(InPaper, StringComparison.Ordinal) ? this with { Note = $"{Note[..^InPaper.Length]}in the recipe" } : this;

    public static string Show(JsonNode? value)
    {
        var text = value is JsonValue scalar
            ? scalar.ToString()
            : value?.ToJsonString(Json.Options).Replace("\"", "").Replace(",", ", ") ?? "not set";
        return text.Length > LongestShown ? text[..LongestShown] + "…" : text;
    }
}
