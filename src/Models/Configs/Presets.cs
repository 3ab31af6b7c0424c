using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Networks.Presets;
using SpdBench.Models.Sleep;

namespace SpdBench.Models.Configs;

/// <summary>The presets of every family. SPDTransNet's take other data than the rest, and so stand alone.</summary>
public static class Presets
{
    /// <summary>Each as a sweep writes it.</summary>
    public static IReadOnlyList<string> All { get; } = [.. ApplePyPresets.All, .. SpdTransNetPresets.All, .. NetworkPresets.All];

    internal static List<Preset> Find(Node names, DataShape shape, SampleLabels labels)
    {
        var networks = new ListNode([.. names.AsList().Where(NetworkPresets.IsMeant)], names.Place);
        var others = new ListNode([.. names.AsList().Where(name => !NetworkPresets.IsMeant(name))], names.Place);
        List<Preset> found = others switch
        {
            { Items: [] } when networks.Items.Count > 0 => [],
            _ when others.Items.Any(SpdTransNetPresets.IsMeant) => SpdTransNetPresets.Find(others),
            _ => ApplePyPresets.Find(others, shape, labels),
        };
        return [.. found, .. NetworkPresets.Find(networks, shape, labels)];
    }
}
