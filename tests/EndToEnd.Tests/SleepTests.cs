using System.Text.Json.Nodes;

namespace SpdBench.EndToEnd.Tests;

public sealed class SleepTests : IDisposable
{
    private static readonly string[] Electrodes = ["C3", "C4", "F3", "F4", "O1", "O2", "T3", "T4"];

    private readonly Product _product = new();

    public void Dispose() => _product.Dispose();

    [Fact]
    public async Task The_MASS_example_needs_only_a_folder_of_its_recordings()
    {
        var (random, folder) = (new Random(0), Directory.CreateDirectory(Path.Combine(_product.Folder, "MASS-SS3")).FullName);
        var folds = await File.ReadAllTextAsync(Repository.File("examples/mass-ss3-folds.json"));
        var subjects = JsonNode.Parse(folds).AsObject().SelectMany(fold => fold.Value["test"].AsArray()).Select(name => (string)name).ToList();
        Assert.Equal(62, subjects.Distinct().Count());
        foreach (var (index, subject) in subjects.Index())
        {
            SleepEdf.Write(Path.Combine(folder, $"{subject} PSG.edf"), [.. Electrodes.Select(name => ($"EEG {name}-LER", 256, Enumerable.Range(0, 30 * 256).Select(_ => 50 * random.NextDouble()).ToArray()))]);
            SleepEdf.Write(Path.Combine(folder, $"{subject} Base.edf"), [], (0, 30, $"Sleep stage {"W123R"[index % 5]}"));
        }

        _product.Write("mass-ss3-folds.json", folds);
        var example = await File.ReadAllTextAsync(Repository.File("examples/spdtransnet-mass-ss3.yaml"));
        Assert.Contains("the longest test night has 1 epochs", (await _product.RunAsync("run", _product.Write("sweep.yaml", example))).Expect(2).Errors);

        var sweep = _product.Write("sweep.yaml", example + "    set: {spdtransnet.length: 1, spdtransnet.test_border: 0}");
        Assert.Equal(4 * 31, (int)(await _product.RunAsync("run", sweep, "--dry-run", "--json")).Expect(0).Json["runs"]);
    }

    [Fact]
    public async Task A_protocol_that_splits_nights_is_refused_before_any_training()
    {
        var sweep = _product.Write("sweep.yaml", "datasets: [{name: nights, source: synthetic/nights, generator: {subjects: 2, samples: 120}}]\nprotocol: {kind: kfold}\nconfigs: [preset: spdtransnet/L13]");
        Assert.Contains("line 2: nights: the night '1/night 1' is split", (await _product.RunAsync("run", sweep, "--dry-run")).Expect(2).Errors);
    }
}
