using SpdBench.Inputs;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning.Tests;

public sealed class PlannerTests : IDisposable
{
    private const string Data = "datasets: [{name: A, source: synthetic/spd, generator: {samples: 40, classes: 2, channels: 4}}]\n";
    private const string Mdm = "configs: [pipeline: [mdm]]\n";

    private readonly Planner _planner = new();

    public void Dispose() => _planner.Dispose();

    [Fact]
    public async Task A_grid_gives_every_combination_once_for_each_seed_and_fold()
    {
        var plan = await PlanAsync(Data + """
            protocol: {kind: kfold, folds: 2}
            seeds: {from: 7, count: 3}
            configs:
              - name: k={knn.n_neighbors}
                pipeline: [knn]
                grid: {knn.n_neighbors: [1, 3], knn.metric: [riemann, euclid]}
            """);
        Assert.Equal(["k=1 (knn.metric=riemann)", "k=1 (knn.metric=euclid)", "k=3 (knn.metric=riemann)", "k=3 (knn.metric=euclid)"], plan.Outline.Datasets[0].Configs.Select(config => config.Name));
        Assert.Equal((24, 24), (plan.Runs.Count, plan.Runs.DistinctBy(run => run.Id).Count()));
        Assert.Equal([7, 8, 9], plan.Runs.Chunk(8).Select(runs => runs.Select(run => run.Seed).Distinct().Single()));
    }

    [Fact]
    public async Task A_parameter_comes_from_the_grid_then_the_step_then_the_data_set_then_the_sweep()
    {
        var plan = await PlanAsync("""
            datasets: [{name: A, source: synthetic/spd, generator: {channels: 4}, defaults: {spdnet: {epochs: 2, batch_size: 12, lr: 0.2}}}]
            defaults: {spdnet: {dims: [4, 3], epochs: 1, batch_size: 11, lr: 0.1}}
            configs: [{pipeline: [spdnet: {batch_size: 13, lr: 0.3}], grid: {spdnet.lr: [0.4]}}]
            """);
        var parameters = plan.Outline.Datasets[0].Configs.Single().Pipeline.Single().Parameters;
        Assert.Equal("[4,3] 2 13 0.4", string.Join(" ", new[] { "dims", "epochs", "batch_size", "lr" }.Select(key => parameters[key].ToJsonString())));
    }

    [Theory]
    [InlineData("name: Other\nmetrics: [kappa]\npriority: 5\n" + Data + "configs: [{name: x, pipeline: [MDM: {metric: riemann}]}]", true)]
    [InlineData("{\"configs\": [{\"pipeline\": [\"mdm\"]}], \"protocol\": \"given\", \"seeds\": 0, \"datasets\": [{\"generator\": {\"channels\": 4, \"samples\": 40, \"classes\": 2}, \"source\": \"synthetic/spd\"}]}", true)]
    [InlineData(Data + Mdm + "seeds: [1]", false)]
    [InlineData(Data + Mdm + "protocol: holdout", false)]
    [InlineData(Data + Mdm + "defaults: {mdm: {metric: logeuclid}}", false)]
    [InlineData("datasets: [{name: A, source: synthetic/spd, generator: {samples: 40, classes: 2, channels: 4, seed: 1}}]\n" + Mdm, false)]
    public async Task A_runs_identity_is_what_it_computes_and_not_how_it_is_written(string sweep, bool same) =>
        Assert.Equal(same, (await PlanAsync(Data + Mdm)).Runs.Single().Id == (await PlanAsync(sweep)).Runs.Single().Id);

    [Theory]
    [InlineData(Data + "configs: [pipeline: [external: {program: mine}]]")]
    [InlineData("datasets: [source: synthetic/erp]\nconfigs: [pipeline: [cospectra: {window: 16}, per_frequency: {pipeline: [external: {program: mine}]}]]")]
    public async Task An_external_programs_files_are_part_of_the_identity(string sweep)
    {
        _planner.Programs = [("mine", "001")];
        var first = await PlanAsync(sweep);
        _planner.Programs = [("mine", "002")];
        Assert.NotEqual(first.Runs[0].Id, (await PlanAsync(sweep)).Runs[0].Id);
        Assert.Equal("001", first.Needs.Programs["mine"]);

        _planner.Programs = [("mine", "001"), ("mine", "002")];
        Assert.Contains("workers have different files", (await Assert.ThrowsAsync<InputException>(() => PlanAsync(sweep))).Message);
    }

    [Theory]
    [InlineData(Mdm + "sedes: [1]", "line 3: unknown key 'sedes'; did you mean 'seeds'?")]
    [InlineData(Mdm + "metrics: [acuracy]", "line 3: unknown metric 'acuracy'; did you mean 'accuracy'?")]
    [InlineData(Mdm + "paper: liebn", "line 3: unknown paper 'liebn'; did you mean 'liebn-2024'?")]
    [InlineData(Mdm + "defaults: {mdm: {metrik: euclid}}", "did you mean 'metric'?")]
    [InlineData(Mdm + "seeds: [1, 2, 1]", "line 3: the seed 1 is listed twice")]
    [InlineData(Mdm + "seeds: [-1]", "must be at least 0")]
    [InlineData(Mdm + "protocol: {kind: kfold, folds: 30}", "line 3: A: ")]
    [InlineData("", "needs 'configs'")]
    [InlineData("configs: [pipeline: [mdm], pipeline: [mdm]]", "two configurations are named 'mdm'")]
    [InlineData("configs: [pipeline: [lda]]", "line 2: 'lda' on A: ")]
    [InlineData("configs: [{pipeline: [mdm], datasets: [B]}]", "unknown data set 'B'")]
    [InlineData("configs: [{pipeline: [mdm], grid: {knn.metric: [euclid]}}]", "unknown step of this pipeline 'knn'")]
    [InlineData("configs: [{name: '{mdm.metrc}', pipeline: [mdm], grid: {mdm.metric: [euclid]}}]", "did you mean 'mdm.metric'?")]
    [InlineData("configs: [pipeline: [external: {program: /bin/sh}]]", "unknown program '/bin/sh'")]
    [InlineData(Mdm + "seeds: {count: 1000000000}", "the limit is 200,000")]
    [InlineData(Mdm + "seeds: {count: 100000}\nprotocol: kfold", "500,000 runs; the limit is 200,000")]
    [InlineData("configs: [{pipeline: [svc], grid: {a.a: &v [0,1,2,3,4,5,6,7,8,9], a.b: *v, a.c: *v, a.d: *v, a.e: *v, a.f: *v, a.g: *v, a.h: *v, a.i: *v}}]", "1,000,000,000 runs or more")]
    public async Task A_fault_is_refused_with_its_line_and_cause(string rest, string expected) =>
        Assert.Contains(expected, (await Assert.ThrowsAsync<InputException>(() => PlanAsync(Data + rest))).Message);

    private Task<SweepPlan> PlanAsync(string sweep) => _planner.PlanAsync(sweep);
}
