using System.Text.Json.Nodes;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Configs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Sleep;

/// <summary>
/// The four configurations of the paper's table. Each is called as the table calls it, so that its row is found.
/// </summary>
internal static class SpdTransNetPresets
{
    private const string Family = "spdtransnet/";

    private static readonly (string Key, string Name)[] Rows =
    [
        ("L13", "SPDTransNet L=13"),
        ("L21", "SPDTransNet L=21"),
        ("L29", "SPDTransNet L=29"),
        ("classic_MHA", "Classic MHA"),
    ];

    private static readonly (string Parameter, JsonNode[] Values)[] Settings =
    [
        ("attention", ["sp", "sp", "sp", "classic"]),
        ("length", [13, 21, 29, 21]),
        ("feature_tokens", [7, 10, 5, 10]),
        ("intra_layers", [6, 5, 5, 4]),
        ("intra_heads", [9, 9, 9, 3]),
        ("inter_layers", [4, 4, 5, 6]),
        ("head_width", [2016, 1035, 253, 1035]),
        ("augmentation", [6.286160378281186, 2.490444574183345, 6.192168743657496, 2.692090292814845]),
        ("matrix_factor", [1.01, 1.01, 10, 10]),
        ("eigenvalue_floor", [0.01, 0.01, 0, 0]),
        ("learning_rate", [1.1679580781177904e-5, 5.804177971608543e-5, 2.483868642869633e-5, 1.1070901090243267e-5]),
        ("batch_size", [32, 32, 16, 32]),
    ];

    public static IReadOnlyList<string> All { get; } = [.. Rows.Select(row => Family + row.Key)];

    public static bool IsMeant(Node name) =>
        name is ScalarNode scalar && scalar.Text.TrimStart().StartsWith("spd", StringComparison.OrdinalIgnoreCase);

    /// <summary>The presets that a name, <c>spdtransnet/*</c>, or a list of names stands for.</summary>
    public static List<Preset> Find(Node names) => [.. names.AsList().SelectMany(Indices).Distinct().Select(index =>
    {
        var parameters = new MapNode(
            [.. Settings.Select(setting => new MapEntry(setting.Parameter, Node.FromJson(setting.Values[index])))]);
        return new Preset(
            Rows[index].Name,
            new([StepNode.Of(StepInfo.Of(typeof(SpdTransNet)), parameters, names.Place)], names.Place),
            MapNode.Empty);
    })];

    private static IEnumerable<int> Indices(Node node)
    {
        var name = node.AsText("a preset").Trim();
        int[] found =
        [
            .. Enumerable.Range(0, Rows.Length).Where(index =>
                new[] { All[index], Family + "*" }.Contains(name, StringComparer.OrdinalIgnoreCase)),
        ];
        return found.Length > 0 ? found : throw node.Error(Names.Unknown("preset", name, [.. All, Family + "*"]));
    }
}
