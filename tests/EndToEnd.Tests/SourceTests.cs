using System.IO.Compression;
using SpdBench.Models.External;

namespace SpdBench.EndToEnd.Tests;

public sealed class SourceTests : IDisposable
{
    private readonly Product _product = new();

    public void Dispose() => _product.Dispose();

    [Fact]
    public async Task Lead_fields_reach_a_worker_as_stored_files_and_are_kept_for_their_sweep()
    {
        ZipFile.ExtractToDirectory(Repository.File("tests/vectors/head.zip"), _product.Folder);
        WriteEpochs();
        (await _product.RunAsync("leadfield", "--sphere", "--electrodes", "cap_raw.fif", "--output", "sphere.npz")).Expect(0);
        var sweep = _product.Write("sweep.yaml", """
            datasets: [{name: epochs, files: epochs.npz}]
            protocol: {kind: kfold, folds: 2}
            configs:
              - pipeline:
                  - sources: {bem: head-bem.fif, sources: stray-src.fif, electrodes: cap_raw.fif, trans: head-trans.fif}
                  - log_variance
                  - lda
              - name: Only the search names its file
                pipeline: [sources: {fixed: true}, log_variance, lda]
                tune: {folds: 2, grid: {sources.lead_field: [standard, sphere.npz]}}
            """);
        var server = await _product.ServeAsync("--slots", "0", "--home", "server");
        _product.StartWorker("worker", server.Gateway);
        _product.Variables["SPDBENCH_SERVER"] = server.Url.ToString();

        var report = (await _product.RunAsync("run", sweep, "--json")).Expect(0).Json;

        Assert.Equal([1.0, 1.0], report["rows"].AsArray().Select(row => (double)row["mean"]));
        Assert.Contains("1 of 36 sources are outside the inner skull", report["warnings"].ToJsonString());
        var deletion = await _product.RunAsync("datasets", "delete", "lead field of sphere.npz");
        Assert.Contains("is used by sweeps", deletion.Expect(2).Errors);
    }

    [Fact]
    public async Task The_example_runs_from_EDF_files_alone()
    {
        var example = await File.ReadAllTextAsync(Repository.File("examples/sources.yaml"));
        var local = example.Replace("    source: physionet-mi\n    subjects: [1]\n", "")
            .Replace("#   files:", "files:")
            .Replace("eegmmidb/", Repository.Shared("data/eegmmidb") + "/");
        var shorter = local.Replace("[0, 1, 2]", "[0]").Replace("folds: 5", "folds: 2");

        var run = await _product.RunAsync("run", _product.Write("sweep.yaml", shorter), "--json");

        Assert.Equal(6, run.Expect(0).Json.Runs().Count(each => (string)each["state"] == "succeeded"));
        Assert.Contains("only a rough guide", run.Output);
    }

    /// <summary>Noise that is ten times as strong in one class.</summary>
    private void WriteEpochs()
    {
        var random = new Random(0);
        string[] channels = ["Fz", "C3", "C4", "Pz", "O1", "T8"];
        using var file = new NumpyWriter(Path.Combine(_product.Folder, "epochs.npz"));
        file.Add("X", [80, channels.Length, 100], row =>
            Enumerable.Range(0, 600).Select(_ => (random.NextDouble() - 0.5) * (row % 2 == 0 ? 1 : 10)).ToArray());
        file.Add("y", Enumerable.Range(0, 80).Select(row => row % 2).ToArray());
        file.Add("channels", channels);
    }
}
