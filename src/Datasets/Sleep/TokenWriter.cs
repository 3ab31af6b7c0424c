using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;

namespace SpdBench.Datasets.Sleep;

/// <summary>
/// Writes a night's tokens as [epochs, bands × segments, token size], in single precision. Labels play no part.
/// </summary>
internal static class TokenWriter
{
    public static void Write(
        SampleSet night, TokenSettings settings, Stream output, Action<string>? warn, CancellationToken cancellation)
    {
        var layout = EpochLayout.Of(night.Shape);
        var n = layout.Signals;
        var segments = layout.Segments;
        var tokenizers = Tokenizers(night, layout, settings, warn, cancellation);
        var covariances = new double[segments * n * n];
        var statistics = new double[segments * n];
        var matrices = new double[segments * (n + 1) * (n + 1)];
        var tokens = new double[segments * layout.TokenSize];
        var rounded = new float[tokens.Length];
        for (var epoch = 0; epoch < night.Count; epoch++)
        {
            for (var band = 0; band < layout.Bands; band++)
            {
                Unpack(night[epoch], layout, band, covariances);
                layout.Statistics(covariances, statistics);
                tokenizers[band].Augment(covariances, statistics, matrices);
                tokenizers[band].Whiten(matrices);
                tokenizers[band].Tokenize(matrices, tokens);
                TensorPrimitives.ConvertTruncating<double, float>(tokens, rounded);
                output.Write(MemoryMarshal.AsBytes(rounded.AsSpan()));
            }
        }
    }

    /// <summary>
    /// For each band, G is the Riemannian mean of the night's unaugmented covariances, and v̄ the mean of their
    /// statistics.
    /// </summary>
    private static Tokenizer[] Tokenizers(
        SampleSet night, EpochLayout layout, TokenSettings settings, Action<string>? warn, CancellationToken cancellation)
    {
        var n = layout.Signals;
        var count = night.Count * layout.Segments;
        var covariances = new double[count * n * n];
        var meanStatistic = new double[n];
        return [.. Enumerable.Range(0, layout.Bands).Select(band =>
        {
            cancellation.ThrowIfCancellationRequested();
            for (var epoch = 0; epoch < night.Count; epoch++)
            {
                Unpack(night[epoch], layout, band, covariances.AsSpan(epoch * layout.Segments * n * n));
            }

            var batch = new MatrixBatch(n, covariances);
            layout.Statistics(Metric.Euclid.Mean(batch).Values, meanStatistic);
            return new Tokenizer(settings, Metric.Riemann.Mean(batch, warn: warn).Values, meanStatistic);
        })];
    }

    private static void Unpack(ReadOnlySpan<double> epoch, EpochLayout layout, int band, Span<double> covariances) =>
        Triangle.Unpack(
            epoch.Slice(band * epoch.Length / layout.Bands, epoch.Length / layout.Bands), layout.Signals, covariances);
}
