using System.Text.Json.Nodes;

namespace SpdBench.EndToEnd.Tests;

public sealed class TransferTests : IDisposable
{
    private readonly Product _product = new();

    public void Dispose() => _product.Dispose();

    /// <summary>The counts are pyRiemann 0.9's, on epochs that MNE 1.3 filtered and cut.</summary>
    [Fact]
    public async Task On_Kalunga2016_each_new_subject_has_as_many_trials_right_as_with_pyriemann()
    {
        var report = await RunAsync($$"""
            datasets:
              - name: Kalunga2016
                files: '{{Repository.Shared("data/kalunga2016")}}/subject{subject}/*_raw.fif'
                events: {1: rest, 2: 13Hz, 3: 21Hz, 4: 17Hz}
                filter: [[12.5, 13.5], [16.5, 17.5], [20.5, 21.5]]
                window: [2, 4]
            protocol: leave_one_out
            configs:
              - {name: Plain, pipeline: [covariances: {estimator: oas}, mdm]}
              - {name: Recentred, pipeline: [covariances: {estimator: oas}, recenter: {by: subject}, mdm]}
            """);

        int[] trials = [64, 64, 64, 64, 64, 64, 96, 64, 64, 128, 64, 96];
        IEnumerable<int> Right(string config) => report["runs"].AsArray()
            .Where(run => (string)run["config"] == config)
            .Zip(trials, (run, count) => (int)Math.Round(count * (double)run["metrics"]["accuracy"]));
        Assert.Equal([33, 34, 44, 40, 33, 43, 53, 43, 40, 61, 32, 70], Right("Plain"));
        Assert.Equal([34, 47, 54, 54, 37, 41, 80, 48, 40, 62, 39, 75], Right("Recentred"));
        Assert.Equal(["nothing", "unlabelled"], report["rows"].AsArray().Select(row => (string)row["saw"]["kind"]));
    }

    [Fact]
    public async Task A_curve_across_data_sets_is_in_every_export()
    {
        var report = await RunAsync("""
            datasets:
              - {name: A, source: synthetic/motor-imagery, generator: {seed: 1, channels: 4, samples: 80, subjects: 2}}
              - {name: B, source: synthetic/motor-imagery, generator: {seed: 2, channels: 3, samples: 120, subjects: 2, separation: 3}}
            protocol: {kind: cross_dataset, train_on: A, calibration: [0, 10]}
            configs:
              - {name: Potato, pipeline: [covariances, potato: {threshold: 1.5}, mdm]}
              - {name: Own, pipeline: [covariances, mdwm: {domain_tradeoff: 1}]}
            """);

        var curves = report["curves"].AsArray();
        Assert.Equal([2, 1], curves.Select(curve => curve["points"].AsArray().Count));
        Assert.InRange((double)curves[1]["points"][0]["mean"], 0.85, 1);
        Assert.Matches(@"potato dropped on average [1-9][\d.]* of 80 training", (string)report["rows"][0]["notes"][0]);
        foreach (var format in new[] { "markdown", "latex", "html", "svg" })
        {
            Assert.Contains(
                "alibration trials of each class", (await _product.RunAsync("report", "--format", format)).Output);
        }
    }

    [Fact]
    public async Task Shuffled_labels_score_at_chance_and_stay_out_of_the_predictions()
    {
        var report = await RunAsync("""
            datasets: [{name: Clear, source: synthetic/spd, generator: {samples: 120, classes: 2, channels: 4, subjects: 2, separation: 4}}]
            protocol: {kind: kfold, folds: 2}
            permutations: 19
            configs: [pipeline: [mdm]]
            """);

        var chance = report["rows"][0]["chance"];
        Assert.Equal(0.05, (double)chance["p"], 12);
        Assert.Equal(0.5, (double)chance["mean"], 0.04);
        Assert.InRange((double)chance["std"], 0.01, 0.1);
        var predictions = (await _product.RunAsync("report", "--format", "predictions-csv")).Output;
        Assert.Equal(1 + 120, predictions.Trim().Split('\n').Length);
    }

    /// <summary>
    /// A split that shares subjects scores high by recognising them, and does so on shuffled labels too.
    /// </summary>
    [Fact]
    public async Task Recognising_the_subject_is_not_taken_for_skill()
    {
        var report = await RunAsync($$"""
            datasets: [{name: Patients, files: '{{Repository.File("tests/cases/results/subject-leak-default-kfold/data.npz")}}'}]
            protocol: {kind: kfold, folds: 2}
            permutations: 9
            configs: [pipeline: [tangent_space, logistic_regression]]
            """);

        Assert.InRange((double)report["rows"][0]["chance"]["mean"], 0.8, 1);
    }

    private async Task<JsonNode> RunAsync(string sweep) =>
        (await _product.RunAsync("run", _product.Write("sweep.yaml", sweep), "--json", "--slots", "1")).Expect(0).Json;
}
