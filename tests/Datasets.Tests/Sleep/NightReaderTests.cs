using SpdBench.Datasets.Sleep;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Tests.Sleep;

public sealed class NightReaderTests : IDisposable
{
    private const string OneFile = "files: night.edf\nchannels: [C3, C4]\n";

    private static readonly string[] Electrodes = ["F3", "F4", "C3", "C4", "T3", "T4", "O1", "O2"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Nights_in_the_layout_of_MASS_give_the_generated_nights_tokens()
    {
        const int Lead = 256 * 7 / 2;
        Night[] nights = [.. Enumerable.Range(0, 2).Select(subject => new NightGenerator(3, 8, 256).Draw(subject, 20))];
        foreach (var (index, night) in nights.Index())
        {
            double[] Padded(double[] signal) => [.. new double[Lead], .. signal, .. new double[128]];
            SleepEdf.Write(_folder.File($"SS3/01-03-000{index + 1} PSG.edf"), [("ECG I", 512, new double[512 * 604]), .. Electrodes.Zip(night.Signals, (name, signal) => ($"EEG {name}-LER", 256, Padded(signal))).Reverse()]);
            SleepEdf.Write(_folder.File($"SS3/01-03-000{index + 1} Base.edf"), [], night.Epochs.Select(epoch => ((Lead + epoch.Start) / 256.0, 30.0, SleepEdf.Text(epoch.Stage))));
        }

        var samples = (await Load("files: SS3/{subject} PSG.edf\nchannels: [F3, F4, C3, C4, T3, T4, O1, O2]\nsleep: {hypnograms: 'SS3/{subject} Base.edf'}")).Samples;

        Assert.Equal(nights.SelectMany(night => night.Epochs).Select(epoch => epoch.Stage), samples.Labels.Labels.Select(label => samples.Labels.Classes[label]));
        Assert.Equal(["01-03-0001", "01-03-0002"], samples.Labels.Subjects.Distinct());
        foreach (var (index, night) in nights.Index())
        {
            var read = Nights.Tokens(samples.Select([.. Enumerable.Range(20 * index, 20)]));

            // A step of 0.024 µV is about a hundredth of the faintest direction's amplitude; tokens are of order 1.
            Assert.Equal(Nights.Tokens(Nights.Samples(night)), read, (a, b) => Math.Abs(a - b) < 0.02);
            Assert.Equal(Nights.Tokens(Nights.Samples(Quantised(night))), read, (a, b) => Math.Abs(a - b) < 1e-6);
        }
    }

    [Fact]
    public async Task Sleep_EDFs_own_hypnogram_is_read()
    {
        File.Copy(Repository.Shared("data/formats/SC4001EC-Hypnogram.edf"), _folder.File("SC4001EC-Hypnogram.edf"));
        SleepEdf.Write(_folder.File("SC4001E0-PSG.edf"), [("EEG Fpz-Cz", 10, new Numerics.RandomState(0).Normal(10 * 79_500))]);
        var labels = (await Load("files: '*-PSG.edf'\nchannels: [Fpz-Cz]\nsleep: {hypnograms: '*-Hypnogram.edf', wake_minutes: 30, bands: []}")).Samples.Labels;
        Assert.Equal([("Awake", 188), ("N1", 58), ("N2", 250), ("N3", 220), ("REM", 125)], labels.Classes.Select((name, index) => (name, labels.Labels.Count(label => label == index))));
    }

    [Fact]
    public async Task Stages_in_the_recording_itself_are_mapped_as_the_sweep_says()
    {
        WriteNight(_ => { });
        var dataset = await Load(OneFile + "sleep: {stages: {Sleep stage W: wake, Sleep stage 2: sleep}, bands: [[1, 20]]}");
        Assert.Equal([2, 30, 3], dataset.Samples.Shape.Dims);
        Assert.Equal([1, 1, 0, 0], dataset.Samples.Labels.Labels);
        Assert.Equal(["scored epochs outside their recording dropped: 1 (night.edf)."], dataset.Warnings);
    }

    [Fact]
    public async Task Signals_at_two_rates_are_brought_to_one()
    {
        WriteNight(_ => { });
        Assert.Equal(100, (await Load("files: night.edf\nchannels: [C3, EMG]\nresample: 100\nsleep: {}")).Samples.Shape.SamplingRate);
    }

    [Fact]
    public async Task A_flat_stretch_is_refused_dropped_or_mended()
    {
        WriteNight(signal => Array.Fill(signal, 12.5, 3400, 2000));
        Assert.Contains("epoch 2 of 4 has a singular covariance in second 5: signal 2 of 'channels' is flat", (await Assert.ThrowsAsync<InputException>(() => Load(OneFile + "sleep: {}"))).Message);
        Assert.Equal(3, (await Load(OneFile + "sleep: {}\non_invalid: drop")).Samples.Count);
        var mended = Nights.Tokens((await Load(OneFile + "sleep: {}\non_invalid: regularize")).Samples);
        Assert.Equal(4 * 210 * 6, mended.Count(float.IsFinite));
    }

    [Theory]
    [InlineData("files: night.edf\nsleep: {}", "needs 'channels'")]
    [InlineData("files: night.edf\nchannels: [C3, Cz]\nsleep: {}", "unknown channel 'Cz'")]
    [InlineData("files: night.edf\nchannels: [C3, c3]\nsleep: {}", "one signal twice")]
    [InlineData("files: night.edf\nchannels: [C3, EMG]\nsleep: {}", "'resample: 200'")]
    [InlineData(OneFile + "sleep: {bands: [[30, 50]]}", "needs a rate above 100 Hz")]
    [InlineData(OneFile + "sleep: {bands: [4, 8]}", "must be [low, high]")]
    [InlineData(OneFile + "sleep: {stages: {W: Awake}}", "They say: Sleep stage W, Sleep stage 2")]
    [InlineData(OneFile + "sleep: {epoch_seconds: 25}", "not a whole number of 25 s epochs")]
    [InlineData(OneFile + "sleep: {}\nfilter: [1, 40]", "'filter' does not apply")]
    [InlineData("source: synthetic/nights\ngenerator: {samples: 100000, subjects: 10}", "the limit is")]
    [InlineData("source: synthetic/nights\ngenerator: {samples: 100}", "a multiple of 12")]
    public async Task A_faulty_data_set_is_refused_with_its_cause(string keys, string cause)
    {
        WriteNight(_ => { });
        Assert.Contains(cause, (await Assert.ThrowsAsync<InputException>(() => Load(keys))).Message);
    }

    [Fact]
    public void Generated_nights_have_lasting_stages_with_deep_sleep_early_and_REM_late()
    {
        var nights = Enumerable.Range(0, 20).Select(subject => new NightGenerator(0, 0, 1).Draw(subject, 960).Epochs.Select(epoch => epoch.Stage).ToArray()).ToList();
        int Count(string stage, Range part) => nights.Sum(night => night[part].Count(stage.Equals));
        Assert.InRange(nights.Average(night => night.Zip(night.Skip(1)).Count(pair => pair.First != pair.Second)) / 960, 0.08, 0.18);
        Assert.True(Count("N3", ..480) > 1.5 * Count("N3", 480..) && Count("REM", 480..) > 1.5 * Count("REM", ..480));
        Assert.Equal("N2", NightGenerator.Stages.MaxBy(stage => Count(stage, ..)));
    }

    private static Night Quantised(Night night)
    {
        const double Step = SleepEdf.RangeMicrovolts / short.MaxValue;
        return night with { Signals = [.. night.Signals.Select(signal => Array.ConvertAll(signal, value => Math.Round(value / Step) * Step))] };
    }

    private void WriteNight(Action<double[]> changeSecondSignal)
    {
        var signals = new NightGenerator(4, 2, 100).Draw(0, 4).Signals;
        changeSecondSignal(signals[1]);
        SleepEdf.Write(
            _folder.File("night.edf"),
            [("C3", 100, signals[0]), ("C4", 100, signals[1]), ("EMG", 200, new Numerics.RandomState(0).Normal(24_000))],
            (0, 60, "Sleep stage W"),
            (60, 90, "Sleep stage 2"));
    }

    private Task<Dataset> Load(string keys) => DatasetLoader.LoadAsync(ParameterSet.Bind<DatasetSpec>(Yaml.Parse(keys), "a data set"), new LoadContext { BaseFolder = _folder.Path });
}
