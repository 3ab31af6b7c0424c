using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Signals;

[Step("covariances", "The covariance of each epoch's channels.", DataKind.Signals)]
public sealed class Covariances : StatelessTransformer
{
    [Parameter(CovarianceEstimation.Summary)]
    public CovarianceEstimator Estimator { get; init; }

    public override DataShape OutputShape(DataShape input, SampleLabels labels) => DataShape.Matrices(input.Dims[0]) with { Channels = input.Channels };

    protected override SampleMap Prepare(DataShape input)
    {
        var signal = new DenseMatrix(input.Dims[0], input.Dims[1]);
        return (sample, output) =>
        {
            sample.CopyTo(signal.Values);
            Estimator.Estimate(signal).Values.CopyTo(output);
        };
    }
}
