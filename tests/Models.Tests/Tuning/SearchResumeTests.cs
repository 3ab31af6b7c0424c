using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Tests.Networks;
using SpdBench.Models.Tuning;
using static SpdBench.Models.Tests.Pipelines.Fixtures;

namespace SpdBench.Models.Tests.Tuning;

public sealed class SearchResumeTests
{
    private const string Network = "covariances, spdnet: {epochs: 6, dims: [6, 4]}";

    /// <summary>
    /// No attempt lives for more than a few batches or fits. A learning rate of 1e300 makes a candidate fail.
    /// </summary>
    [Theory]
    [InlineData("covariances, csp, logistic_regression", "csp.nfilter: [2, 4], logistic_regression.C: [0.01, 10]", 1)]
    [InlineData(Network, "spdnet.lr: [0.01, 0.01, 0.1]", 1)]
    [InlineData(Network, "spdnet.lr: [1e300, 0.01, 0.1]", 4)]
    public void A_search_longer_than_any_attempt_ends_as_an_undisturbed_one_and_scores_nothing_twice(
        string steps, string grid, int life)
    {
        var whole = Search(steps, grid, null);
        var resumed = Search(steps, grid, new Interruptions(life));

        Assert.InRange(resumed.Attempts, 6, 500);
        Assert.Equal(whole.Scorings, resumed.Scorings);
        Assert.Equal(whole.Said, resumed.Said);
        Assert.Equal(whole.Probabilities, resumed.Probabilities);
        Assert.Equal(grid.Contains("1e300"), whole.Said.Exists(line => line.Contains("passed over")));
    }

    [Fact]
    public void Pooled_predictions_are_kept_from_one_attempt_to_the_next()
    {
        var epochs = Epochs();
        var patients = epochs.WithLabels(
            epochs.Labels with { Subjects = [.. Enumerable.Range(0, 40).Select(row => $"s{row % 4}")] });

        var whole = Search(Network, "spdnet.lr: [0.01, 0.1]", null, patients);
        var resumed = Search(Network, "spdnet.lr: [0.01, 0.1]", new Interruptions(1), patients);

        Assert.Contains("pooled", whole.Said[0]);
        Assert.InRange(resumed.Attempts, 6, 500);
        Assert.Equal(whole.Said, resumed.Said);
    }

    [Fact]
    public void The_training_time_before_a_checkpoint_is_told_to_the_next_attempt()
    {
        var network = PipelineSpec.Parse($"[{Network}]");
        var checkpoints = new Interruptions(4);
        var trained = 0.0;
        var told = 0.0;
        Assert.Throws<OperationCanceledException>(() => network.Build().Fit(
            Epochs(), new() { Checkpoints = checkpoints, Report = point => trained += point.Seconds }));

        _ = Record.Exception(() => network.Build().Fit(
            Epochs(), new() { Checkpoints = checkpoints, Resume = seconds => told = seconds }));

        Assert.InRange(trained, double.Epsilon, told);
    }

    [Fact]
    public void A_checkpoint_of_an_earlier_release_gives_the_winner_and_its_training()
    {
        var winner = PipelineSpec.Parse($"[{Network}]").With("spdnet.lr", Node.FromJson(0.1));
        var alone = new Interruptions(3);
        Assert.Throws<OperationCanceledException>(() => winner.Build().Fit(Epochs(), new() { Checkpoints = alone }));
        var released = new Interruptions(1);
        Assert.Throws<OperationCanceledException>(() => released.Save(stream =>
        {
            stream.Write([1, 0, 0, 0]);
            alone.OpenLatest().CopyTo(stream);
        }));

        var resumed = Search(Network, "spdnet.lr: [0.01, 0.1]", released);

        Assert.Equal(0, resumed.Scorings);
        Assert.Equal(winner.Build().Fit(Epochs()).Predict(Epochs()).Probabilities, resumed.Probabilities);
    }

    private static Searched Search(string steps, string grid, ICheckpoints checkpoints, SampleSet train = null)
    {
        var tune = TuneSpec.Parse(Yaml.Parse($"{{folds: 3, grid: {{{grid}}}}}"));
        var scorings = 0;
        for (var attempt = 1; attempt <= 500; attempt++)
        {
            var said = new List<string>();
            var context = new FitContext
            {
                Checkpoints = checkpoints,
                Log = said.Add,
                Warn = said.Add,
                Score = (predictions, truth) =>
                {
                    scorings++;
                    return truth.Labels.Select(
                        (label, row) => predictions.Probabilities[(row * truth.Classes.Count) + label]).Average();
                },
            };
            try
            {
                var fitted = Tuner.Fit(PipelineSpec.Parse($"[{steps}]"), tune, train ?? Epochs(), context);
                return new(attempt, scorings, said, fitted.Predict(Epochs()).Probabilities);
            }
            catch (OperationCanceledException)
            {
            }
        }

        throw new TimeoutException("The search gets no further.");
    }

    private sealed record Searched(int Attempts, int Scorings, List<string> Said, double[] Probabilities);
}
