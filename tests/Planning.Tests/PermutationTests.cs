using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Sweeps.Plans;
using static SpdBench.Planning.Tests.Noise;

namespace SpdBench.Planning.Tests;

public sealed class PermutationTests : IDisposable
{
    private readonly Planner _planner = new();
    private readonly Noise _noise = new(1);

    public void Dispose() => _planner.Dispose();

    [Theory]
    [InlineData("no groups", "among all samples")]
    [InlineData("one sample of each subject", "among all samples")]
    [InlineData("subjects", "within each subject")]
    [InlineData("sessions", "within each session")]
    [InlineData("patients and controls", "between whole subjects")]
    [InlineData("patients and controls, one with both labels", "between whole subjects")]
    [InlineData("a label for each session", "between whole sessions within each subject")]
    [InlineData("a file for each class", "within each subject")]
    [InlineData("windows of trials", "between stretches of related samples")]
    public async Task Labels_are_shuffled_within_the_right_groups(string data, string how) =>
        Assert.Equal(how, (await PlanAsync(Data(data), "permutations: 2")).Outline.Datasets[0].Permutations.How);

    [Fact]
    public async Task Shuffles_add_runs_of_their_own_after_the_true_ones_and_more_shuffles_reuse_them()
    {
        var samples = Data("subjects");
        var plain = await PlanAsync(samples, "");
        var two = await PlanAsync(samples, "permutations: 2");
        var three = await PlanAsync(samples, "permutations: 3");

        Assert.Equal(plain.Runs, two.Runs.Take(5));
        Assert.Equal(two.Runs, three.Runs.Take(15));
        Assert.Equal(20, three.Runs.DistinctBy(run => run.Id).Count());
    }

    [Fact]
    public async Task Too_many_shuffles_are_refused_before_any_is_drawn()
    {
        var error = await Assert.ThrowsAsync<InputException>(
            () => PlanAsync(Data("subjects"), "permutations: 9999\nseeds: {from: 0, count: 5}"));

        Assert.Contains("250,000 runs", error.Message);
    }

    private SampleSet Data(string name)
    {
        const int Count = 120;
        var subjects = Names(Count, row => row / 10);
        var labels = name switch
        {
            "one sample of each subject" => Classes(Count) with { Subjects = Names(Count, row => row) },
            "subjects" => Classes(Count) with { Subjects = subjects },
            "sessions" => Classes(Count) with { Subjects = subjects, Sessions = Names(Count, row => row / 5 % 2) },
            "patients and controls" => Classes(Count, row => row / 10 % 2) with { Subjects = subjects },
            "patients and controls, one with both labels" =>
                Classes(Count, row => row < 3 ? 1 : row / 10 % 2) with { Subjects = subjects },
            "a label for each session" =>
                Classes(Count, row => row / 5 % 2)
                    with
                { Subjects = subjects, Sessions = Names(Count, row => row / 5 % 2) },
            "a file for each class" => Classes(Count, row => row / 5 % 2) with
            {
                Subjects = subjects,
                Recordings = [.. Enumerable.Range(0, Count).Select(row => $"{(row / 5) + 1}")],
            },
            "windows of trials" => Classes(Count, row => row / 4 % 2),
            _ => Classes(Count),
        };
        var epochs = name == "windows of trials"
            ? [.. _noise.Epochs(Count / 4, 3, 112).SelectMany(trial => Windows(trial, 64, 16))]
            : _noise.Epochs(Count, 3, 64);
        return Signals(epochs, labels);
    }

    private Task<SweepPlan> PlanAsync(SampleSet samples, string keys) => _planner.PlanAsync(
        $"datasets: [{{name: D, files: d.npz}}]\nprotocol: kfold\nconfigs: [pipeline: [covariances, mdm]]\n{keys}",
        ("D", samples));
}
