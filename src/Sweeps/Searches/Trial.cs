using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace SpdBench.Sweeps.Searches;

/// <summary>One candidate of a search.</summary>
/// <param name="Number">From 1, in the order in which the sampler gave them.</param>
/// <param name="Rungs">One for each budget that halving has promoted it to; without halving, one.</param>
public sealed record Trial(int Number, JsonObject Parameters, IReadOnlyList<TrialRung> Rungs)
{
    /// <summary>The budget that <see cref="Score"/> or <see cref="Error"/> belongs to; null without halving.</summary>
    public int? Budget => Latest.Budget;

    public double? Score => Latest.Score;

    /// <summary>Why it was passed over.</summary>
    public string? Error => Latest.Error;

    /// <summary>The parameters on one line, such as <c>spdnet.lr=0.01, spdnet.norm=mean</c>.</summary>
    [JsonIgnore]
    public string Text => string.Join(", ", Parameters.Select(entry => $"{entry.Key}={Show(entry.Value)}"));

    private TrialRung Latest => Rungs.LastOrDefault(rung => rung.HasEnded) ?? Rungs[0];

    /// <summary>A parameter's value as a sweep file could give it.</summary>
    public static string Show(JsonNode? value) =>
        value is JsonValue ? value.ToString() : value?.ToJsonString(Json.Options) ?? "null";
}

/// <summary>A candidate at one budget.</summary>
/// <param name="Runs">The id of its run on each inner fold.</param>
public sealed record TrialRung(int? Budget, IReadOnlyList<string> Runs)
{
    /// <summary>The mean over the runs, or the score of their pooled predictions.</summary>
    public double? Score { get; init; }

    public string? Error { get; init; }

    [JsonIgnore]
    public bool HasEnded => Score is not null || Error is not null;
}
