using System.Security.Cryptography;
using System.Text;
using SpdBench.Datasets;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.External;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;
using static SpdBench.Models.Tests.Pipelines.Fixtures;

namespace SpdBench.Models.Tests.Saving;

public sealed class TrainedModelTests : IDisposable
{
    private static readonly SampleSet Train = Epochs(channels: 3);
    private static readonly SampleSet Unseen = Epochs(count: 6, channels: 3, seed: 2);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Named_channels_may_come_in_any_order_and_spelling()
    {
        var model = Fit("covariances, mdm");
        var reversed = Unseen.Each(epoch => epoch.SelectRows([2, 1, 0]));

        var output = model.Predict(With(reversed, Unseen.Shape with { Channels = ["e3", "EEG E2-REF", "E1"] }));

        Assert.Equal(model.Predict(Unseen).Probabilities, output.Probabilities);
        Assert.Equal(["0", "1", "0", "1", "0", "1"], output.Labels);
        Assert.Empty(output.Warnings);
    }

    [Fact]
    public void Other_channels_rates_starts_and_shapes_are_refused()
    {
        var model = Fit("covariances, mdm");
        string RefusalOf(DataShape shape) => Refusal(() => model.Predict(With(Unseen, shape)));

        Assert.Contains("needs the channels E3", RefusalOf(Unseen.Shape with { Channels = ["E1", "E2", "Cz"] }));
        Assert.Contains("not trained on the channels E4", Refusal(() => model.Predict(Epochs(channels: 4))));
        Assert.Contains("at 128 Hz, and these are at 250 Hz", RefusalOf(Unseen.Shape with { SamplingRate = 250 }));
        Assert.Contains("start at 0 s, and these start at -0.2 s", RefusalOf(Unseen.Shape with { StartTime = -0.2 }));
        Assert.Contains("signals of 3 × 128, and these are signals of 3 × 64", Refusal(() => model.Predict(Epochs(channels: 3, times: 64))));
        Assert.Contains("these are vectors", Refusal(() => model.Predict(Blobs(4, 3))));
    }

    [Fact]
    public void Another_unit_is_a_warning_and_a_matrix_that_is_not_symmetric_an_error()
    {
        Assert.Contains("1,000,000 times smaller", Fit("covariances, mdm").Predict(Unseen.Each(epoch => epoch * 1e-6)).Warnings.Single());

        var model = TrainedModel.Fit(PipelineSpec.Parse("[mdm]"), Build("covariances").Transform(Train));
        var skewed = DenseMatrix.Create(3, 3, (row, column) => row == column ? 1 : row < column ? 0.5 : 0);
        Assert.Contains("symmetric", Refusal(() => model.Predict(SampleSets.OfMatrices([skewed]))));
    }

    [Fact]
    public void A_model_that_centres_its_samples_says_so_and_refuses_one_alone()
    {
        SampleSet Of(SampleSet samples, string subject) => samples.WithLabels(samples.Labels with { Subjects = [.. Enumerable.Repeat(subject, samples.Count)] });
        var model = TrainedModel.Fit(PipelineSpec.Parse("[covariances, recenter, mdm]"), Of(Train, "1"));

        Assert.Contains("measured in training of subject '1'", model.Predict(Of(Unseen, "1")).Warnings.Single());
        Assert.Contains("own mean, here of 6", model.Predict(Unseen).Warnings.Single());
        Assert.Contains("cannot label one alone", Refusal(() => model.Predict(Unseen.Rows(..1))));
        Assert.Contains("cannot label one alone", Refusal(() => Fit("covariances, tangent_space: {tsupdate: true}, lda").Predict(Unseen.Rows(..1))));
    }

    [Fact]
    public void A_file_that_is_cut_or_changed_anywhere_is_refused_by_name()
    {
        var path = _folder.File("model");
        Fit("covariances, mdm").Save(path);
        var whole = File.ReadAllBytes(path);
        var random = new Random(1);
        foreach (var place in Enumerable.Range(0, 100).Select(_ => random.Next(whole.Length)).Append(0).Append(whole.Length - 1))
        {
            File.WriteAllBytes(path, whole[..place]);
            Assert.Matches("model: .*(damaged|not a model)", Refusal(() => TrainedModel.Load(path)));
            File.WriteAllBytes(path, [.. whole[..place], (byte)(whole[place] ^ 1), .. whole[(place + 1)..]]);
            Assert.Matches("model: .*(damaged|not a model)", Refusal(() => TrainedModel.Load(path)));
        }
    }

    [Theory]
    [InlineData("SPDMODEL\u0001", "SPDMODEL\u0002", "Update SpdBench")]
    [InlineData("\"version\":1", "\"version\":9", "Update SpdBench")]
    [InlineData("\"centroids\"", "\"centroidz\"", "damaged")]
    [InlineData("\"rows\":3", "\"rows\":9", "damaged")]
    [InlineData("\"indices\":[0,1],\"all\":2", "\"indices\":[0,7],\"all\":3", "damaged")]
    public void A_file_with_a_sound_hash_is_checked_too(string old, string changed, string cause)
    {
        var path = _folder.File("model");
        Fit("covariances, mdm").Save(path);
        var bytes = Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(File.ReadAllBytes(path)[..^32]).Replace(old, changed));
        File.WriteAllBytes(path, [.. bytes, .. SHA256.HashData(bytes)]);

        Assert.Contains(cause, Refusal(() => TrainedModel.Load(path).Predict(Unseen)));
    }

    [Fact]
    public void A_program_is_refused_before_anything_is_trained() =>
        Assert.Contains("holds no code", Refusal(() => Fit("covariances, external: {program: mine}")));

    [Fact]
    public async Task A_new_recording_gets_the_preprocessing_of_the_old_and_need_not_have_every_event()
    {
        Recording("old.edf", seed: 1, "T1", "T2", "T1", "T2", "T1", "T2");
        var (model, trained) = await FitFilesAsync("{files: old.edf, events: {T1: left, T2: right}, filter: [8, 30], window: [0, 1], bads: [Cz]}");
        var prepared = model.Predict(trained);

        var same = model.Predict(new NewFiles(_folder.File("old.edf")));
        var other = model.Predict(new NewFiles(Recording("new.edf", seed: 2, "T2", "rest", "T2")));

        Assert.Equal(prepared.Probabilities, same.Probabilities);
        Assert.Equal(["right", "right"], other.Labels);
        Assert.Equal([new("new.edf", 0), new("new.edf", 1)], other.Origins);
        Assert.Contains("never occurs", Refusal(() => model.Predict(new NewFiles(Recording("none.edf", seed: 2, "rest")))));
        var through = model.Predict(new NewFiles(_folder.File("none.edf")) { Options = "{events: null, every: 1}" });
        Assert.Equal(3, through.Labels.Count);

        var epochs = Arrays("epochs.npz", trained, rate: 100);
        Assert.Equal(prepared.Probabilities, model.Predict(new NewFiles(epochs) { Stage = DataStage.Prepared }).Probabilities);
        Assert.Contains("filtered one by one", model.Predict(new NewFiles(epochs) { Stage = DataStage.Cut }).Warnings.Single());
    }

    [Fact]
    public async Task A_new_arrays_own_rate_counts_and_none_of_its_samples_is_dropped()
    {
        Arrays("old.npz", Train, rate: null);
        var (model, _) = await FitFilesAsync("{files: old.npz, sampling_rate: 128, filter: [1, 40], on_invalid: drop}");
        var unlabelled = Unseen.WithLabels(new SampleLabels(Unseen.Count));
        var gappy = unlabelled.WithValues(Unseen.Shape, [double.NaN, .. Unseen.ToArray()[1..]]);

        Assert.Equal(6, model.Predict(new NewFiles(Arrays("new.npz", unlabelled, rate: null))).Labels.Count);
        Assert.Contains("these are at 500 Hz", Refusal(() => model.Predict(new NewFiles(Arrays("fast.npz", unlabelled, rate: 500)))));
        Assert.Contains("NaN", Refusal(() => model.Predict(new NewFiles(Arrays("gappy.npz", gappy, rate: null)))));
    }

    [Fact]
    public async Task A_night_needs_no_hypnogram_and_a_table_no_label()
    {
        double[] Noise(uint seed) => Normal(seed, 1, 100 * 130).Values;
        SleepEdf.Write(_folder.File("night.edf"), [("A", 100, Noise(1)), ("B", 100, Noise(2))]);
        SleepEdf.Write(_folder.File("stages.edf"), [], (0, 60, "Sleep stage W"), (60, 30, "Sleep stage 2"));
        var (stager, _) = await FitFilesAsync("{files: night.edf, channels: [A, B], sleep: {hypnograms: stages.edf}}", "dummy");
        Assert.Equal(Enumerable.Repeat("Awake", 4), stager.Predict(new NewFiles(_folder.File("night.edf"))).Labels);

        _folder.Write("old.csv", "a,b,age\n1,0,10\n2,1,20\n3,0,30\n4,1,40\n");
        var (line, _) = await FitFilesAsync("{files: old.csv, kind: vectors, task: regression, columns: {label: age}}", "ridge: {alpha: 0}");
        Assert.Equal(70, line.Predict(new NewFiles(_folder.Write("new.csv", "b,a\n0,7\n"))).Values.Single().Value, 9);
    }

    private static TrainedModel Fit(string steps) => TrainedModel.Fit(PipelineSpec.Parse($"[{steps}]"), Train);

    private static SampleSet With(SampleSet samples, DataShape shape) => samples.WithValues(shape, samples.ToArray());

    private async Task<(TrainedModel Model, SampleSet Trained)> FitFilesAsync(string keys, string steps = "covariances, mdm")
    {
        var spec = ParameterSet.Bind<DatasetSpec>(Yaml.Parse(keys), "data set");
        var context = new LoadContext { BaseFolder = _folder.Path };
        var samples = (await DatasetLoader.LoadAsync(spec, context)).Samples;
        var file = ModelWriter.Fit(PipelineSpec.Parse($"[{steps}]"), null, samples, new());
        (file with { Header = file.Header with { Preparation = Preparation.Of(spec, context) } }).Write(_folder.File("model"));
        return (TrainedModel.Load(_folder.File("model")), samples);
    }

    /// <summary>An event every two seconds. T1 makes C3 louder, and T2 C4.</summary>
    private string Recording(string name, uint seed, params string[] events)
    {
        var noise = Normal(seed, 3, 200 * (events.Length + 1));
        double[] Channel(int row, string loudAt) =>
            [.. noise.Row(row).ToArray().Select((value, time) => value * (events.ElementAtOrDefault(time / 200) == loudAt ? 40 : 10))];
        return SleepEdf.Write(
            _folder.File(name),
            [("C3", 100, Channel(0, "T1")), ("C4", 100, Channel(1, "T2")), ("Cz", 100, Channel(2, ""))],
            events.Select((text, index) => ((2.0 * index) + 0.5, 0.0, text)));
    }

    private string Arrays(string name, SampleSet samples, double? rate)
    {
        using var file = new NumpyWriter(_folder.File(name));
        file.Add("X", [samples.Count, .. samples.Shape.Dims], row => samples[row]);
        if (samples.Labels.Labels is { } labels)
        {
            file.Add("y", labels);
        }

        if (rate is not null)
        {
            file.Add("sampling_rate", new[] { rate.Value });
        }

        return _folder.File(name);
    }
}
