using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Planning.Documents;

internal sealed record SeedList(IReadOnlyList<long> Values) : IParameterValue<SeedList>
{
    public static JsonObject Schema => new()
    {
        ["anyOf"] = new JsonArray(
        ParameterSet.Schema(typeof(Listed))["properties"]!["list"]!.DeepClone(), ParameterSet.Schema(typeof(Range)))
    };

    public static SeedList Parse(Node node)
    {
        if (node is MapNode)
        {
            var range = ParameterSet.Bind<Range>(node, "seeds");
            SweepLimits.Check(range.Count, SweepLimits.Runs, "seeds, and so at least as many runs", node.Place);
            return range.From + range.Count - 1 <= uint.MaxValue
                ? new([.. Enumerable.Range(0, (int)range.Count).Select(offset => range.From + offset)])
                : throw node.Error($"the last seed would be past {uint.MaxValue}.");
        }

        var seeds = ParameterSet.Bind<Listed>(MapNode.Empty.With("list", node), "seeds").List;
        var seen = new HashSet<long>();
        return seeds.Count == 0 ? throw node.Error("seeds is empty. Give a list such as [0, 1, 2], or {from: 0, count: 10}.")
            : seeds.FirstOrDefault(seed => !seen.Add(seed), -1) is >= 0 and var twice
                ? throw node.Error($"the seed {twice} is listed twice, which would count one run as two.")
            : new(seeds);
    }

    public JsonNode ToJson() => new JsonArray([.. Values.Select(seed => JsonValue.Create(seed))]);

    private sealed class Listed
    {
        [Parameter("The seeds.", Min = 0, Max = uint.MaxValue)]
        public required IReadOnlyList<long> List { get; init; }
    }

    private sealed class Range
    {
        [Parameter("The first seed.", Min = 0, Max = uint.MaxValue)]
        public long From { get; init; }

        [Parameter("How many seeds, counting up from the first.", Min = 1)]
        public required long Count { get; init; }
    }
}
