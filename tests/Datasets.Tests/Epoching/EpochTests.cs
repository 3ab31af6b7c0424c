using SpdBench.Datasets.Tests.Signals;
using SpdBench.Datasets.Tests.Support;

namespace SpdBench.Datasets.Tests.Epoching;

public sealed class EpochTests : IDisposable
{
    private const string Events = "files: '*.edf', events: {1: a, 2: b}";
    private const string Cut = $"{Events}, window: [0, 0.1]";

    private readonly TempFolder _folder = new();

    public EpochTests() => _folder.Put("1.edf", Take.Ramps().Edf());

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("channels: [c4, C3]", "C4 C3", new double[] { 3005, 3006, 1005, 1006 })]
    [InlineData("bads: cz", "C3 C4", new double[] { 1005, 1006, 3005, 3006 })]
    [InlineData("reference: average", "C3 Cz C4", new double[] { -1000, -1000, 0, 0, 1000, 1000 })]
    [InlineData("reference: average, bads: C4", "C3 Cz", new double[] { -500, -500, 500, 500 })]
    [InlineData("reference: C3", "Cz C4", new double[] { 1000, 1000, 2000, 2000 })]
    [InlineData("reference: [C3, Cz], channels: C4", "C4", new double[] { 1500, 1500 })]
    [InlineData("baseline: [null, 0], channels: C4", "C4", new double[] { 0, 1 })]
    [InlineData("baseline: [null, null], channels: C4", "C4", new[] { -0.5, 0.5 })]
    [InlineData("resample: 20, channels: C4", "C4", new[] { 3005, 3005.5, 3006 })]
    public void Each_key_does_what_it_says(string keys, string channels, double[] first)
    {
        var samples = _folder.Samples($"{Cut}, {keys}");
        Assert.Equal(channels.Split(' '), samples.Shape.Channels);
        Load.Close(first, samples[0].ToArray(), 1e-3);
    }

    [Fact]
    public void A_bank_stacks_its_bands_and_a_notch_removes_the_mains()
    {
        double[] Tone(double frequency) => FilterTests.Tone(frequency, 200, 4000);
        _folder.Write("a.csv", new Take(["Oz"], [[.. Tone(10).Zip(Tone(50), (a, b) => a + b).Zip(Tone(60), (a, b) => a + b)]], 200, [(2000, 1), (2200, 2)]).Csv());
        var samples = _folder.Samples("files: a.csv, sampling_rate: 200, events: {1: a, 2: b}, window: [0, 0.5], notch: 50, filter: [[8, 12], [40, 80]]");
        Assert.Equal(["Oz 8-12 Hz", "Oz 40-80 Hz"], samples.Shape.Channels);
        Load.Close([.. Tone(10)[..101], .. Tone(60)[..101]], samples[0].ToArray(), 1e-3);
    }

    [Fact]
    public void Channels_in_another_order_or_spelling_are_aligned_by_name()
    {
        _folder.Put("2.edf", Take.Ramps(names: ["c4..", "EEG C3-REF", "CZ"]).Edf());
        var samples = _folder.Samples(Cut);
        Load.Close([2005, 2006, 3005, 3006, 1005, 1006], samples[3].ToArray(), 1e-9);
        Assert.Equal(["1", "1", "1", "2", "2", "2"], samples.Labels.Recordings);
    }

    [Theory]
    [InlineData(20, "C3 Cz C4", "2.edf: it is sampled at 20 Hz, but 1.edf at 10 Hz", "resample: 10")]
    [InlineData(10, "C3 C4", "2.edf: it lacks the channels Cz, which 1.edf has", "bads: Cz")]
    [InlineData(10, "C3 C4 Cz Pz", "2.edf: it has the channels Pz, which 1.edf lacks", "channels: [C3, C4]")]
    public void Files_that_differ_are_named_and_can_be_reconciled(int rate, string channels, string message, string cure)
    {
        _folder.Put("2.edf", Take.Ramps(rate, 4, channels.Split(' ')).Edf());
        Assert.Contains(message, _folder.Error(Cut));
        Assert.Equal(6, _folder.Samples($"{Cut}, {cure}").Count);
    }

    [Fact]
    public void An_epoch_that_leaves_the_recording_is_dropped_and_counted()
    {
        Assert.Equal(3, _folder.Samples($"{Events}, window: [-0.5, 0.9]").Count);
        var dataset = _folder.Data($"{Events}, window: [-0.6, 0.9]");
        Assert.Equal(["b", "a"], dataset.Samples.LabelNames());
        Assert.Equal("epochs dropped because they reach outside their recording: 1 (1.edf).", Assert.Single(dataset.Warnings));
    }

    [Fact]
    public void A_recording_with_one_label_is_cut_at_even_steps_or_taken_whole()
    {
        _folder.Put("2.edf", Take.Ramps().Edf());
        const string Files = "files: '{label}.edf', channels: C3";
        Load.Close([1000, 1001, 1015, 1016, 1030, 1031], _folder.Samples($"{Files}, every: 1.5, window: [0, 0.1]").Select([0, 1, 2]).ToArray(), 1e-9);
        Assert.Equal([1, 40], _folder.Samples(Files).Shape.Dims);
    }

    [Fact]
    public void A_missing_value_is_named_or_costs_only_its_own_epoch()
    {
        var take = Take.Ramps();
        take.Signals[1][31] = double.NaN;
        _folder.Write("a.csv", take.Csv());
        const string Keys = "files: a.csv, sampling_rate: 10, events: {1: a, 2: b}, window: [0, 0.5], filter: [1, 4]";
        Assert.Contains("channel 'Cz' holds NaN (a missing value) at 3.1 s", _folder.Error(Keys));
        var dataset = _folder.Data($"{Keys}, on_invalid: drop");
        Assert.Equal(["a", "b"], dataset.Samples.LabelNames());
        Assert.Contains("have missing values: 1", Assert.Single(dataset.Warnings));
    }

    [Theory]
    [InlineData("window: [0, 0.5]", "list them under 'bads': 1 ('Cz' in 1.edf)")]
    [InlineData("window: [0, 0.5], bads: Cz, reference: average", "the reference is the average of channels that are kept")]
    [InlineData("window: [0, 0.1], bads: Cz", "2 channels but only 2 time samples")]
    public void What_will_make_covariances_singular_is_warned_of(string keys, string warning)
    {
        var take = Take.Ramps();
        Array.Fill(take.Signals[1], 7);
        _folder.Put("1.edf", take.Edf());
        Assert.Contains(warning, Assert.Single(_folder.Data($"{Events}, {keys}").Warnings));
    }

    [Theory]
    [InlineData("files: 1.edf, events: {1: a, 3: b}, window: [0, 0.1]", "the event '3' never occurs in any file. Those that do are: 1, 2")]
    [InlineData("files: 1.edf", "needs 'events' and 'window', or a {label} in its path. Its events are: 1, 2")]
    [InlineData(Events, "'events' needs a 'window'")]
    [InlineData($"{Events}, window: [0, 800]", "It is in seconds")]
    [InlineData($"{Events}, window: [1, 0]", "with the start before the end")]
    [InlineData($"{Cut}, channels: [C33]", "did you mean 'C3'")]
    [InlineData($"{Cut}, bads: [C44]", "did you mean 'C4'")]
    [InlineData($"{Cut}, channels: [C3, c3]", "names 'C3' twice")]
    [InlineData($"{Cut}, filter: [1, 30]", "below half the sampling rate, which is 5 Hz")]
    [InlineData($"{Cut}, filter: [4, 1]", "must run from low to high")]
    [InlineData($"{Cut}, baseline: [-0.2, 0]", "'baseline' must lie within the epoch")]
    [InlineData($"{Cut}, sampling_rate: 100", "'sampling_rate' does not apply")]
    [InlineData($"{Cut}, resample: 100000", "cannot be resampled")]
    public void A_key_that_cannot_work_says_why(string keys, string message) => Assert.Contains(message, _folder.Error(keys));
}
