using SpdBench.Datasets;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Sweeps;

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
        Written = this;
        ProtocolNode = Node["protocol"] ?? sweep["protocol"];
        Protocol = ProtocolNode is null ? null : BindProtocol(ProtocolNode);
        Metrics = (Node["metrics"] ?? sweep["metrics"])?.AsList() ?? [];
        Defaults = DefaultsOf(Node).Entries.Aggregate(
            DefaultsOf(sweep),
            (all, own) => all.With(own.Key, (all[own.Key]?.AsMap(own.Key) ?? MapNode.Empty).With(own.Value.AsMap(own.Key))));
    }

    public MapNode Node { get; }

    public string Name { get; private set; }

    public DatasetSpec Spec { get; }

    public Node? ProtocolNode { get; }

    /// <summary>Null when the sweep leaves it to the data.</summary>
    public Protocol? Protocol { get; private set; }

    /// <summary>The item of the file that this stands for: itself, unless it comes from <see cref="Tested"/>.</summary>
    public DatasetEntry Written { get; }

    /// <summary>Null unless it is one point of a curve.</summary>
    public CurvePlace? Curve { get; private set; }

    /// <summary>The data sets of its protocol's <c>train_on</c>.</summary>
    public IReadOnlyList<DatasetEntry> TrainedOn { get; private set; } = [];

    /// <summary>Whether it is not tested, since the protocol of the whole sweep trains on it.</summary>
    public bool OnlyTrains => TrainedOn.Contains(Written);

    /// <summary>What tables call it.</summary>
    public string Title =>
        TrainedOn.Count == 0 ? Name : $"{Name}, trained on {string.Join(" + ", TrainedOn.Select(entry => entry.Name))}";

    public IReadOnlyList<Node> Metrics { get; }

    /// <summary>Step name → parameters: the data set's own over the sweep's.</summary>
    public MapNode Defaults { get; }

    public static DatasetSpec Bind(MapNode keys) => ParameterSet.Bind<DatasetSpec>(keys, "data set");

    /// <summary>A kind alone, as in <c>protocol: given</c>, stands for it with its defaults.</summary>
    public static Protocol BindProtocol(Node node)
    {
        var keys = node is ScalarNode { IsNull: false } ? MapNode.Empty.With("kind", node) : node;
        return InputException.At(node.Place, () => ParameterSet.Bind<Protocol>(keys, "protocol"));
    }

    /// <summary>Finds what <c>train_on</c> names, once all data sets are read.</summary>
    public void FindTrainingSets(IReadOnlyList<DatasetEntry> all)
    {
        DatasetEntry Find(string name) =>
            all.FirstOrDefault(entry => entry.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw ProtocolNode!.Error(Names.Unknown("data set", name, all.Select(entry => entry.Name)));
        TrainedOn = [.. (Protocol?.TrainOn ?? []).Select(Find).Distinct()];
        if (OnlyTrains && (Node["protocol"] is not null || all.All(TrainedOn.Contains)))
        {
            throw ProtocolNode!.Error(
                $"'{Name}' would be trained on itself. 'train_on' names other data sets than those tested.");
        }
    }

    /// <summary>The same data set as one table shows it.</summary>
    public DatasetEntry Tested(string name, Protocol? protocol, CurvePlace? curve)
    {
        var copy = (DatasetEntry)MemberwiseClone();
        copy.Name = Names.Checked("a data set's name, with what its protocol adds,", name, Node.Place);
        copy.Protocol = protocol;
        copy.Curve = curve;
        return copy;
    }

    private static MapNode DefaultsOf(MapNode owner)
    {
        var defaults = owner["defaults"]?.AsMap("defaults") ?? MapNode.Empty;

        // Refuses an unknown step or parameter before the data are read.
        new PipelineSpec([]).WithDefaults(defaults);
        return defaults;
    }
}
