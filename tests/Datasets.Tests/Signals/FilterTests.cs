using SpdBench.Datasets.Signals;
using SpdBench.Datasets.Tests.Support;

namespace SpdBench.Datasets.Tests.Signals;

public class FilterTests
{
    public static TheoryData<string> Cases => ClassicalVectors.Cases("filter");

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_band_pass_is_MNEs(string parameters)
    {
        var found = ClassicalVectors.Case("filter", parameters);
        var (band, signal) = (ClassicalVectors.Numbers(found["params"]["band"]), ClassicalVectors.Numbers(found["inputs"]["signal"]));
        var filter = Butterworth.BandPass(band[0], band[1], (double)found["params"]["sampling_rate"]);
        filter.ZeroPhase(signal);
        Assert.Equal((int)found["params"]["padding"], filter.Ringing);
        ClassicalVectors.Matches(found, signal);
    }

    /// <summary>Two passes scale a tone by 1/(1 + Ω⁸) and do not shift it, where Ω is its frequency mapped on to the prototype's.</summary>
    [Fact]
    public void Every_kind_has_the_Butterworth_gain_and_no_delay() => EachSeed.Check(100, random =>
    {
        static double Warp(double hertz) => Math.Tan(Math.PI * hertz / 100);
        var (low, high, frequency) = (random.Uniform(3, 20), random.Uniform(23, 45), random.Uniform(1, 49));
        var (a, b, w) = (Warp(low), Warp(high), Warp(frequency));
        var band = ((w * w) - (a * b)) / (w * (b - a));
        var (filter, omega) = random.Below(4) switch
        {
            0 => (Butterworth.LowPass(low, 100), w / a),
            1 => (Butterworth.HighPass(low, 100), a / w),
            2 => (Butterworth.BandPass(low, high, 100), band),
            _ => (Butterworth.BandStop(low, high, 100), 1 / band),
        };
        var signal = Tone(frequency, 100, 3000);
        filter.ZeroPhase(signal);
        Load.Close(Tone(frequency, 100, 3000)[1400..1600].Select(value => value / (1 + Math.Pow(omega, 8))), signal[1400..1600], 1e-9);
    });

    [Theory]
    [InlineData(256, 128)]
    [InlineData(1000, 160)]
    [InlineData(128, 160)]
    [InlineData(600.614990234375, 100)]
    public void Resampling_keeps_what_fits_and_removes_what_would_alias(double from, double to)
    {
        var (resampler, kept, length) = (new Resampler(from, to), 0.4 * Math.Min(from, to), (int)(4 * from));
        var alias = Tone(0.51 * to, from, length).Select(value => from > to ? value : 0);
        var result = resampler.Apply([.. Tone(kept, from, length).Zip(alias, (low, high) => 15000 + low + high)]);
        Assert.Equal(4 * to, result.Length);
        Load.Close(Tone(kept, to, result.Length)[50..^50], result[50..^50].Select(value => value - 15000), 5e-4);
    }

    internal static double[] Tone(double frequency, double rate, int length) => [.. Enumerable.Range(0, length).Select(time => Math.Sin(Math.Tau * frequency * time / rate))];
}
