using System.Text.Json.Serialization;

namespace SpdBench.Sweeps;

/// <summary>Something that should make a reader doubt a score. It is shown wherever the score is.</summary>
/// <param name="Code">Starts with <c>leak</c> where test data reach training.</param>
/// <param name="Config">Null when it is about all configurations on the data set.</param>
public sealed record Check(string Code, string Dataset, string? Config, string Message)
{
    public const string SkippedSubjects = "skipped_subjects";
    public const string ProtocolChosen = "protocol_chosen";
    public const string LostFolds = "lost_folds";
    public const string JoinedData = "joined_data";

    [JsonIgnore]
    public string Text => $"{Dataset}{(Config is null ? "" : $", {Config}")} [{Code}]: {Message}";

    public static bool IsLeak(string code) => code.StartsWith("leak", StringComparison.Ordinal);

    public bool IsAbout(string dataset, string config) => Dataset == dataset && (Config ?? config) == config;
}
