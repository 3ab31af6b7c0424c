using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Signals;

[Step("covariances", "The covariance of each epoch's channels.", DataKind.Signals, DataKind.UnequalSignals)]
public sealed class Covariances : StatelessTransformer
{
    [Parameter(CovarianceEstimation.Summary)]
    public CovarianceEstimator Estimator { get; init; }

    public override DataShape OutputShape(DataShape input, SampleLabels labels) =>
        DataShape.Matrices(input.Dims[0]) with { Channels = input.Channels };

    protected override SampleMap Prepare(DataShape input)
    {
        if (input.Kind == DataKind.UnequalSignals)
        {
            return (sample, output) => Estimator.Estimate(Unpadded(sample, input.Dims[0])).Values.CopyTo(output);
        }

        var signal = new DenseMatrix(input.Dims[0], input.Dims[1]);
        return (sample, output) =>
        {
            sample.CopyTo(signal.Values);
            Estimator.Estimate(signal).Values.CopyTo(output);
        };
    }

    private static DenseMatrix Unpadded(ReadOnlySpan<double> sample, int channels)
    {
        var signal = new DenseMatrix(channels, Padding.Times(sample, channels));
        for (var channel = 0; channel < channels; channel++)
        {
            sample.Slice(channel * (sample.Length / channels), signal.Columns).CopyTo(signal.Row(channel));
        }

        return signal;
    }
}
