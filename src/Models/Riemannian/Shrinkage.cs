using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Signals;

namespace SpdBench.Models.Riemannian;

[Step(
    "shrinkage",
    "Moves each matrix towards a multiple of the identity with the same trace, which makes a singular covariance positive definite.",
    DataKind.Matrices)]
public sealed class Shrinkage : StatelessTransformer
{
    [Parameter("How far, from 0 (not at all) to 1.", Name = "shrinkage", Min = 0, Max = 1)]
    public double Amount { get; init; } = 0.1;

    public override DataShape OutputShape(DataShape input, SampleLabels labels) => input;

    protected override SampleMap Prepare(DataShape input) =>
        (sample, output) =>
            CovarianceEstimation.Shrink(new(input.Dims[0], input.Dims[0], sample.ToArray()), Amount).Values.CopyTo(output);
}
