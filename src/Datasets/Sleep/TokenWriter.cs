using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;

namespace SpdBench.Datasets.Sleep;

/// <summary>Writes a night's tokens as [epochs, bands × segments, token size], in single precision. Labels play no part.</summary>
internal static class TokenWriter
{
    public static void Write(SampleSet night, TokenSettings settings, Stream output, Action<string>? warn, CancellationToken cancellation)
    {
        var layout = EpochLayout.Of(night.Shape);
        var (n, segments) = (layout.Signals, layout.Segments);
        var tokenizers = Tokenizers(night, layout, settings, warn, cancellation);
        var (covariances, statistics) = (new double[segments * n * n], new double[segments * n]);
        var (matrices, tokens) = (new double[segments * (n + 1) * (n + 1)], new double[segments * layout.TokenSize]);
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

    /// <summary>For each band, G is the Riemannian mean of the night's unaugmented covariances, and v̄ the mean of their statistics.</summary>
    private static Tokenizer[] Tokenizers(SampleSet night, EpochLayout layout, TokenSettings settings, Action<string>? warn, CancellationToken cancellation)
    {
        var (n, count) = (layout.Signals, night.Count * layout.Segments);
        var (covariances, meanStatistic) = (new double[count * n * n], new double[n]);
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
        Triangle.Unpack(epoch.Slice(band * epoch.Length / layout.Bands, epoch.Length / layout.Bands), layout.Signals, covariances);
}
