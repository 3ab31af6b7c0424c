using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry;

namespace SpdBench.Datasets.Catalogue;

/// <summary>Epochs in microvolts at 128 Hz: mixtures of noisy sources, to which each class adds something of its own.</summary>
internal static class SignalGenerators
{
    private const double Rate = 128;

    public static SampleSet MotorImagery(GeneratorOptions options) => Draw(options, times: 256, (random, label, source, values) =>
    {
        var frequency = random.Uniform(9, 13);
        var phase = random.Uniform(0, Math.Tau);
        var amplitude = 2 * Math.Exp((0.3 * random.Normal()) - (source == label ? 0.5 * options.Separation : 0));
        for (var time = 0; time < values.Length; time++)
        {
            values[time] += amplitude * Math.Sin((Math.Tau * frequency * time / Rate) + phase);
        }
    });

    public static SampleSet EvokedResponses(GeneratorOptions options) => Draw(options, times: 103, (_, label, source, values) =>
    {
        for (var time = 0; label == source + 1 && time < values.Length; time++)
        {
            values[time] += 1.5 * options.Separation * Math.Exp(-Math.Pow(((time / Rate) - 0.3) / 0.08, 2));
        }
    });

    private static SampleSet Draw(GeneratorOptions options, int times, Action<RandomState, int, int, Span<double>> addResponse)
    {
        var random = new RandomState((uint)options.Seed);
        var n = options.Channels ?? 8;
        times = options.Times ?? times;
        var shape = DataShape.Signals(n, times, Rate) with { Channels = [.. Enumerable.Range(1, n).Select(channel => $"E{channel}")] };
        var labels = options.Layout(shape, samples: 200, classes: 2);
        var mixings = MatrixGenerators.Mixings(random, labels, n);
        var values = new double[labels.Count * shape.Size];
        var sources = new double[shape.Size];
        for (var row = 0; row < labels.Count; row++)
        {
            for (var source = 0; source < n; source++)
            {
                // Noise of unit variance, with more power at low frequencies.
                var noise = random.Normal();
                for (var time = 0; time < times; time++)
                {
                    sources[(source * times) + time] = noise = (0.6 * noise) + (0.8 * random.Normal());
                }

                addResponse(random, labels.Labels![row], source, sources.AsSpan(source * times, times));
            }

            Matrix.Multiply(
                mixings[labels.Subjects![row]], sources, values.AsSpan(row * shape.Size, shape.Size), n, n, times, scale: 10);
        }

        return new SampleSet(shape, values, labels);
    }
}
