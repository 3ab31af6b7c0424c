using SpdBench.Inputs;

namespace SpdBench.Planning.Tests;

public sealed class NetworkPlanningTests : IDisposable
{
    private const string Matrices =
        "datasets: [{name: A, source: synthetic/spd, generator: {samples: 40, classes: 2, channels: 6}}]\n";

    private const string Nights = """
        datasets: [{name: N, source: synthetic/nights, generator: {subjects: 4, samples: 240, channels: 2}}]
        protocol: {kind: group_kfold, folds: 2}

        """;

    private const string HugeStager = "configs: [{name: Huge, pipeline: [spdtransnet: {length: 41, width: 2016, intra_layers: 10, inter_layers: 1, test_border: 0}], tune: {grid: {spdtransnet.dropout: [0, 0.1, 0.2]}}}]\n";

    private readonly Planner _planner = new();

    public void Dispose() => _planner.Dispose();

    [Fact]
    public async Task A_grid_reaches_a_layer_that_the_defaults_give_and_the_outline_shows_it()
    {
        var plan = await _planner.PlanAsync(Matrices + """
            defaults: {network: {layers: [bimap, logeig, linear]}}
            configs: [{name: "Size {network.bimap.size}", pipeline: [network], grid: {network.bimap.size: [2, 4]}}]
            """);
        Assert.Equal(
            ["Size 2: bimap_1 12, logeig_1 0, linear_1 10", "Size 4: bimap_1 24, logeig_1 0, linear_1 34"],
            plan.Outline.Datasets[0].Configs.Select(config =>
                $"{config.Name}: {string.Join(", ", config.Layers.Select(layer => $"{layer.Name} {layer.Weights}"))}"));
        Assert.Equal(plan.Runs.Count, plan.Runs.DistinctBy(run => run.Id).Count());
    }

    [Theory]
    [InlineData(
        "configs:\n  - pipeline: [network: {layers: [bimap, logeig, linear]}]\n    grid: {network.bimap.size: [3, 7]}",
        "line 3",
        "use 6 or less")]
    [InlineData(
        "configs:\n  - pipeline: [network: {layers: [logeig, linear]}]\n    tune: {grid: {network.bimap.size: [3]}}",
        "line 4",
        "unknown layer")]
    [InlineData("defaults: {network: {bimap.size: 3}}\nconfigs: [pipeline: [mdm]]", "line 2", "unknown network parameter")]
    public async Task A_fault_in_any_candidate_is_refused_with_its_line(string rest, string line, string cause)
    {
        var error = await Assert.ThrowsAsync<InputException>(() => _planner.PlanAsync(Matrices + rest));
        Assert.Contains(line, error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData(HugeStager, "cuda", false)]
    [InlineData(HugeStager + "resources: {device: cpu}", "cpu", false)]
    [InlineData(HugeStager + "resources: {device: cuda}", "cuda", true)]
    [InlineData("configs: [pipeline: [spdtransnet]]", null, false)]
    public async Task A_model_that_would_take_days_on_a_cpu_asks_for_a_gpu(string rest, string device, bool demanded)
    {
        var needs = (await _planner.PlanAsync(Nights + rest)).Needs;
        Assert.Equal((device, demanded), (needs.Device, needs.DemandsGpu));
        if (device == "cuda" && !demanded)
        {
            Assert.Contains("a run of 'Huge' would take about", needs.Unmet(new("w", "w", "cpu", 8, 1)));
        }
    }

    [Fact]
    public async Task Threads_are_asked_of_a_worker_and_are_no_part_of_a_runs_identity()
    {
        const string Sweep = Matrices + "configs: [pipeline: [spdnet]]\n";
        var wide = await _planner.PlanAsync(Sweep + "resources: {cpus: 4}");
        Assert.Equal("4 slots on one worker", wide.Needs.Unmet(new("w", "w", "cpu", 3, 1)));
        Assert.Equal((await _planner.PlanAsync(Sweep)).Runs.Select(run => run.Id), wide.Runs.Select(run => run.Id));
    }
}
