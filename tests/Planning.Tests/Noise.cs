using MathNet.Numerics.Distributions;
using SpdBench.Datasets.Samples;

namespace SpdBench.Planning.Tests;

/// <summary>Seeded white noise, and data sets made of it. A signal is [channel][time].</summary>
internal sealed class Noise(int seed)
{
    public Random Random { get; } = new(seed);

    public double Next() => Normal.Sample(Random, 0, 1);

    public double[][] Signal(int channels, int times) => [.. Enumerable.Range(0, channels).Select(_ => Enumerable.Range(0, times).Select(_ => Next()).ToArray())];

    public List<double[][]> Epochs(int count, int channels, int times) => [.. Enumerable.Range(0, count).Select(_ => Signal(channels, times))];

    public static IEnumerable<double[][]> Windows(double[][] signal, int length, int step) => Enumerable.Range(0, ((signal[0].Length - length) / step) + 1)
        .Select(window => Array.ConvertAll(signal, channel => channel[(window * step)..((window * step) + length)]));

    /// <summary>Two classes, in turn unless given.</summary>
    public static SampleLabels Classes(int count, Func<int, int> label = null) =>
        new(count) { Classes = ["a", "b"], Labels = [.. Enumerable.Range(0, count).Select(label ?? (row => row % 2))] };

    public static string[] Names(int count, Func<int, int> group) => [.. Enumerable.Range(0, count).Select(row => $"g{group(row)}")];

    public static SampleSet Signals(IReadOnlyList<double[][]> epochs, SampleLabels labels) =>
        new(DataShape.Signals(epochs[0].Length, epochs[0][0].Length), [.. epochs.SelectMany(epoch => epoch.SelectMany(channel => channel))], labels);

    public static SampleSet Covariances(IReadOnlyList<double[][]> epochs, SampleLabels labels) => new(
        DataShape.Matrices(epochs[0].Length),
        [.. from epoch in epochs from one in epoch from other in epoch select one.Zip(other, (x, y) => x * y).Average()],
        labels);
}
