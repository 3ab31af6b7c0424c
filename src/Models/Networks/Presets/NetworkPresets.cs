using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Configs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks.Presets;

/// <summary>The family <c>network/</c>. Each is called as its paper's table calls it, so that its row is found.</summary>
internal static class NetworkPresets
{
    private const string Every = NetworkPreset.Family + "*";

    /// <summary><c>tune: true</c> also tries a learning rate so many times lower, and higher.</summary>
    private const int RateFactor = 5;

    public static IReadOnlyList<NetworkPreset> Table { get; } =
        [.. SpdSignalPresets.All, .. ConvolutionalPresets.All, .. MatrixPresets.All];

    public static IReadOnlyList<string> All { get; } = [.. Table.Select(preset => preset.FullName)];

    public static bool IsMeant(Node name) =>
        name is ScalarNode scalar && scalar.Text.TrimStart().StartsWith("network", StringComparison.OrdinalIgnoreCase);

    /// <exception cref="InputException">There is no such preset; the message gives the nearest.</exception>
    public static NetworkPreset Get(string name, Place? place = null) =>
        Table.FirstOrDefault(preset => preset.FullName.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(Names.Unknown("network preset", name, All), place);

    /// <summary>The presets that a name or a list of names stands for. <c>network/*</c> is all that suit the data.</summary>
    public static List<Preset> Find(Node names, DataShape shape, SampleLabels labels) =>
        [.. names.AsList().SelectMany(name => Named(name, shape, labels)).DistinctBy(preset => preset.Name)];

    private static List<Preset> Named(Node node, DataShape shape, SampleLabels labels)
    {
        var name = node.AsText("a preset").Trim();
        if (!name.Equals(Every, StringComparison.OrdinalIgnoreCase))
        {
            return [Resolve(Get(name, node.Place), shape, node.Place)];
        }

        List<Preset> suited = [.. Table.Select(preset => IfSuited(preset, shape, labels, node.Place)).OfType<Preset>()];
        return suited.Count > 0 ? suited : throw node.Error($"no preset of {Every} takes {PipelineCheck.Describe(shape.Kind)}.");
    }

    private static Preset? IfSuited(NetworkPreset preset, DataShape shape, SampleLabels labels, Place? place)
    {
        try
        {
            var resolved = Resolve(preset, shape, place);
            resolved.Pipeline.Check(shape, labels);
            return resolved;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static Preset Resolve(NetworkPreset preset, DataShape shape, Place? place)
    {
        var isSignals = shape.Kind == DataKind.Signals;
        if (preset.Takes == DataKind.Matrices && isSignals)
        {
            throw new InputException($"{preset.FullName} takes matrices, but the data are signals. Add 'prepend: [covariances]'.", place);
        }

        InputException NoRate(string _) =>
            new($"the filters of {preset.FullName} follow the sampling rate. Give the data set its 'sampling_rate'.", place);

        var sizes = new PresetSizes(isSignals ? shape.Dims[0] : shape.Dims[^1], shape.SamplingRate, NoRate);
        var parameters = Preset.Placeless(preset.Parameters(sizes)).AsMap("a preset");
        var step = StepNode.Of(StepInfo.Of(typeof(LayeredNetwork)), parameters, place);
        var rate = (decimal)((ScalarNode)parameters["lr"]!).Number!;
        var search = Preset.Placeless($"{{network.lr: [{rate / RateFactor}, {rate}, {rate * RateFactor}]}}");
        return new(preset.Name, new([step], place), search.AsMap("a search"));
    }
}
