using SpdBench.Datasets;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Stored;
using SpdBench.Sweeps.Profiles;

namespace SpdBench.Planning.Tests;

public class ProfileTests
{
    private const int Channels = 5;
    private const int Times = 100;
    private const int Count = 80;

    [Fact]
    public async Task Healthy_noise_has_no_finding_and_the_flat_spectrum_of_its_variance()
    {
        var profile = await ProfileAsync(Signals((_, _, _, noise) => noise));

        // Uniform noise of variance 1/12, spread over 50 Hz.
        Assert.Empty(profile.Findings);
        Assert.Equal(10 * Math.Log10(1.0 / 12 / 50), profile.Spectra.OfAll.Average(), tolerance: 0.15);
    }

    [Fact]
    public async Task A_dead_channel_a_noisy_one_a_bridge_and_a_subject_in_other_units_are_named()
    {
        var last = 0.0;
        var profile = await ProfileAsync(Signals((row, channel, _, noise) => last = (row / 20, channel) switch
        {
            (_, 4) => last,
            (0, 0) => 3,
            (1, 2) => 100 * noise,
            (3, _) => 1e6 * noise,
            _ => noise,
        }));

        Assert.Collection(
            profile.Findings,
            finding => Assert.Equal("Channel 1 is flat in subject S1.", finding),
            finding => Assert.Matches("^Subject S4 has 1e12 times more power", finding),
            finding => Assert.Matches("^Channel 3 of subject S2 has (9,...|1e4) times more power", finding),
            finding => Assert.Equal("Channels 4 and 5 carry the same signal.", finding));
    }

    [Fact]
    public async Task A_noisy_channel_is_named_also_with_only_two_subjects()
    {
        var samples = Signals((row, channel, _, noise) => row < 20 && channel == 2 ? 30 * noise : noise);

        var profile = await ProfileAsync(samples.Select([.. Enumerable.Range(0, 40)]));

        Assert.Matches(
            @"^Channel 3 has \d{3} times more power in subject S1 than in subject S2", Assert.Single(profile.Findings));
    }

    [Fact]
    public async Task A_rhythm_of_one_class_shows_in_its_response_spectrum_mean_and_the_map()
    {
        var profile = await ProfileAsync(Signals((row, channel, time, noise) =>
            noise + (row % 2 == 1 && channel == 0 ? 2 * Math.Cos(2 * Math.PI * 25 * time / 100) : 0)));

        var response = profile.Responses.OfGroups[1].Values;
        var spectrum = profile.Spectra.OfGroups[1].Values[..profile.Spectra.At.Length];
        Assert.Equal(0.02, profile.Responses.At[2], 12);
        Assert.Equal(-2, response[2], tolerance: 0.15);
        Assert.Equal(25, profile.Spectra.At[Array.IndexOf(spectrum, spectrum.Max())]);

        // The variances are 1/12 and 25/12, each five times from their geometric mean.
        Assert.Equal(0.2, profile.Means[0].Values[0], tolerance: 0.01);
        Assert.Equal(5, profile.Means[1].Values[0], tolerance: 0.2);
        Assert.Equal(2, profile.Map.Points.DistinctBy(point => (point.Group, point.X > 0)).Count());
        Assert.InRange(profile.Map.FirstShare, 0.85, 1);
    }

    [Theory]
    [InlineData(DataKind.Vectors, new[] { 3 })]
    [InlineData(DataKind.Vectors, new[] { 1 })]
    [InlineData(DataKind.Signals, new[] { 1, 1 })]
    [InlineData(DataKind.Signals, new[] { 130, 4 })]
    [InlineData(DataKind.UnequalSignals, new[] { 2, 20 })]
    [InlineData(DataKind.Matrices, new[] { 1, 1 })]
    [InlineData(DataKind.MatricesPerFrequency, new[] { 3, 1, 1 })]
    [InlineData(DataKind.SleepEpochs, new[] { 2, 3, 1 })]
    public async Task Every_kind_of_data_has_a_profile_with_targets_and_even_if_all_is_zero(DataKind kind, int[] dims)
    {
        var shape = new DataShape(kind, dims) { SamplingRate = 100 };
        var random = new Random(0);
        var labels = new SampleLabels(6) { Targets = [6, 5, 4, 3, 2, 1] };
        double[] values = [.. Enumerable.Range(0, 6 * shape.Size).Select(_ => 1 + random.NextDouble())];

        var profile = await ProfileAsync(new(shape, values, labels));
        var ofZeros = await ProfileAsync(new(shape, new double[values.Length], labels));

        Assert.Equal(
            dims is [1, 1] && kind == DataKind.Signals ? null : [2, 2, 1, 1, 0, 0],
            profile.Map?.Points.Select(point => point.Group).ToArray());
        Assert.Equal(dims[0] > 128 ? ["Only the first 128 of the 130 channels were read."] : [], profile.Omissions);
        Assert.Null(ofZeros.Map);
    }

    /// <param name="value">
    /// From a row, channel, time and noise. Four subjects have 20 rows each, of alternating class.
    /// </param>
    private static SampleSet Signals(Func<int, int, int, double, double> value)
    {
        var random = new Random(1);
        var values = new double[Count * Channels * Times];
        for (var step = 0; step < values.Length; step++)
        {
            var row = step / (Channels * Times);
            var (time, channel) = Math.DivRem(step % (Channels * Times), Channels);
            values[(((row * Channels) + channel) * Times) + time] =
                value(row, channel, time, random.NextDouble() - 0.5);
        }

        var rows = Enumerable.Range(0, Count);
        return new(DataShape.Signals(Channels, Times, 100), values, new SampleLabels(Count)
        {
            Classes = ["a", "b"],
            Labels = [.. rows.Select(row => row % 2)],
            Subjects = [.. rows.Select(row => $"S{1 + (row / 20)}")],
        });
    }

    private static async Task<DatasetProfile> ProfileAsync(SampleSet samples)
    {
        using var planner = new Planner();
        var stored =
            await planner.AddDatasetAsync("data", file => DatasetFile.Write(file, new Dataset(samples)), default);
        return new SweepPlanner().Profile(stored, planner.CacheFolder, default);
    }
}
