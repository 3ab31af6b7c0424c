using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Planning.Recipes;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Planning.Tests;

public sealed class RecipeTests : IDisposable
{
    private const string Recipe = """
        datasets: [{name: d, files: d.npz, filter: [8, 30], expect: {shape: [4, 4], samples: 40, classes: 2}}]
        protocol: {kind: holdout, test: 0.25}
        minor: [spdnet.lr]
        configs:
          - {name: Net, pipeline: [spdnet: {dims: [4, 3], norm: mean}]}
          - {name: SVM, pipeline: [tangent_space, svc], tune: {grid: {svc.C: [0.5, 1], svc.kernel: [rbf, linear]}}}
        """;

    private const string Net = "{name: Net, pipeline: [spdnet: {dims: [4, 3], norm: mean";
    private const string Svm = "{name: SVM, pipeline: [tangent_space, svc]";

    private static readonly PaperTable Table = PaperImport.FromText("method,d\nNet,80 ± 0.5\nSVM,80 ± 0.5\nOther,80 ± 0.5", new() { Id = "mine", N = 10 });

    private readonly Planner _planner = new() { Programs = [("mine", "001")] };

    public void Dispose() => _planner.Dispose();

    [Theory]
    [InlineData(Net + "}]}", "reproduced (data not checked)", "lies within")]
    [InlineData(Net + ", metric: LCM, path: plain}]}", "reproduced (data not checked)", "lies within")]
    [InlineData(Net + "}], tune: {grid: {spdnet.epochs: [200]}}}", "reproduced (data not checked)", "lies within")]
    [InlineData(Net + ", lr: 0.01}]}", "reproduced (data not checked, other settings)", "lr: 0.01 here, 0.005 in the paper")]
    [InlineData(Net + ", epochs: 20}]}", "not comparable", "epochs: 20 here, 200 in the paper")]
    [InlineData(Net + ", optimizer: adam}]}", "not comparable", "optimizer: adam here, riemannian_adam in the paper")]
    [InlineData(Net + "}], tune: {grid: {spdnet.epochs: [2, 3]}}}", "not comparable", "epochs: searched over [2, 3] here, 200 in the paper")]
    [InlineData(Net + "}], tune: {grid: {spdnet.lr: [0.005, 0.05]}}}", "not comparable", "lr: searched over [0.005, 0.05] here")]
    [InlineData(Net + "}], tune: {grid: {spdnet.norm: [lie]}}}", "not comparable", "norm: lie here, mean in the paper")]
    [InlineData("{name: Net, pipeline: [spdnet: {dims: [4, 2], norm: mean}]}", "not comparable", "dims: [4, 2] here, [4, 3] in the paper")]
    [InlineData("{name: Net, pipeline: [mdm]}", "not comparable", "method: mdm here, spdnet in the paper")]
    [InlineData("{name: Net, pipeline: [external: {program: mine}]}", "reproduced (method not checked, data not checked)", "an external program")]
    [InlineData("{name: Other, pipeline: [mdm]}", "reproduced (method not checked, data not checked)", "no recipe for it")]
    [InlineData(Svm + ", tune: {grid: {SVC.kernel: [Linear, rbf], svc.C: [1.0, 0.5]}}}", "reproduced (data not checked)", "lies within")]
    [InlineData(Svm + "}", "not comparable", "C: 1 here, searched over [0.5, 1] in the paper")]
    [InlineData(Svm + ", tune: {random: 1, grid: {svc.C: [0.5, 1], svc.kernel: [rbf, linear]}}}", "not comparable", "tune random: 1 here")]
    public async Task A_verdict_knows_the_method(string config, string verdict, string reason)
    {
        var row = await JudgeAsync(config);

        Assert.Equal(verdict, row.Verdict.Value.Text(row.Caveats));
        Assert.Contains(reason, row.Reason);
    }

    [Theory]
    [InlineData("filter: [8, 30]", 5, "{kind: holdout, test: 0.25}", Verdict.NotComparable, "data shape: 5 × 5 here, 4 × 4 in the paper")]
    [InlineData("filter: [1, 40]", 4, "{kind: holdout, test: 0.25}", Verdict.NotComparable, "filter: ")]
    [InlineData("filter: [8, 30]", 4, "{kind: holdout, test: 0.25, validation: 0.1}", Verdict.NotComparable, "protocol validation: 0.1 here, 0 in the paper")]
    [InlineData("filter: [8, 30]", 4, "{kind: holdout, test: 0.25, split_seed: 3}", Verdict.Inconclusive, "protocol split_seed: 3 here, not set in the paper")]
    public async Task A_verdict_knows_the_data_and_the_split(string keys, int size, string protocol, Verdict verdict, string reason)
    {
        var row = await JudgeAsync(Svm + ", tune: {grid: {svc.C: [0.5, 1], svc.kernel: [rbf, linear]}}}", keys: keys, size: size, protocol: protocol);

        Assert.Equal(verdict, row.Verdict);
        Assert.StartsWith(reason, row.Reason);
    }

    [Theory]
    [InlineData("holdout", Verdict.NotComparable)]
    [InlineData("kfold", Verdict.Reproduced)]
    public async Task A_recipe_without_a_protocol_has_the_default_one(string protocol, Verdict verdict) =>
        Assert.Equal(verdict, (await JudgeAsync(Net + "}]}", Recipe.Replace("protocol: {kind: holdout, test: 0.25}", ""), protocol: protocol)).Verdict);

    [Fact]
    public async Task A_checked_copy_of_the_data_leaves_no_caveat()
    {
        var hash = (await _planner.PlanAsync("datasets: [{name: d, files: x}]\nconfigs: [pipeline: [mdm]]", ("d", Data(4)))).Outline.Datasets[0].Hash;

        Assert.Empty((await JudgeAsync(Net + "}]}", Recipe.Replace("classes: 2", $"hashes: [{hash}]"))).Caveats);
    }

    [Theory]
    [InlineData(false, Verdict.Reproduced, 0)]
    [InlineData(true, Verdict.Higher, 0.05)]
    public async Task A_verdict_uses_the_authors_scoring_only_where_their_code_shows_it(bool shown, Verdict verdict, double difference)
    {
        var row = await JudgeAsync(Net + "}]}", $"{Recipe}\nscoring: {{metric: batch_accuracy, epoch: best_of_last_10, source: x, in_released_code: {shown}}}");

        Assert.Equal((verdict, shown), (row.Verdict, row.AsPublished.UsedForVerdict));
        Assert.Equal([0.8, 0.85, 0.05, difference], [row.Mean.Value, row.AsPublished.Mean, row.AsPublished.Selection.Value, row.Difference.Value], (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData(false, Verdict.Reproduced, "lies within")]
    [InlineData(true, Verdict.Inconclusive, "more than 2 points above the paper, which is not held against it")]
    public async Task A_miss_is_not_held_against_the_paper_if_the_recipe_assumes_settings(bool misses, Verdict verdict, string reason)
    {
        var scoring = $"scoring: {{metric: batch_accuracy, epoch: best_of_last_10, source: x, in_released_code: {misses}}}";

        var row = await JudgeAsync(Net + "}]}", $"{Recipe.Replace("name: Net,", "name: Net, assumed: the usual rate,")}\n{scoring}");

        Assert.Equal((verdict, null), (row.Verdict, row.SeedsToSettle));
        Assert.Contains("assumed settings", row.Caveats);
        Assert.Contains(reason, row.Reason);
        Assert.Contains("the recipe assumes the usual rate", row.Reason);
    }

    [Fact]
    public async Task An_assumed_setting_is_not_called_the_papers() => Assert.Equal(
        "epochs: 20 here, 200 in the recipe; the recipe assumes 200 epochs",
        (await JudgeAsync(Net + ", epochs: 20}]}", Recipe.Replace("name: Net,", "name: Net, assumed: 200 epochs,"))).Reason);

    [Theory]
    [InlineData("", Verdict.Reproduced, "lies within")]
    [InlineData("network.bimap.size: 3", Verdict.NotComparable, "bimap.size (layer 1): 3 here, 4 in the paper")]
    [InlineData("network.leaky_relu_2.slope: 0.2", Verdict.NotComparable, "in spd_residual, leaky_relu.slope (layer 5): 0.2 here, 0.01")]
    [InlineData("network.layers: [logeig, linear]", Verdict.NotComparable, "layer 1: logeig here, bimap in the paper")]
    public async Task A_verdict_names_the_layer_that_differs(string set, Verdict verdict, string reason)
    {
        const string Preset = "{name: Net, preset: network/RResNet-LEM";
        var recipe = Recipe.Replace(Net + "}]}", Preset + "}").Replace("minor: [spdnet.lr]", "");

        var row = await JudgeAsync($"{Preset}, set: {{{set}}}}}", recipe);

        Assert.Equal(verdict, row.Verdict);
        Assert.Contains(reason, row.Reason);
    }

    [Theory]
    [InlineData("name: Net,", "name: Net, assumed: true,", "line 5: 'assumed' says")]
    [InlineData("name: Net,", "name: Nett,", "line 5: unknown method of mine on d 'Nett'; did you mean 'Net'?")]
    [InlineData("{name: d,", "{name: e,", "line 1: unknown data set of mine 'e'")]
    [InlineData("spdnet.lr", "spdnet.rate", "line 3: unknown step.parameter under 'minor'")]
    [InlineData("classes: 2", "hashes: [abc]", "'abc' is not a whole content hash")]
    [InlineData("minor: [spdnet.lr]", "scoring: {metric: roc_auc, epoch: best_of_last_10, source: x}", "line 3: unknown metric of 'scoring'")]
    [InlineData("{kind: holdout, test: 0.25}", "{kind: folds, file: folds.json}", "a server never opens")]
    public void A_recipe_that_does_not_fit_is_refused_with_its_line(string old, string changed, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Planner.WithRecipe(Table, Yaml.Parse(Recipe.Replace(old, changed)))).Message);

    [Theory]
    [InlineData("liebn-2024", 0)]
    [InlineData("moabb-2024", 0)]
    [InlineData("spdtransnet-2024", 5)]
    [InlineData("matt-2022", 4)]
    [InlineData("spdnn-2026", 0)]
    [InlineData("pcm-2026", 0)]
    public void A_built_in_papers_printed_sweep_is_its_recipe(string id, int publishedOnly)
    {
        var paper = Planner.BuiltIn(id);

        var again = Planner.WithRecipe(paper, Yaml.Parse(new Reproduction(paper).ToYaml()));

        static string Essence(DatasetRecipe recipe) => Sweeps.Json.Write(new { recipe.Data, recipe.Protocol, recipe.Seeds, Methods = recipe.Methods.Select(method => method with { Minor = [], Assumed = null }) });
        Assert.Equal(paper.Recipes.Select(Essence), again.Recipes.Select(Essence));
        Assert.Equal(publishedOnly, paper.Cells.Where(cell => paper.RecipeOf(cell) is null).DistinctBy(cell => cell.Config).Count());
    }

    [Fact]
    public void A_folder_is_matched_to_the_data_set_whose_layout_it_has()
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(Path.Combine(folder.Path, "train", "1"));
        File.WriteAllText(Path.Combine(folder.Path, "train", "1", "7.mat"), "");

        var sweep = new Reproduction(Planner.BuiltIn("liebn-2024")) { DataPath = folder.Path, Methods = ["lcm-(0.5)"], Seeds = 2 }.ToYaml();

        Assert.Equal(
            $$$"""
            name: liebn-2024 on FPHA
            paper: liebn-2024
            datasets:
              - name: FPHA
                files: ['{{{folder.Path}}}/**/{split}/{label}/*.mat']
                on_invalid: drop
                protocol: {kind: given}
                metrics: [accuracy]
            seeds: {from: 1024, count: 2}
            configs:
              - name: LCM-(0.5)
                pipeline: [{spdnet: {dims: [63, 33], metric: LCM, norm: lie, theta: 0.5}}]

            """,
            sweep);
    }

    private static SampleSet Data(int size) => Noise.Covariances(new Noise(0).Epochs(40, size, 30), Noise.Classes(40));

    /// <summary>The row of a configuration whose five seeds score as the paper does.</summary>
    private async Task<ReportRow> JudgeAsync(string config, string recipe = Recipe, string keys = "filter: [8, 30]", int size = 4, string protocol = "{kind: holdout, test: 0.25}")
    {
        var paper = Planner.WithRecipe(Table, Yaml.Parse(recipe));
        var plan = await _planner.PlanAsync($"datasets: [{{name: d, files: d.npz, {keys}}}]\nprotocol: {protocol}\nseeds: {{count: 5}}\nconfigs: [{config}]", ("d", Data(size)));
        var runs = plan.Runs.Select(run => new RunRow
        {
            Id = run.Id,
            Dataset = run.Dataset,
            Config = run.Config,
            Seed = run.Seed,
            Fold = run.Fold,
            State = RunState.Succeeded,
            Metrics = new Dictionary<string, double> { ["accuracy"] = 0.798 + (0.001 * run.Seed), ["best_of_last_10:batch_accuracy"] = 0.848 + (0.001 * run.Seed) },
        }.Slim(["accuracy"], paper.Recipes[0].Scoring?.StoredAs));
        return ReportBuilder.Build("", SweepState.Completed, plan.Outline, [.. runs], paper).Rows.Single();
    }
}
