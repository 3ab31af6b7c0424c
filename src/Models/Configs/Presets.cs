using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Sleep;

namespace SpdBench.Models.Configs;

/// <summary>The presets of every family. The families take different kinds of data, so one entry names only one.</summary>
public static class Presets
{
    /// <summary>Each as a sweep writes it.</summary>
    public static IReadOnlyList<string> All { get; } = [.. ApplePyPresets.All, .. SpdTransNetPresets.All];

    internal static List<Preset> Find(Node names, DataShape shape, SampleLabels labels) =>
        names.AsList().Any(SpdTransNetPresets.IsMeant)
            ? SpdTransNetPresets.Find(names)
            : ApplePyPresets.Find(names, shape, labels);
}
