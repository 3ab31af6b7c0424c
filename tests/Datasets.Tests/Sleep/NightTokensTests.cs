using System.Runtime.CompilerServices;
using SpdBench.Datasets.Signals;
using SpdBench.Datasets.Sleep;
using SpdBench.Geometry;

namespace SpdBench.Datasets.Tests.Sleep;

public sealed class NightTokensTests
{
    private static readonly Night Night = new NightGenerator(1, 3, 100).Draw(0, 6);

    [Theory]
    [InlineData(1, 100)]
    [InlineData(5, 125)]
    [InlineData(9, 256)]
    public void Covariances_are_those_of_the_spliced_standardised_and_filtered_signals(int signals, int rate)
    {
        var whole = new NightGenerator(2, signals, rate).Draw(0, 3);
        var night = whole with { Epochs = [whole.Epochs[0], whole.Epochs[2]] };
        var lastSeconds = whole.Signals.SelectMany(signal =>
        {
            double[] spliced = [.. signal[..(30 * rate)], .. signal[(60 * rate)..]];
            var mean = spliced.Average();
            var deviation = Math.Sqrt(spliced.Average(value => Math.Pow(value - mean, 2)));
            var standardised = Array.ConvertAll(spliced, value => (value - mean) / deviation);
            Butterworth.BandPass(0.5, 4, rate).Causal(standardised);
            return standardised[(30 * rate)..(31 * rate)];
        });
        var (expected, actual, size) = (new double[signals * signals], new double[signals * signals], Triangle.Size(signals));
        Matrix.Covariance([.. lastSeconds], expected, signals, rate);
        Triangle.Unpack(Nights.Samples(night)[1].Slice(30 * size, size), signals, actual);
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-10);
    }

    // The Riemannian mean is where the logarithms of the whitened matrices add up to zero.
    [Fact]
    public void Without_augmentation_each_bands_tokens_average_to_zero()
    {
        var tokens = Nights.Tokens(Nights.Samples(Night), new TokenSettings(0, 1, 1e-16, 1e-16));
        var means = tokens.Index().GroupBy(entry => (Band: entry.Index / 300 % 7, Entry: entry.Index % 10), entry => (double)entry.Item).Select(values => values.Average());
        Assert.All(means, mean => Assert.Equal(0, mean, 1e-6));
        Assert.True(tokens.Max() > 1);
    }

    [Fact]
    public void Tokens_do_not_depend_on_a_signals_unit_or_offset()
    {
        var rescaled = Night with { Signals = [.. Night.Signals.Select((signal, index) => Array.ConvertAll(signal, value => (value * Math.Pow(1e-3, index)) + 1))] };
        Assert.Equal(Nights.Tokens(Nights.Samples(Night)), Nights.Tokens(Nights.Samples(rescaled)), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void Tokens_are_computed_once_for_each_content_and_setting()
    {
        using var cache = new TempFolder();
        var samples = Nights.Samples(Night);
        var tokens = Nights.Tokens(samples, cache: cache.Path);
        Assert.Equal(Nights.Tokens(samples), tokens);

        var file = Directory.GetFiles(cache.Path).Single();
        File.WriteAllBytes(file, new byte[4 * tokens.Length]);
        Assert.Equal(new float[tokens.Length], Nights.Tokens(Nights.Samples(Night), cache: cache.Path));

        File.WriteAllBytes(file, [1, 2, 3]);
        Assert.Equal(tokens, Nights.Tokens(samples, cache: cache.Path));

        Nights.Tokens(samples, Nights.Published with { Scale = 10 }, cache.Path);
        Nights.Tokens(samples.Select([0, 1, 2]), cache: cache.Path);
        Assert.Equal(3, Directory.GetFiles(cache.Path).Length);
    }

    [Fact]
    public void Windows_are_views_of_one_mapping()
    {
        using var tokens = NightTokens.Open(Nights.Samples(Night), Nights.Published, null);
        Assert.True(Unsafe.AreSame(in tokens.Epochs(0, 3)[2100], in tokens.Epochs(1, 3)[0]));
        Assert.Throws<ArgumentOutOfRangeException>(() => tokens.Epochs(4, 3).Length);
    }
}
