using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Configs;
using SpdBench.Models.Pipelines;
using SpdBench.Planning.Searches;

namespace SpdBench.Planning.Documents;

/// <summary>One item of <c>configs</c>, which a grid or a list of presets makes several configurations.</summary>
internal sealed class ConfigEntry
{
    public static readonly string[] Keys = ["name", .. ModelConfig.Keys, "grid", "search", "datasets"];

    public ConfigEntry(Node node, IReadOnlyList<DatasetEntry> all)
    {
        Node = node.AsMap("each item of 'configs'").Allow("configuration key", Keys);
        Name = Node["name"]?.AsText("a configuration's name");
        Grid = new Grid(Node["grid"]?.AsMap("grid") ?? MapNode.Empty);
        Search = Node["search"] is { IsNull: false } search ? ParseSearch(search) : null;
        Datasets = Node["datasets"]?.AsList().Select(name => Find(name, all)).Distinct().ToList() ?? all;
        if (Node["pipeline"] is { } steps)
        {
            // A misspelt step should not wait until the data are read.
            PipelineSpec.Parse(steps);
        }
    }

    public MapNode Node { get; }

    /// <summary>It may hold <c>{step.parameter}</c>.</summary>
    public string? Name { get; }

    public Grid Grid { get; }

    public SearchSettings? Search { get; }

    /// <summary>The data sets that it applies to.</summary>
    public IReadOnlyList<DatasetEntry> Datasets { get; }

    /// <param name="amongSeveral">Whether the entry names several presets, whose own names then tell them apart.</param>
    public string NameOf(ModelConfig model, MapNode point, bool amongSeveral)
    {
        var template = Name is not null && amongSeveral ? $"{Name} {model.Name}" : Name ?? model.Name;
        return Grid.NameOf(template, point, Node.Place);
    }

    private SearchSettings ParseSearch(Node node)
    {
        var search = SearchSettings.Parse(node);
        if (search.Space.Touching("external.program") is not null || search.Space.Touching("external.digest") is not null)
        {
            throw node.Error("a search cannot vary the program or its digest, since a run is tied to one. Put it under 'grid'.");
        }

        var axes = Node["grid"]?.AsMap("grid").Entries ?? [];
        return axes.FirstOrDefault(axis => search.Space.Touching(axis.Key) is not null) is { } twice
            ? throw new InputException($"'{twice.Key}' is in both the grid and the search. Leave it out of one.", twice.Place)
            : search;
    }

    private static DatasetEntry Find(Node name, IReadOnlyList<DatasetEntry> all) =>
        all.FirstOrDefault(dataset => dataset.Name.Equals(name.AsText("a data set's name"), StringComparison.OrdinalIgnoreCase))
        ?? throw name.Error(Names.Unknown("data set", name.AsText("a data set's name"), all.Select(dataset => dataset.Name)));
}
