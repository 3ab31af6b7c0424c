using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Models.Networks.Presets;

/// <summary>A published network, as the parameters of the step <c>network</c>.</summary>
/// <param name="Source">Whose it is, and which of its settings are ours.</param>
/// <param name="Parameters">YAML, for data of the given sizes.</param>
internal sealed record NetworkPreset(string Name, DataKind Takes, string Source, Func<PresetSizes, string> Parameters)
{
    public const string Family = "network/";

    /// <summary>As a sweep writes it.</summary>
    public string FullName => Family + Name;

    /// <summary>An entry of a sweep's <c>configs</c> that does the same.</summary>
    public string AsConfig(PresetSizes sizes) => $"""
        # {Source}
        - name: {Name}
          pipeline:
            - network:
                {Parameters(sizes).ReplaceLineEndings("\n        ")}
        """;
}

/// <summary>What a preset may ask of the data.</summary>
/// <param name="Missing">Gives the error for a size that is not known, from its name.</param>
internal sealed record PresetSizes(int? KnownChannels, double? KnownRate, Func<string, InputException> Missing)
{
    public int Channels => KnownChannels ?? throw Missing("channels");

    /// <summary>In Hz.</summary>
    public double Rate => KnownRate ?? throw Missing("rate");

    /// <summary>A matrix size, lowered to the data's.</summary>
    public int AtMost(int size) => Math.Min(size, KnownChannels ?? size);

    /// <summary>The whole time points in a part of a second, and one at least.</summary>
    public int Points(int perSecond) => Math.Max(1, (int)(Rate / perSecond));
}
