using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Planning.Tests.Searches;

public sealed class SearchPlanningTests : IDisposable
{
    private const string Data = "datasets: [{name: A, source: synthetic/spd, generator: {samples: 40, classes: 2, channels: 4}}]\n";
    private const string Rate = "space: {spdnet.lr: {log: [1e-5, 1]}}";

    private readonly Planner _planner = new();

    public void Dispose() => _planner.Dispose();

    [Theory]
    [InlineData("{kind: kfold, folds: 2, shuffle: false}", "0,1,2 0,1,2")]
    [InlineData("{kind: kfold, folds: 2}", "0 0 1 1 2 2")]
    [InlineData("{kind: holdout}", "0 1 2")]
    [InlineData("{kind: holdout, split_seed: 5}", "0,1,2")]
    public async Task Seeds_share_a_search_only_where_they_share_the_test_set(string protocol, string seeds)
    {
        var plan = await PlanAsync($"search: {{{Rate}}}", $"protocol: {protocol}\nseeds: [0, 1, 2]");
        Assert.Equal(seeds, string.Join(" ", plan.Searches.Select(search => string.Join(",", search.Start.Seeds))));
        Assert.All(plan.Runs, run => Assert.Contains(run.Seed, plan.Searches[run.Search.Value].Start.Seeds));
    }

    [Theory]
    [InlineData(Rate, 40, 40, null)]
    [InlineData("space: {spdnet.norm: [none, mean], spdnet.batch_size: {int: [4, 6]}}, folds: 3", 6, 18, null)]
    [InlineData(Rate + ", halving: {resource: spdnet.epochs, min: 8}", 40, 40 + 14 + 5 + 2, (40 * 8) + (14 * 16) + (5 * 48) + (2 * 128))]
    [InlineData(Rate + ", trials: 4, halving: {resource: spdnet.batch_size, min: 10, factor: 2}", 4, 4 + 2 + 1, (4 * 10) + (2 * 20) + 30)]
    public async Task The_cost_is_known_beforehand(string search, int trials, int runs, int? budget) =>
        Assert.Equal(new SearchCost(trials, runs, budget), (await PlanAsync($"search: {{{search}}}")).Searches.Single().Cost);

    [Theory]
    [InlineData("search: {trials: 3}", "needs 'space'")]
    [InlineData("search: {space: {}}", "from 1 to 16 parameters")]
    [InlineData("search: {space: {spdnet.lr: []}}", "from 1 to 200 values")]
    [InlineData("search: {space: {spdnet.lr: [0.1, 1e-1]}}", "twice")]
    [InlineData("search: {space: {spdnet.lr: [1], spdnet . LR: [2]}}", "twice")]
    [InlineData("search: {space: {spdnet.lr: {lg: [1, 2]}}}", "'log'")]
    [InlineData("search: {space: {spdnet.lr: {log: [1]}}}", "two numbers")]
    [InlineData("search: {space: {spdnet.lr: {log: [0, 1]}}}", "above 0")]
    [InlineData("search: {space: {spdnet.lr: {log: [1, 0.1]}}}", "lower end first")]
    [InlineData("search: {space: {spdnet.lr: {uniform: [0, 1]}}}", "greater than 0")]
    [InlineData("search: {space: {spdnet.lr: {uniform: [1, 1e308]}}}", "within")]
    [InlineData("search: {space: {spdnet.rate: [1]}}", "rate")]
    [InlineData("search: {space: {mdm.metric: [riemann]}}", "step of this pipeline")]
    [InlineData("search: {space: {spdnet.batch_size: {int: [1.5, 4]}}}", "whole numbers as its ends")]
    [InlineData("search: {space: {spdnet.batch_size: {log: [8, 128]}}}", "'int' or 'log_int'")]
    [InlineData("search: {space: {spdnet.norm: [none, maen], spdnet.lr: [1, 2]}}", "maen")]
    [InlineData("search: {space: {spdnet.dims: [[4, 2], [5, 2]]}}", "dims")]
    [InlineData("search: {space: {external.program: [a, b]}}", "tied to one")]
    [InlineData("search: {" + Rate + ", trials: 1001}", "at most 1000")]
    [InlineData("search: {" + Rate + ", groups: subject}", "fewer than two subjects")]
    [InlineData("search: {" + Rate + ", halving: {resource: spdnet.epochs, min: 200}}", "less than")]
    [InlineData("search: {" + Rate + ", halving: {resource: spdnet.epoch, min: 2}}", "'epochs'")]
    [InlineData("search: {" + Rate + ", halving: {resource: spdnet.lr, min: 2}}", "cannot be searched too")]
    [InlineData("search: {" + Rate + ", halving: {resource: spdnet.reeig, min: 2}}", "must be a whole number")]
    [InlineData("search: {" + Rate + "}, grid: {spdnet.lr: [1, 2]}", "both the grid and the search")]
    [InlineData("search: {" + Rate + "}, tune: {grid: {spdnet.norm: [none]}}", "not both")]
    public async Task An_impossible_search_is_refused_with_its_line(string keys, string problem)
    {
        var error = await Assert.ThrowsAsync<InputException>(() => PlanAsync(keys));
        Assert.Contains(problem, error.Message);
        Assert.Equal(new Place("sweep.yaml", 3), error.Place);
    }

    [Fact]
    public async Task Too_many_trials_are_refused() => Assert.Contains(
        "the limit is 200,000",
        (await Assert.ThrowsAsync<InputException>(() =>
            PlanAsync($"search: {{{Rate}, trials: 1000}}", "protocol: {kind: kfold}\nseeds: {count: 1000}"))).Message);

    [Fact]
    public async Task The_order_of_the_keys_changes_nothing()
    {
        var first = await PlanAsync("search: {space: {spdnet.lr: {log: [1e-3, 1]}, spdnet.norm: [none, mean]}}");
        var second = await PlanAsync("search: {trials: 40, space: {spdnet.norm: [none, mean], spdnet.lr: {log: [0.001, 1.0]}}}");
        Assert.Equal(first.Runs.Single().Id, second.Runs.Single().Id);
    }

    [Fact]
    public async Task Trials_are_scored_on_the_validation_set_if_there_is_one()
    {
        var labels = Noise.Classes(40) with { Splits = [.. Enumerable.Range(0, 40).Select(row => row < 20 ? "train" : row < 30 ? "val" : "test")] };
        Assert.Equal([Identity.OfSplit(Rows(0, 20), Rows(20, 30), Rows(20, 30))], await InnerSplitsAsync(labels, "given", ""));
    }

    [Fact]
    public async Task Without_one_they_are_scored_on_the_last_fifth_of_each_class()
    {
        var labels = Noise.Classes(40) with { Splits = [.. Enumerable.Range(0, 40).Select(row => row < 30 ? "train" : "test")] };
        Assert.Equal([Identity.OfSplit(Rows(0, 24), [], Rows(24, 30))], await InnerSplitsAsync(labels, "given", ""));
    }

    [Fact]
    public async Task Subjects_stay_whole_in_the_inner_folds()
    {
        var labels = Noise.Classes(30) with { Subjects = Noise.Names(30, row => row / 10) };
        string[] expected = [Identity.OfSplit(Rows(20, 30), [], Rows(10, 20)), Identity.OfSplit(Rows(10, 20), [], Rows(20, 30))];
        Assert.Equal(expected, await InnerSplitsAsync(labels, "leave_one_out", ", folds: 5"));
    }

    [Fact]
    public async Task The_gap_of_folds_in_time_is_kept_in_the_inner_folds()
    {
        // The first outer fold tests on rows 0 to 19, and trains on 22 to 39.
        string[] expected = [Identity.OfSplit(Rows(33, 40), [], Rows(22, 31)), Identity.OfSplit(Rows(22, 29), [], Rows(31, 40))];
        Assert.Equal(expected, await InnerSplitsAsync(Noise.Classes(40), "{kind: time_kfold, folds: 2, gap: 2}", ", folds: 2"));
    }

    [Fact]
    public async Task A_validation_set_of_one_class_is_refused()
    {
        var labels = Noise.Classes(40, row => row / 10 % 2) with { Subjects = Noise.Names(40, row => row / 10) };
        var error = await Assert.ThrowsAsync<InputException>(() => InnerSplitsAsync(labels, "leave_one_out", ""));
        Assert.Contains("two classes", error.Message);
    }

    [Theory]
    [InlineData("kappa", true)]
    [InlineData("roc_auc", true)]
    [InlineData("r2", true)]
    [InlineData("accuracy", false)]
    [InlineData("mae", false)]
    public async Task A_metric_that_means_nothing_on_one_subject_is_pooled_and_tuned_anew(string metric, bool pools)
    {
        var plan = await PlanPatientsAsync(metric, "folds: 5");

        Assert.Equal(Enumerable.Repeat(pools, 6), plan.Searches.Select(search => search.Start.Pooled));

        // What a release that scored the inner folds one by one named the run.
        var tuned = plan.Runs.First(run => run.Config == "tuned");
        var model = Identity.OfModel(Sweeps.Json.Read<JobSpec>(tuned.Job.Json));
        var released = Identity.OfRun(model, plan.Searches[0].Split, tuned.Seed);
        Assert.Equal(pools, tuned.Id != released);
    }

    [Fact]
    public async Task R2_on_a_single_validation_target_is_refused()
    {
        var error = await Assert.ThrowsAsync<InputException>(() => PlanPatientsAsync("r2", "sampler: random"));

        Assert.Contains("only one target", error.Message);
    }

    [Fact]
    public async Task A_row_admits_to_the_test_samples_that_any_candidate_would_use()
    {
        var plan = await _planner.PlanAsync(
            Data + "configs: [{pipeline: [tangent_space, lda], search: {space: {tangent_space.tsupdate: [false, true]}}}]");
        Assert.True(plan.Outline.Datasets[0].Configs[0].Saw.Unlabelled);
    }

    private static int[] Rows(int from, int to) => [.. Enumerable.Range(from, to - from)];

    private async Task<IReadOnlyList<string>> InnerSplitsAsync(SampleLabels labels, string protocol, string keys)
    {
        var sweep = $"datasets: [{{name: A, files: a.npz}}]\nprotocol: {protocol}\nconfigs: [{{pipeline: [spdnet], search: {{{Rate}{keys}}}}}]";
        var samples = Noise.Covariances(new Noise(1).Epochs(labels.Count, 4, 30), labels);
        return (await _planner.PlanAsync(sweep, ("A", samples))).Searches[0].InnerSplits;
    }

    private Task<SweepPlan> PlanAsync(string keys, string more = "protocol: {kind: holdout}") =>
        _planner.PlanAsync($"{Data}configs:\n  - {{pipeline: [spdnet], {keys}}}\n{more}");

    /// <summary>Six subjects, each with one class or target.</summary>
    private Task<SweepPlan> PlanPatientsAsync(string metric, string searchKeys)
    {
        var isRegression = metric is "r2" or "mae";
        var truth = isRegression
            ? new SampleLabels(60) { Targets = [.. Enumerable.Range(0, 60).Select(row => 20.0 + (row / 10))] }
            : Noise.Classes(60, row => row / 10 % 2);
        var labels = truth with { Subjects = Noise.Names(60, row => row / 10) };
        var (model, key) = isRegression ? ("ridge", "ridge.alpha") : ("logistic_regression", "logistic_regression.C");
        return _planner.PlanAsync(
            $$"""
            datasets: [{name: A, files: a.npz}]
            protocol: leave_one_out
            metrics: [{{metric}}]
            configs:
              - {name: searched, pipeline: [tangent_space, {{model}}], search: {space: { {{key}}: [0.1, 10] }, {{searchKeys}} } }
              - {name: tuned, pipeline: [tangent_space, {{model}}], tune: {grid: { {{key}}: [0.1, 10] } } }
            """,
            ("A", Noise.Covariances(new Noise(1).Epochs(60, 4, 30), labels)));
    }
}
