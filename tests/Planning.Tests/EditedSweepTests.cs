using SpdBench.Inputs.Documents;
using SpdBench.Sweeps;

namespace SpdBench.Planning.Tests;

public class EditedSweepTests
{
    private const string Original = "[{name: A, files: a.edf, filter: [8, 30]}, {name: B, files: b.edf}]";

    [Theory]
    [InlineData(Original, "A=a B=b")]
    [InlineData("[{name: Renamed, files: b.edf, protocol: leave_one_out}]", "Renamed=b")]
    [InlineData("[{name: A, files: b.edf}, {name: B, files: a.edf, filter: [8, 30]}]", "A=b B=a")]
    [InlineData("[{name: A, files: a.edf, filter: [8, 35]}, {name: B, files: c.edf}]", "")]
    public void Stored_data_stand_in_only_for_the_same_files_read_in_the_same_way(string edited, string expected)
    {
        var outline = new SweepOutline { Name = "Old", Datasets = [Stored("A", "a"), Stored("B", "b")] };

        var kept = new SweepPlanner().KeptDatasets(Sweep(edited), Sweep(Original), outline);

        Assert.Equal(expected, string.Join(' ', kept.Select(dataset => $"{dataset.Key}={dataset.Value.Hash}")));
    }

    private static Node Sweep(string datasets) =>
        Yaml.Parse($"{{datasets: {datasets}, configs: [{{pipeline: [mdm]}}]}}");

    private static OutlineDataset Stored(string name, string hash) =>
        new() { Name = name, Hash = hash, Samples = 1, Classes = [], Protocol = [], Metrics = ["r2"], Configs = [] };
}
