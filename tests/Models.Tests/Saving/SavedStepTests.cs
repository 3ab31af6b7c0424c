using System.IO.Compression;
using System.Reflection;
using System.Text.Json;
using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Sleep;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Configs;
using SpdBench.Models.Networks.Presets;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;
using SpdBench.Models.Tests.Networks;
using SpdBench.Models.Tests.Sleep;
using static SpdBench.Models.Tests.Pipelines.Fixtures;

namespace SpdBench.Models.Tests.Saving;

[Collection(UsesLibtorch.Name)]
public sealed class SavedStepTests : IDisposable
{
    private const string Released = "tests/vectors/models-1.zip";

    /// <summary>By name: what it learns from, and its steps. The names are those of the released files.</summary>
    private static readonly Dictionary<string, (string Data, string Steps)> Cases = new()
    {
        ["mdm"] = ("classes", "covariances, shrinkage, potato, whitening: {dim_red: {n_components: 3}}, mdm"),
        ["tangent"] = ("classes", "downsample, block_covariances: {block_size: 2}, tangent_space, standard_scaler, logistic_regression"),
        ["tsupdate"] = ("classes", "covariances, tangent_space: {tsupdate: true}, lda"),
        ["csp"] = ("classes", "time_delay_covariances, csp, qda: {reg_param: 0.1}"),
        ["fgda"] = ("classes", "covariances, select_electrodes: {nelec: 3}, fgda, knn"),
        ["fgmdm"] = ("classes", "erp_covariances: {svd: 1, estimator: oas}, fgmdm"),
        ["xdawn"] = ("classes", "xdawn: {nfilter: 1}, vectorize, svc: {probability: true}"),
        ["mean-field"] = ("classes", "xdawn_covariances: {nfilter: 1, estimator: oas}, mean_field"),
        ["kernel"] = ("classes", "delay_embedding, covariances: {estimator: oas}, svc"),
        ["cospectra"] = ("classes", "cospectra: {window: 16, fmin: 8, fmax: 24}, per_frequency: {pipeline: [tangent_space, lda]}"),
        ["coherences"] = ("classes", "coherences: {window: 16, fmin: 8, fmax: 24}, per_frequency"),
        ["band-power"] = ("classes", "band_power, lda"),
        ["sources"] = ("classes", "sources, log_variance, lda"),
        ["prior"] = ("classes", "dummy"),
        ["aligned"] = ("classes", "recenter, covariances, recenter: {by: session}, rescale, tangent_space, recenter, rescale, lda"),
        ["procrustes"] = ("classes", "covariances, recenter, rotate, mdwm"),
        ["mean"] = ("targets", "dummy"),
        ["spoc"] = ("targets", "covariances, spoc: {nfilter: 2}, ridge"),
        ["svr"] = ("targets", "covariances, svr"),
        ["neighbours"] = ("targets", "covariances, knn_regressor"),
        ["spdnet"] = ("classes", "covariances, spdnet: {dims: [4, 3, 2], norm: lie, metric: AIM, epochs: 2}"),
        ["plain-spdnet"] = ("classes", "covariances, spdnet: {norm: mean_var, epochs: 2, path: plain}"),
        ["cnn"] = ("classes", "cnn: {epochs: 1, filters: 2, hidden: 4}"),
        ["domains"] = ("classes", "covariances, network: {layers: [bimap: {size: 3}, domain_norm, logeig, linear], epochs: 2}"),
        ["regressor"] = ("targets", "covariances, network: {layers: [logeig, linear], epochs: 2, standardize: true}"),
        ["sleep"] = (
            "nights",
            "spdtransnet: {length: 3, width: 3, feature_tokens: 7, intra_layers: 1, intra_heads: 1, inter_layers: 1, "
            + "inter_heads: 1, feed_forward: 4, head_width: 4, max_passes: 1, test_border: 2}"),
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Names => [.. Cases.Keys];

    public static TheoryData<string> Presets => [.. NetworkPresets.All];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_cases_hold_every_step_but_the_external_one()
    {
        var covered = Cases.Values.SelectMany(each => PipelineSpec.Parse($"[{each.Steps}]").Steps).Select(step => step.Name);

        // Other tests register steps of their own.
        var builtIn = typeof(StepCatalogue).Assembly.GetTypes().SelectMany(type => type.GetCustomAttributes<StepAttribute>(false));

        Assert.Equal(["external"], builtIn.Select(step => step.Name).Except(covered));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_saved_model_predicts_the_same_bits_and_a_released_file_still_does(string name)
    {
        var (train, test) = Split(Cases[name].Data);
        var expected = SaveAndCompare(PipelineSpec.Parse($"[{Cases[name].Steps}]"), train, test);

        // A released file is never written again: only a new case is added.
        var mayAdd = Environment.GetEnvironmentVariable("SPDBENCH_UPDATE_SNAPSHOTS") == "1";
        using var released = ZipFile.Open(Repository.File(Released), mayAdd ? ZipArchiveMode.Update : ZipArchiveMode.Read);
        if (mayAdd && released.GetEntry($"{name}.spdmodel") is null)
        {
            released.CreateEntryFromFile(_folder.File("model"), $"{name}.spdmodel");
            released.CreateEntryFromFile(_folder.Write("numbers", JsonSerializer.Serialize(expected)), $"{name}.json");
        }

        released.GetEntry($"{name}.spdmodel").ExtractToFile(_folder.File("released"));
        using var numbers = released.GetEntry($"{name}.json").Open();
        var tolerance = name is "cnn" or "sleep" ? 1e-5 : 1e-9;
        Close(JsonSerializer.Deserialize<double[]>(numbers), NumbersOf(TrainedModel.Load(_folder.File("released")), test), tolerance);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void So_does_every_published_network(string name)
    {
        var samples = NetworkPresets.Get(name).Takes == DataKind.Matrices ? SpdNetSamples.Draw(30, 6) : NetworkPresetTests.Trials(unit: 1);
        var config = Yaml.Parse($"{{preset: {name}, set: {{network.epochs: 1}}}}").AsMap("a configuration");
        var spec = ModelConfig.Resolve(config, MapNode.Empty, samples.Shape, samples.Labels).Single().Pipeline;

        Assert.NotEmpty(SaveAndCompare(spec, samples, samples.Rows(..8)));
    }

    /// <summary>Of the three subjects, the last is new, and the first is in both sets.</summary>
    private static (SampleSet Train, SampleSet Test) Split(string data)
    {
        if (data == "nights")
        {
            var nights = SpdTransNetTests.LastSeconds(GeneratedNights.Draw(new GeneratorOptions { Subjects = 3, Samples = 180, Channels = 2 }), 2);
            return (nights.Rows(..120), nights.Rows(120..));
        }

        var epochs = Epochs(count: 72, channels: 4, times: 128, classes: 3);
        var labels = epochs.Labels with
        {
            Subjects = [.. Enumerable.Range(0, 72).Select(row => $"s{(row < 66 ? row / 30 : 0)}")],
            Sessions = [.. Enumerable.Repeat("1", 72)],
        };
        var samples = new SampleSet(epochs.Shape with { Channels = ["C3", "C4", "Fz", "Oz"] }, epochs.ToArray(), labels);
        samples = data == "targets" ? samples.WithTargets([.. labels.Labels.Select((label, row) => 20 + label + (row * 0.01))]) : samples;
        return (samples.Rows(..60), samples.Rows(60..));
    }

    private static double[] NumbersOf(TrainedModel model, SampleSet test)
    {
        var output = model.Predict(test);
        return
        [
            .. output.Labels?.OfType<string>().Select(label => (double)model.Classes.ToList().IndexOf(label)) ?? [],
            .. output.Values?.OfType<double>() ?? [],
            .. output.Probabilities?.OfType<double[]>().SelectMany(row => row) ?? [],
            .. output.Decisions?.OfType<double[]>().SelectMany(row => row) ?? [],
        ];
    }

    private double[] SaveAndCompare(PipelineSpec spec, SampleSet train, SampleSet test)
    {
        var context = new FitContext { Seed = 3, Tested = train.Rows(..1).Labels };
        var fitted = spec.Build().Fit(train, context);
        ModelWriter.Of(fitted, train, context).Write(_folder.File("model"));

        var live = fitted.Predict(test);
        double[] expected = [.. live.Labels?.Select(label => (double)label) ?? [], .. live.Values ?? [], .. live.Probabilities ?? [], .. live.Decisions ?? []];
        Assert.Equal(expected, NumbersOf(TrainedModel.Load(_folder.File("model")), test));
        return expected;
    }
}
