using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Signals;
using SpdBench.Datasets.Tests.Support;
using SpdBench.Geometry;

namespace SpdBench.Datasets.Tests.Signals;

public class IcaTests
{
    private const int Length = 4000;

    [Fact]
    public void Mixtures_of_sub_and_super_Gaussian_sources_are_recovered() => EachSeed.Check(30, random =>
    {
        var (count, unit) = (2 + random.Below(11), Math.Pow(10, random.Uniform(-6, 3)));
        var sources = Sources(random, count);
        var signals = Mix([.. random.Normal((count + random.Below(3)) * count).Select(weight => weight * unit)], sources);
        var options = new IcaOptions { Seed = random.Below(1000) };
        var ica = Ica.Fit(signals, options);
        var found = Enumerable.Range(0, count).Select(component => ica.Source(component, signals)).ToArray();
        Assert.True(ica.Converged);
        Assert.All(sources, source => Assert.InRange(found.Max(candidate => Math.Abs(Ica.Correlation(source, candidate))), 0.99, 1 + 1e-9));
        Assert.Equal(ica.Unmixing, Ica.Fit(signals, options).Unmixing);
    });

    [Theory]
    [InlineData("eog: VEOG")]
    [InlineData("exclude: [0]")]
    public void Blinks_are_removed_and_the_rest_is_kept(string choice)
    {
        using var folder = new TempFolder();
        var sources = Sources(new RandomState(5), 4);
        double[] Weights(double blink) => [9 * blink, 1, 0.5, 0, 6 * blink, -1, 1, 0.3, 3 * blink, 0, -0.4, 1, blink, 0.6, 0.2, -1];
        Dataset Read(double blink, string keys)
        {
            folder.Write("a.csv", new Take(["Fp1", "F3", "C3", "O1", "VEOG"], [.. Mix(Weights(blink), sources), sources[0]], 100, [(500, 1), (2000, 2)]).Csv());
            return folder.Data($"files: a.csv, sampling_rate: 100, events: {{1: a, 2: b}}, window: [0, 5], filter: [0.5, null]{keys}");
        }

        var (clean, mended) = (Read(0, "").Samples.ToArray(), Read(1, $", ica: {{{choice}}}"));
        Assert.InRange(Ica.Correlation(clean, Read(1, "").Samples.ToArray()), 0, 0.4);
        Assert.InRange(Ica.Correlation(clean, mended.Samples.ToArray()), 0.98, 1);
        Assert.Contains("independent components removed: 1 (0 in a.csv).", mended.Warnings);
    }

    /// <summary>Laplace, uniform and sinusoidal, in turn. Tones are independent only if no frequency is a sum or difference of others.</summary>
    private static double[][] Sources(RandomState random, int count) => [.. Enumerable.Range(0, count).Select(source => Enumerable.Range(0, Length).Select(time => (source % 3) switch
    {
        0 => Math.Log(random.Uniform() / random.Uniform()),
        1 => random.Uniform(-2, 2),
        _ => Math.Sin(time * 0.3 * Math.Cbrt(source)),
    }).ToArray())];

    private static double[][] Mix(double[] weights, double[][] sources)
    {
        var mixed = new double[weights.Length / sources.Length * Length];
        Matrix.Multiply(weights, [.. sources.SelectMany(source => source)], mixed, weights.Length / sources.Length, sources.Length, Length);
        return [.. mixed.Chunk(Length)];
    }
}
