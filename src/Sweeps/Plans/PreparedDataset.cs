using System.Text.Json.Serialization;

namespace SpdBench.Sweeps.Plans;

/// <summary>A data set that a client has read into the stored form.</summary>
public sealed record PreparedDataset(string Hash, IReadOnlyList<string> Warnings)
{
    /// <summary>What was read, topic by topic. It is for the client's user, and is not sent.</summary>
    [JsonIgnore]
    public IReadOnlyList<KeyValuePair<string, string>> Description { get; init; } = [];
}
