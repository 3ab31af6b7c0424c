using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Planning.Documents;

/// <summary>A sweep file, checked as far as it can be without its data.</summary>
internal sealed class SweepFile
{
    private static readonly string[] Sections = ["datasets", "configs", .. DatasetEntry.SharedKeys, "$schema"];

    private SweepFile(MapNode root)
    {
        Root = root.Allow("key", [.. ParameterSet.Keys(typeof(SweepSettings)), .. Sections]);
        Settings = ParameterSet.Bind<SweepSettings>(root.Without(Sections), "the sweep");
        Name = Names.Checked(
            "the sweep's name",
            Settings.Name ?? Path.GetFileNameWithoutExtension(root.Place?.File) ?? "sweep",
            root["name"]?.Place);

        var datasets = Section("datasets", "- {name: mine, files: data/*.npz}");
        SweepLimits.Check(datasets.Count, SweepLimits.Datasets, "data sets", root["datasets"]!.Place);
        Datasets = [.. datasets.Select(node => new DatasetEntry(node, root))];
        RefuseSameNames(Datasets);
        foreach (var dataset in Datasets)
        {
            dataset.FindTrainingSets(Datasets);
        }

        Configs = [.. Section("configs", "- {name: MDM, pipeline: [mdm]}").Select(node => new ConfigEntry(node, Datasets))];
        var configurations = Configs.Sum(config => config.Grid.Size * config.Datasets.Count);
        SweepLimits.Check(configurations * Settings.Seeds.Values.Count, SweepLimits.Runs, "runs or more", root["configs"]!.Place);
        SweepLimits.Check(configurations, SweepLimits.Configurations, "configurations", root["configs"]!.Place);
        var tested = Datasets
            .Where(dataset => !dataset.OnlyTrains && Configs.Any(config => config.Datasets.Contains(dataset)))
            .ToList();
        var used = tested.Concat(tested.SelectMany(dataset => dataset.TrainedOn));
        if (Datasets.Except(used).FirstOrDefault() is { } unused)
        {
            throw unused.Node.Error($"no configuration applies to the data set '{unused.Name}'.");
        }

        Tested = [.. tested.SelectMany(CurvePoints.Of)];
        SweepLimits.Check(
            Tested.Count, SweepLimits.Datasets, "data sets and points of curves", root["datasets"]!.Place);
        RefuseSameNames(Tested);
        SearchConflicts.Refuse(Configs, Settings);
    }

    public MapNode Root { get; }

    public SweepSettings Settings { get; }

    public string Name { get; }

    public IReadOnlyList<DatasetEntry> Datasets { get; }

    /// <summary>The data sets that get a table: each point of a curve, and none that is only trained on.</summary>
    public IReadOnlyList<DatasetEntry> Tested { get; }

    public IReadOnlyList<ConfigEntry> Configs { get; }

    /// <exception cref="InputException">It gives the line, and for an unknown name the nearest valid one.</exception>
    public static SweepFile Parse(Node document) => new(document.AsMap("a sweep"));

    private static void RefuseSameNames(IEnumerable<DatasetEntry> datasets)
    {
        var byName = datasets.GroupBy(dataset => dataset.Name, StringComparer.OrdinalIgnoreCase);
        if (byName.FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw twice.Last().Node.Error($"two data sets are named '{twice.Key}'. Give each a name of its own.");
        }
    }

    private IReadOnlyList<Node> Section(string key, string example) =>
        Root[key]?.AsList() is { Count: > 0 } items
            ? items
            : throw (Root[key] ?? Root).Error($"the sweep needs '{key}', a list such as: {example}");
}
