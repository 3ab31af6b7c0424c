using SpdBench.Datasets;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Planning.Documents;

/// <summary>One item of <c>datasets</c>, with what it takes from the top of the file.</summary>
internal sealed class DatasetEntry
{
    /// <summary>Keys of the sweep that a data set may have its own of.</summary>
    public static readonly string[] SharedKeys = ["protocol", "metrics", "defaults"];

    public DatasetEntry(Node node, MapNode sweep)
    {
        Node = node.AsMap("each item of 'datasets'")
            .Allow("data set key", ["name", .. ParameterSet.Keys(typeof(DatasetSpec)), .. SharedKeys]);
        Spec = Bind(Node.Without(["name", .. SharedKeys]));
        Name = Names.Checked(
            "a data set's name",
            Node["name"]?.AsText("a data set's name") ?? Spec.Source ?? throw Node.Error("a data set needs a 'name'."),
            Node.Place);
        ProtocolNode = Node["protocol"] ?? sweep["protocol"];
        Protocol = ProtocolNode is null ? null : BindProtocol(ProtocolNode);
        Metrics = (Node["metrics"] ?? sweep["metrics"])?.AsList() ?? [];
        Defaults = DefaultsOf(Node).Entries.Aggregate(
            DefaultsOf(sweep),
            (all, own) => all.With(own.Key, (all[own.Key]?.AsMap(own.Key) ?? MapNode.Empty).With(own.Value.AsMap(own.Key))));
    }

    public MapNode Node { get; }

    public string Name { get; }

    public DatasetSpec Spec { get; }

    public Node? ProtocolNode { get; }

    /// <summary>Null when the sweep leaves it to the data.</summary>
    public Protocol? Protocol { get; }

    public IReadOnlyList<Node> Metrics { get; }

    /// <summary>Step name → parameters: the data set's own over the sweep's.</summary>
    public MapNode Defaults { get; }

    public static DatasetSpec Bind(MapNode keys) => ParameterSet.Bind<DatasetSpec>(keys, "data set");

    /// <summary>A kind alone, as in <c>protocol: given</c>, stands for it with its defaults.</summary>
    public static Protocol BindProtocol(Node node) =>
        ParameterSet.Bind<Protocol>(node is ScalarNode { IsNull: false } ? MapNode.Empty.With("kind", node) : node, "protocol");

    private static MapNode DefaultsOf(MapNode owner)
    {
        var defaults = owner["defaults"]?.AsMap("defaults") ?? MapNode.Empty;

        // Refuses an unknown step or parameter before the data are read.
        new PipelineSpec([]).WithDefaults(defaults);
        return defaults;
    }
}
