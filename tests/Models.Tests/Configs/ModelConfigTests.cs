using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Configs;
using SpdBench.Models.Tuning;
using static SpdBench.Models.Tests.Pipelines.Fixtures;

namespace SpdBench.Models.Tests.Configs;

public sealed class ModelConfigTests : IDisposable
{
    private const string MoabbFile = """
        name: Delayed TS + SVM
        paradigms: [MotorImagery]
        pipeline:
          - {name: AugmentedDataset, from: moabb.pipelines.features}
          - {name: Covariances, from: pyriemann.estimation, parameters: {estimator: "oas"}}
          - {name: TangentSpace, from: pyriemann.tangentspace}
          - {name: SVC, from: sklearn.svm, parameters: {kernel: "linear", random_state: 3}}
        param_grid:
          augmenteddataset__order: [1, 2]
          svc__C: [0.5, 1]
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(3, 128, 2)]
    [InlineData(14, 40, 3)]
    public void All_twelve_presets_learn_with_too_few_channels_for_their_filters_and_too_few_time_samples_for_their_channels(int channels, int times, int classes)
    {
        var (train, test) = (Epochs(60, channels, times, classes), Epochs(60, channels, times, classes, seed: 2));
        var models = Resolve("preset: applepy/*", train);

        Assert.Equal(12, models.Count);
        Assert.All(models, model => Assert.InRange(Tuner.Fit(model.Pipeline, model.Tune, train).Score(test), (1.0 / classes) + 0.15, 1));
    }

    [Fact]
    public void A_presets_counts_and_search_are_capped_at_what_the_data_allow()
    {
        var model = Resolve("preset: applepy/csp2, tune: true", Epochs(channels: 4)).Single();
        Assert.Equal("CSP2 tuned", model.Name);
        Assert.Equal("""{"csp.nfilter":[1,3,4],"select_electrodes.nelec":[4]}""", model.Tune.Grid.ToJson().ToJsonString());
    }

    [Fact]
    public void Set_fixes_a_parameter_and_takes_it_out_of_the_search()
    {
        var model = Resolve("preset: applepy/CSP, tune: true, set: {csp: {nfilter: 2}}").Single();
        Assert.Equal(["xdawn.nfilter"], model.Tune.Grid.Keys);
        Assert.Equal(2, (int)model.Pipeline.ToJson()[2]["parameters"]["nfilter"]);
    }

    [Fact]
    public void Of_several_presets_a_classifier_replaces_those_that_take_the_same_data()
    {
        var models = Resolve("preset: [applepy/cov, applepy/Cosp, applepy/MDM], classifier: lda");
        Assert.Equal(["cov+lda", "Cosp+lda", "MDM"], models.Select(model => model.Name));
        Assert.Equal("select_electrodes+tangent_space+lda", models[1].Pipeline.Steps[1].Nested.ToString());
    }

    [Fact]
    public void Prepended_steps_come_first_and_the_preset_is_capped_to_what_they_give()
    {
        var model = Resolve("preset: applepy/CSSP, prepend: [select_electrodes: {nelec: 2}]").Single();
        Assert.Equal("select_electrodes+CSSP", model.Name);
        Assert.Equal(12, (int)model.Pipeline.ToJson()[2]["parameters"]["nfilter"]);
    }

    [Theory]
    [InlineData("preset: applepy/XDAWNCOW", "did you mean 'applepy/XdawnCov'")]
    [InlineData("preset: applepy/MDM, pipeline: [mdm]", "not both")]
    [InlineData("preset: applepy/*, set: {qda.reg_param: 0.1}", "would change nothing")]
    [InlineData("preset: applepy/MDM, classifier: lda", "lda takes vectors")]
    [InlineData("preset: applepy/MDM, prepend: [tangent_space]", "tangent_space takes matrices")]
    [InlineData("preset: applepy/Xdawn, tune: true, prepend: [downsample]", "'downsample.factor' is set or searched, and would change both")]
    [InlineData("preset: applepy/cov, set: {select_electrodes.nelec: 2}, prepend: [select_electrodes]", "would change both")]
    [InlineData("name: empty", "needs 'pipeline', 'preset' or 'from_moabb'")]
    public void A_configuration_that_cannot_work_says_why(string config, string expected) => Assert.Contains(expected, Refusal(() => Resolve(config)));

    [Fact]
    public void A_MOABB_file_becomes_its_steps_and_its_search()
    {
        _folder.Write("pipelines/aug.yml", MoabbFile);

        var model = Resolve("from_moabb: pipelines/aug.yml").Single();

        Assert.Equal("delay_embedding+covariances+tangent_space+svc", model.Pipeline.ToString());
        Assert.Equal(3, model.Tune.Folds);
        Assert.Equal("""{"delay_embedding.order":[1,2],"svc.C":[0.5,1]}""", model.Tune.Grid.ToJson().ToJsonString());
        Assert.Equal(1, Tuner.Fit(model.Pipeline, model.Tune, Epochs()).Score(Epochs(seed: 2)));
        Assert.Null(Resolve("from_moabb: pipelines/aug.yml, tune: false").Single().Tune);
    }

    [Theory]
    [InlineData("TangentSpace, from", "Potato, from", "aug.yml, line 6: SpdBench has no step for pyriemann.Potato")]
    [InlineData("svc__C", "svm__C", "aug.yml, line 10: unknown step in param_grid 'svm'")]
    [InlineData("random_state", "nu", "aug.yml, line 7: unknown svc parameter 'nu'")]
    public void What_a_MOABB_file_has_and_we_lack_is_named_with_its_line(string original, string changed, string expected)
    {
        _folder.Write("aug.yml", MoabbFile.Replace(original, changed));
        Assert.Contains(expected, Refusal(() => Resolve("from_moabb: aug.yml")));
    }

    [Fact]
    public void A_path_that_reaches_a_server_is_not_opened()
    {
        var entry = Yaml.Parse($"from_moabb: {_folder.Write("aug.yml", MoabbFile)}").AsMap("a config");
        Assert.Contains("a server never opens", Refusal(() => ModelConfig.Resolve(entry, MapNode.Empty, Epochs().Shape, Epochs().Labels)));
    }

    private List<ModelConfig> Resolve(string config, SampleSet samples = null)
    {
        samples ??= Epochs();
        var entry = SweepInliner.Inline(Yaml.Parse($"configs: [{{{config}}}]").AsMap("a sweep"), _folder.Path)["configs"].AsList()[0].AsMap("a config");
        var models = ModelConfig.Resolve(entry, MapNode.Empty, samples.Shape, samples.Labels).ToList();
        models.ForEach(model => model.Check(samples.Shape, samples.Labels));
        return models;
    }
}
