using System.Text.Json.Nodes;

namespace SpdBench.EndToEnd.Tests;

/// <summary>Sweeps on real EEG and fMRI, run as written, against pyRiemann and scikit-learn on the same folds.</summary>
public sealed class PeerSweepTests : IDisposable
{
    private const double Tolerance = 0.005;

    private readonly Product _product = new();

    public void Dispose() => _product.Dispose();

    [Theory]
    [InlineData("moabb-kalunga")]
    [InlineData("motor-imagery")]
    [InlineData("p300")]
    [InlineData("brain-age")]
    public async Task Every_row_is_the_peers(string name)
    {
        Repository.Shared("data");
        var expected = JsonNode.Parse(await File.ReadAllTextAsync(Repository.Shared($"sweeps/{name}.expected.json"))).AsArray().ToDictionary(Key);

        var rows = (await _product.RunAsync("run", Repository.Shared($"sweeps/{name}.yaml"), "--json")).Expect(0).Json["rows"].AsArray();

        Assert.Equal(expected.Keys.Order(), rows.Select(Key).Order());
        Assert.All(rows, row =>
        {
            Assert.Equal((double)expected[Key(row)]["mean"], (double)row["mean"], Tolerance);
            Assert.Equal((double)expected[Key(row)]["std"], (double)row["std"], Tolerance);
        });
    }

    private static string Key(JsonNode row) => $"{row["dataset"]} ({row["samples"]} samples), {row["config"]}, {row["metric"]}, n = {row["n"]}";
}
