using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Configs;
using SpdBench.Models.Networks.Layers;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks.Presets;

/// <summary>The family <c>network/</c>. Each is called as its paper's table calls it, so that its row is found.</summary>
internal static class NetworkPresets
{
    private const string Every = NetworkPreset.Family + "*";

    public static IReadOnlyList<NetworkPreset> Table { get; } =
        [.. SpdSignalPresets.All, .. ConvolutionalPresets.All, .. MatrixPresets.All];

    public static IReadOnlyList<string> All { get; } = [.. Table.Select(preset => preset.FullName)];

    public static bool IsMeant(Node name) =>
        name is ScalarNode scalar && scalar.Text.TrimStart().StartsWith("network", StringComparison.OrdinalIgnoreCase);

    /// <exception cref="InputException">There is no such preset; the message gives the nearest.</exception>
    public static NetworkPreset Get(string name, Place? place = null) =>
        Table.FirstOrDefault(preset => preset.FullName.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(Names.Unknown("preset", name, [.. All, Every]), place);

    /// <summary>The presets that a name or a list of names stands for. <c>network/*</c> is all that suit the data.</summary>
    public static List<Preset> Find(Node names, DataShape shape) =>
        [.. names.AsList().SelectMany(name => Named(name, shape)).Distinct().Select(preset => Resolve(preset, shape, names.Place))];

    private static List<NetworkPreset> Named(Node node, DataShape shape)
    {
        var name = node.AsText("a preset").Trim();
        if (!name.Equals(Every, StringComparison.OrdinalIgnoreCase))
        {
            return [Get(name, node.Place)];
        }

        var hasBands = Bands.CountIn(shape) is not null;
        List<NetworkPreset> suited = [.. Table.Where(preset => preset.Takes == shape.Kind && (hasBands || !preset.NeedsBands))];
        return suited.Count > 0 ? suited : throw node.Error($"no preset of {Every} takes {PipelineCheck.Describe(shape.Kind)}.");
    }

    private static Preset Resolve(NetworkPreset preset, DataShape shape, Place? place)
    {
        if (preset.Takes == DataKind.Matrices && shape.Kind == DataKind.Signals)
        {
            throw new InputException($"{preset.FullName} takes matrices, but the data are signals. Add 'prepend: [covariances]'.", place);
        }

        InputException NoRate(string _) =>
            new($"the filters of {preset.FullName} follow the sampling rate. Give the data set its 'sampling_rate'.", place);

        var parameters = Preset.Placeless(preset.Parameters(new(shape.Dims[0], shape.SamplingRate, NoRate)));
        var step = StepNode.Of(StepInfo.Of(typeof(LayeredNetwork)), parameters, place);
        return new(preset.Name, new([step], place), MapNode.Empty);
    }
}
