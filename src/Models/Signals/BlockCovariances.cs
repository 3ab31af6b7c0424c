using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Signals;

[Step(
    "block_covariances",
    "A block-diagonal matrix: the covariance of each group of consecutive channels, such as a filter bank's bands, "
    + "and 0 between groups.",
    DataKind.Signals)]
public sealed class BlockCovariances : StatelessTransformer
{
    [Parameter(
        "The channels in each block: one number for all blocks, or a list that adds up to the channels.", Min = 1)]
    public required IReadOnlyList<int> BlockSize { get; init; }

    [Parameter(CovarianceEstimation.Summary)]
    public CovarianceEstimator Estimator { get; init; }

    public override DataShape OutputShape(DataShape input, SampleLabels labels) =>
        DataShape.Matrices(Sizes(input.Dims[0]).Sum()) with { Channels = input.Channels };

    protected override SampleMap Prepare(DataShape input)
    {
        var channels = input.Dims[0];
        var times = input.Dims[1];
        var blocks = Array.ConvertAll(Sizes(channels), size => new DenseMatrix(size, times));
        return (sample, output) =>
        {
            output.Clear();
            var first = 0;
            foreach (var signal in blocks)
            {
                sample.Slice(first * times, signal.Values.Length).CopyTo(signal.Values);
                var covariance = Estimator.Estimate(signal);
                for (var row = 0; row < signal.Rows; row++)
                {
                    covariance.Row(row).CopyTo(output[(((first + row) * channels) + first)..]);
                }

                first += signal.Rows;
            }
        };
    }

    private int[] Sizes(int channels) => BlockSize switch
    {
        [> 0 and var size] when channels % size == 0 => [.. Enumerable.Repeat(size, channels / size)],
        _ when BlockSize.All(size => size > 0) && BlockSize.Sum(size => (long)size) == channels => [.. BlockSize],
        _ => throw new InputException(
            $"block_covariances.block_size must divide the {channels} channels, or be a list that "
            + $"adds up to {channels}."),
    };
}
