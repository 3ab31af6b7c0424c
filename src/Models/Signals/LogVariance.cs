using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;

namespace SpdBench.Models.Signals;

[Step("log_variance", "The natural logarithm of each channel's variance.", DataKind.Signals)]
public sealed class LogVariance : StatelessTransformer
{
    public override DataShape OutputShape(DataShape input, SampleLabels labels) => DataShape.Vectors(input.Dims[0]);

    protected override SampleMap Prepare(DataShape input)
    {
        var centred = new double[input.Dims[1]];
        return (sample, output) =>
        {
            for (var channel = 0; channel < output.Length; channel++)
            {
                sample.Slice(channel * centred.Length, centred.Length).CopyTo(centred);
                CovarianceEstimation.Centre(centred);
                output[channel] = this.LogPower(TensorPrimitives.SumOfSquares(centred) / centred.Length, input, channel);
            }
        };
    }
}
