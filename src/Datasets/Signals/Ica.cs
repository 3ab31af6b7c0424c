using System.Numerics.Tensors;
using SpdBench.Datasets.Numerics;
using SpdBench.Geometry;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Signals;

/// <summary>Independent components of signals, in order of the variance that they explain.</summary>
/// <param name="Unmixing">For each component, the weights of the channels that give it.</param>
/// <param name="Patterns">For each component, what it adds to each channel.</param>
internal sealed record Ica(double[][] Unmixing, double[][] Patterns, bool Converged)
{
    public const int MaxComponents = 256;

    /// <summary>A longer recording is fitted on evenly spaced samples.</summary>
    private const int MaxFitted = 100_000;

    public static Ica Fit(double[][] signals, IcaOptions options, CancellationToken cancellation = default)
    {
        var channels = signals.Length;
        var stride = ((signals[0].Length - 1) / MaxFitted) + 1;
        var times = signals[0].Length / stride;
        double[] data = [.. signals.SelectMany(
            signal => Centred([.. Enumerable.Range(0, times).Select(time => signal[time * stride])]))];
        double[] covariance = new double[channels * channels], variances = new double[channels], axes = new double[channels * channels];
        Matrix.Gram(data, covariance, channels, times, 1.0 / times);
        Eigen.Decompose(covariance, channels, variances, axes);
        var rank = variances.Count(variance => variance > 1e-10 * variances[^1]);
        var n = options.Components ?? Math.Min(rank, MaxComponents);
        if (n > rank || n < 2 || times < 10 * n)
        {
            throw new InputException(
                $"ICA cannot find {Math.Max(n, 2)} components in {channels} channels of rank {rank} over {times} time samples. Lower 'components', or use more channels or a longer recording.");
        }

        double[] Scaled(double power) => [.. Enumerable.Range(channels - n, n).SelectMany(
            row => axes.Skip(row * channels).Take(channels).Select(entry => entry * Math.Pow(variances[row], power)))];
        double[] whitening = Scaled(-0.5), patterns = Scaled(0.5), white = new double[n * times], unmixing = new double[n * channels], transposed = new double[n * n];
        Matrix.Multiply(whitening, data, white, n, channels, times);
        var (weights, converged) = new Infomax(white, n, times).Solve(
            new RandomState((uint)options.Seed), options.MaxIter, cancellation);

        // With s = W z, the patterns are the rows of W⁻ᵀ Λ^½ U.
        Matrix.Multiply(weights, whitening, unmixing, n, n, channels);
        Matrix.Transpose(weights, transposed, n, n);
        Matrix.Solve(transposed, patterns, n, channels);
        var components = unmixing.Chunk(channels).Zip(patterns.Chunk(channels), weights.Chunk(n))
            .OrderByDescending(component => TensorPrimitives.Norm<double>(component.Second) * TensorPrimitives.Norm<double>(component.Third)).ToArray();
        return new(
            [.. components.Select(component => component.First)],
            [.. components.Select(component => component.Second)],
            converged);
    }

    public static double Correlation(double[] a, double[] b) => TensorPrimitives.CosineSimilarity<double>(Centred(a), Centred(b));

    /// <summary>A component's course in time, less its mean.</summary>
    public double[] Source(int component, double[][] signals)
    {
        var source = new double[signals[0].Length];
        foreach (var (channel, signal) in signals.Index())
        {
            TensorPrimitives.MultiplyAdd(signal, Unmixing[component][channel], source, source);
        }

        return Centred(source);
    }

    /// <summary>
    /// Subtracts components in place. One's unmixing is blind to the others' patterns, so their order does not matter.
    /// </summary>
    public void Remove(IEnumerable<int> components, double[][] signals)
    {
        foreach (var component in components)
        {
            var source = Source(component, signals);
            foreach (var (channel, signal) in signals.Index())
            {
                TensorPrimitives.MultiplyAdd(source, -Patterns[component][channel], signal, signal);
            }
        }
    }

    private static double[] Centred(double[] signal)
    {
        var centred = new double[signal.Length];
        TensorPrimitives.Subtract(signal, TensorPrimitives.Average<double>(signal), centred);
        return centred;
    }
}
