using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Tests.Networks;
using SpdBench.Models.Tuning;
using static SpdBench.Models.Tests.Pipelines.Fixtures;

namespace SpdBench.Models.Tests.Tuning;

public sealed class TunerTests
{
    private readonly List<string> _log = [];
    private readonly List<string> _warnings = [];

    [Fact]
    public void Each_candidates_score_is_that_of_fitting_it_alone_on_unshuffled_stratified_folds()
    {
        var samples = Epochs(count: 30, times: 12);
        var expected = from nfilter in new[] { 1, 4 }
                       from c in new[] { 0.01, 10 }
                       select KFolds.Stratified(samples.Labels.Labels, 3).Average(fold =>
                           Build($"covariances, csp: {{nfilter: {nfilter}}}, logistic_regression: {{C: {c}}}").Fit(samples.Select(fold.Train)).Score(samples.Select(fold.Test)));

        Tune("covariances, csp, logistic_regression", "folds: 3, grid: {logistic_regression.C: [0.01, 10], csp.nfilter: [1, 4]}", samples);

        Close(expected, _log.Select(line => double.Parse(line.Split(' ')[^1], System.Globalization.CultureInfo.InvariantCulture)), 1e-6);
    }

    [Fact]
    public void The_first_candidate_wins_a_tie() =>
        Assert.Equal("""{"mdm.metric":"logeuclid"}""", Tune("covariances, mdm", "grid: {mdm.metric: [logeuclid, riemann]}", Epochs()));

    [Fact]
    public void Regression_is_tuned_by_the_score_it_is_given()
    {
        var samples = Blobs(40, 3).WithTargets([.. Blobs(40, 3).ToArray().Chunk(3).Select(x => x[0] - x[1])]);
        Assert.Equal("""{"ridge.alpha":0.01}""", Tune("ridge", "grid: {ridge.alpha: [1000, 0.01, 10]}", samples));
        Assert.Equal("""{"ridge.alpha":1000}""", Tune("ridge", "grid: {ridge.alpha: [0.01, 1000, 10]}", samples, score: (predictions, _) => -predictions.Values.Sum(Math.Abs)));
    }

    [Theory]
    [InlineData("auto", 1)]
    [InlineData("none", 3)]
    public void Subjects_stay_together_unless_told_otherwise(string groups, int subjectsInAFold)
    {
        var samples = Blobs(36, 3);
        samples = samples.WithLabels(samples.Labels with { Subjects = [.. Enumerable.Range(0, 36).Select(row => $"s{row / 3 % 3}")] });
        var seen = new HashSet<int>();

        Tune("lda", $"folds: 3, groups: {groups}, grid: {{lda.shrinkage: [0.1]}}", samples, score: (_, truth) => seen.Add(truth.Subjects.Distinct().Count()) ? 1 : 0);

        Assert.Equal([subjectsInAFold], seen);
    }

    [Fact]
    public void A_random_search_draws_different_candidates_from_the_seed()
    {
        string[] Drawn(uint seed)
        {
            _log.Clear();
            Tune("svc", "folds: 2, random: 4, grid: {svc.C: [1, 2, 3, 4, 5], svc.gamma: [1, 2, 3, 4, 5]}", Blobs(12, 3), seed);
            return [.. _log];
        }

        Assert.Equal(4, Drawn(1).Distinct().Count());
        Assert.Equal(Drawn(1), Drawn(1));
        Assert.NotEqual(Drawn(1), Drawn(2));
    }

    [Fact]
    public void A_candidate_that_fails_is_passed_over_with_a_warning_unless_all_do()
    {
        var thin = Epochs(channels: 12, times: 8);
        Assert.Equal("""{"covariances.estimator":"oas"}""", Tune("covariances, mdm", "grid: {covariances.estimator: [scm, oas]}", thin));
        Assert.Contains("1 of 2 candidates failed", _warnings.Single());
        Assert.Contains("more channels than time samples", Refusal(() => Tune("covariances, mdm", "grid: {covariances.estimator: [scm, cov]}", thin)));
    }

    [Theory]
    [InlineData("grid: {csp.nfilter: [2]}", "unknown step of this pipeline 'csp'")]
    [InlineData("grid: {mdm.metrik: [euclid]}", "did you mean 'metric'")]
    [InlineData("folds: 3", "tune needs a grid")]
    [InlineData("groups: session, grid: {mdm.metric: [euclid]}", "fewer than two sessions")]
    public void A_search_that_cannot_work_says_why(string tune, string expected) => Assert.Contains(expected, Refusal(() => Tune("covariances, mdm", tune, Epochs())));

    [Fact]
    public void A_resumed_refit_keeps_its_winner_without_searching_again()
    {
        var (pipeline, tune) = (PipelineSpec.Parse("[spdnet: {epochs: 6}]"), TuneSpec.Parse(Yaml.Parse("{folds: 2, grid: {spdnet.lr: [0.01, 0.1]}}")));
        var (scored, stops, checkpoints) = (0, 0, new Interruptions(2));
        var whole = pipeline.With("spdnet.lr", Node.FromJson(0.1)).Build().Fit(VectorMatrices);
        Pipeline resumed = null;

        // Later scores are higher, so the second candidate wins.
        while (Record.Exception(() => resumed = Tuner.Fit(pipeline, tune, VectorMatrices, new() { Checkpoints = checkpoints, Score = (_, _) => ++scored })) is { } stop)
        {
            Assert.IsType<OperationCanceledException>(stop);
            Assert.InRange(++stops, 1, 50);
        }

        Assert.Equal((4, true), (scored, stops > 0));
        Assert.Equal(whole.Predict(VectorMatrices).Probabilities, resumed.Predict(VectorMatrices).Probabilities);
    }

    [Fact]
    public void A_class_of_one_sample_is_named() =>
        Assert.Contains("class '1' has one training sample", Refusal(() => Tune("lda", "grid: {lda.shrinkage: [0.1]}", Blobs(12, 3).Select([0, 1, 3, 6, 9]))));

    [Theory]
    [InlineData("mdm.metric: [euclid]", 2)]
    [InlineData("covariances.estimator: [oas]", 1)]
    public void Only_steps_that_learn_nothing_and_are_not_searched_are_shared_between_runs(string grid, int expected) =>
        Assert.Equal(expected, Tuner.SharedSteps(PipelineSpec.Parse("[downsample, covariances, fgda, shrinkage, mdm]"), TuneSpec.Parse(Yaml.Parse($"grid: {{{grid}}}"))));

    private string Tune(string steps, string tune, SampleSet train, uint seed = 0, Func<Predictions, SampleLabels, double> score = null)
    {
        var records = new Dictionary<string, JsonNode>();
        Tuner.Fit(PipelineSpec.Parse($"[{steps}]"), TuneSpec.Parse(Yaml.Parse($"{{{tune}}}")), train, Recording(records) with { Seed = seed, Score = score, Log = _log.Add, Warn = _warnings.Add });
        return records["tuned"].ToJsonString();
    }
}
