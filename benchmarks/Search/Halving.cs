using System.Text.Json;
using SpdBench.Harness;

namespace SpdBench.Benchmarks.Search;

/// <summary>
/// One grid on FPHA, in full and with halving, each in a home of its own so that nothing is reused. Two inner folds
/// score every training sample: on a single fifth, one sample would already be 0.8 points.
/// </summary>
internal static class Halving
{
    private const int Epochs = 200;
    private const int Folds = 2;

    public static async Task RunAsync(string folder)
    {
        using var product = new Product();
        await product.RunAsync("--version");
        Console.WriteLine("| search | epochs | validation | test | winner |");
        Console.WriteLine("|---|--:|--:|--:|---|");
        await ReportAsync(product, folder, "halving", "{resource: spdnet.epochs, min: 16, factor: 2}");
        await ReportAsync(product, folder, "full", "null");
    }

    private static async Task ReportAsync(Product product, string folder, string name, string halving)
    {
        var files = JsonSerializer.Serialize(folder + "/{split}/{label}/*.mat");
        var sweep = product.Write($"{name}.yaml", $$"""
            datasets: [{name: FPHA, files: {{files}}, on_invalid: drop}]
            protocol: {kind: given}
            configs:
              - pipeline: [spdnet: {epochs: {{Epochs}} }]
                search:
                  space:
                    spdnet.lr: [0.001, 0.003, 0.01, 0.03, 0.1, 0.3]
                    spdnet.batch_size: [20, 30, 60, 120]
                    spdnet.dims: [[63, 33], [63, 16]]
                  trials: 48
                  folds: {{Folds}}
                  halving: {{halving}}
            """);
        var report = (await product.Start("run", sweep, "--json", "--home", name).FinishAsync(7200)).Expect(0).Json;
        var search = report["searches"]![0]!;
        var epochs = Folds * search["trials"]!.AsArray().Sum(trial => (int?)trial!["budget"] ?? Epochs);
        Console.WriteLine(
            $"| {name} | {epochs:N0} | {100 * (double)search["best_score"]!:0.00} "
            + $"| {100 * (double)report["rows"]![0]!["mean"]!:0.00} | {search["best"]!.ToJsonString()} |");
    }
}
