using System.Text.Json.Nodes;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Tests.Reports;

/// <summary>Outlines and runs for reports, under the LieBN paper's conditions on FPHA unless changed.</summary>
internal static class Sample
{
    public static OutlineDataset Fpha(params string[] configs) => new()
    {
        Name = "FPHA",
        Hash = "fpha",
        Samples = 1175,
        Classes = [.. Enumerable.Range(1, 45).Select(c => $"{c}")],
        Protocol = Object("""{"kind": "given"}"""),
        Metrics = ["accuracy"],
        Shape = [63, 63],
        Configs = [.. configs.Select(name => Config(name))],
    };

    public static OutlineConfig Config(string name, string parameters = """{"epochs": 200, "lr": 5e-3}""") => new(name, [new("spdnet", 1, Object(parameters))]);

    public static JsonObject Object(string json) => JsonNode.Parse(json).AsObject();

    public static RunRow Run(string config, double score, long seed = 0, string metric = "accuracy", string dataset = "FPHA") => new()
    {
        Id = $"{config}/{seed}",
        Dataset = dataset,
        Config = config,
        Seed = seed,
        State = RunState.Succeeded,
        Attempts = 1,
        Metrics = new Dictionary<string, double> { [metric] = score },
        Seconds = 14,
        EpochSeconds = 0.07,
    };

    public static IEnumerable<RunRow> Seeds(string config, params double[] scores) => scores.Select((score, seed) => Run(config, score, seed));

    public static SweepOutline Outline(params OutlineDataset[] datasets) => new() { Name = "A sweep", Datasets = datasets };

    public static SweepReport Report(OutlineDataset dataset, IEnumerable<RunRow> runs, string paper = "liebn-2024") =>
        Report(dataset, runs, BuiltInPapers.Find(paper));

    public static SweepReport Report(OutlineDataset dataset, IEnumerable<RunRow> runs, PaperTable paper, double? margin = null) =>
        ReportBuilder.Build("id", SweepState.Completed, Outline(dataset) with { Margin = margin }, [.. runs], paper);
}
