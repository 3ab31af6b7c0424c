using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Configs;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Tuning;
using static SpdBench.Models.Tests.Pipelines.Fixtures;

namespace SpdBench.Models.Tests.Pipelines;

/// <summary>Nothing fitted sees a test sample, on the path that a worker takes: shared steps on all rows, then the fit on a view of some.</summary>
public sealed class LeakTests
{
    private static readonly SampleSet Original = Epochs(count: 32, channels: 4, times: 64);
    private static readonly SampleSet Probes = Epochs(count: 6, channels: 4, times: 64, seed: 9);
    private static readonly Fold Split = KFolds.Stratified(Original.Labels.Labels, 4, 0)[0];

    public static TheoryData<string> Configs =>
    [
        .. ApplePyPresets.All.Select(name => $"preset: {name}, tune: {{folds: 2}}"),
        "pipeline: [select_electrodes: {nelec: auto}, erp_covariances: {estimator: oas}, fgmdm]",
        "pipeline: [covariances, svc: {probability: true}]",
        "pipeline: [covariances, shrinkage, knn]",
        "pipeline: [covariances, tangent_space: {tsupdate: true}, lda: {shrinkage: auto}]",
        "pipeline: [delay_embedding: {order: 2}, log_variance, standard_scaler, qda: {reg_param: 0.1}]",
    ];

    [Theory]
    [MemberData(nameof(Configs))]
    public void Changing_the_test_rows_leaves_the_fitted_model_unchanged_and_changing_a_training_row_does_not(string config)
    {
        var model = ModelConfig.Resolve(Yaml.Parse($"{{{config}}}").AsMap("a config"), MapNode.Empty, Original.Shape, Original.Labels).Single();

        var fitted = Fingerprint(model, Original);

        Assert.Equal(fitted, Fingerprint(model, Corrupted(Split.Test)));
        Assert.NotEqual(fitted, Fingerprint(model, Corrupted(Split.Train[..4])));
    }

    [Fact]
    public void A_prediction_depends_neither_on_the_samples_labels_nor_on_those_tested_with_it()
    {
        var pipeline = Build("xdawn_covariances: {nfilter: 1}, tangent_space, standard_scaler, logistic_regression").Fit(Original);
        var relabelled = Probes.WithClasses([1, 1, 1, 0, 0, 0]);
        Close(pipeline.Predict(Probes).Probabilities[..2], pipeline.Predict(relabelled.Rows(..1)).Probabilities, 1e-12);
    }

    /// <summary>These rows have other values and the other label.</summary>
    private static SampleSet Corrupted(int[] rows)
    {
        var other = Epochs(count: 32, channels: 4, times: 64, seed: 5).Each(epoch => epoch * 1.2);
        return Original.WithValues(Original.Shape, [.. Enumerable.Range(0, Original.Count).SelectMany(row => (rows.Contains(row) ? other : Original)[row].ToArray())])
            .WithClasses([.. Original.Labels.Labels.Select((label, row) => rows.Contains(row) ? 1 - label : label)]);
    }

    /// <summary>Every choice that the fit recorded, every inner score, and every bit that it predicts for some other samples.</summary>
    private static string Fingerprint(ModelConfig model, SampleSet samples)
    {
        var (shared, seen) = (Tuner.SharedSteps(model.Pipeline, model.Tune), new JsonArray());
        SampleSet Prepared(SampleSet set) => shared == 0 ? set : model.Pipeline.Take(shared).Build().Transform(set);
        var context = new FitContext { Record = (_, value) => seen.Add(value), Log = line => seen.Add(line) };

        var predictions = Tuner.Fit(model.Pipeline.Skip(shared), model.Tune, Prepared(samples).Select(Split.Train), context).Predict(Prepared(Probes));

        return $"{seen} {string.Join(' ', predictions.Probabilities)}";
    }
}
