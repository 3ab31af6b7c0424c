using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Networks.Presets;
using SpdBench.Models.Sleep;

namespace SpdBench.Models.Configs;

/// <summary>The presets of every family. The families take different kinds of data, so one entry names only one.</summary>
public static class Presets
{
    /// <summary>Each as a sweep writes it.</summary>
    public static IReadOnlyList<string> All { get; } = [.. ApplePyPresets.All, .. SpdTransNetPresets.All, .. NetworkPresets.All];

    internal static List<Preset> Find(Node names, DataShape shape, SampleLabels labels) => names.AsList() switch
    {
        var all when all.Any(SpdTransNetPresets.IsMeant) => SpdTransNetPresets.Find(names),
        var all when all.Any(NetworkPresets.IsMeant) => NetworkPresets.Find(names, shape),
        _ => ApplePyPresets.Find(names, shape, labels),
    };
}
