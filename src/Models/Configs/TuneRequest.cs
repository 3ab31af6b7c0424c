using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Tuning;

namespace SpdBench.Models.Configs;

/// <summary>A configuration's <c>tune</c>: absent, true, false, or the settings of a search.</summary>
internal sealed class TuneRequest(Node? node)
{
    public bool IsOn { get; } = node switch
    {
        null or { IsNull: true } => false,
        MapNode => true,
        _ => ParameterSet.Bind<Switch>(MapNode.Empty.With("enabled", node), "tune").Enabled,
    };

    public MapNode Settings => node as MapNode ?? new MapNode([], node?.Place);

    /// <param name="among">Whether the preset is one of several, each of which searches only the steps that it has.</param>
    public TuneSpec? For(Preset preset, bool among)
    {
        if (!IsOn)
        {
            return null;
        }

        var settings = Settings.Allow("tune parameter", ParameterSet.Keys(typeof(TuneSpec)));
        var grid = settings["grid"]?.AsMap("tune.grid") ?? preset.Search ?? MapNode.Empty;
        grid = among ? Overrides.For(preset.Pipeline, grid) : grid;
        return grid.Entries.Count == 0 && preset.Search is not null ? null : TuneSpec.Parse(settings.With("grid", grid));
    }

    private sealed class Switch
    {
        [Parameter("Whether to search.")]
        public bool Enabled { get; init; }
    }
}
