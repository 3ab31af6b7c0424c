using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Signals;

[Step(
    "time_delay_covariances",
    "Hankel covariances: those of each epoch stacked with copies of itself, rolled circularly by each delay.",
    DataKind.Signals)]
public sealed class TimeDelayCovariances : StatelessTransformer
{
    [Parameter("The delays in time samples, as a list; a single number n means 1 to n − 1.")]
    public Delays Delays { get; init; } = 4;

    [Parameter(CovarianceEstimation.Summary)]
    public CovarianceEstimator Estimator { get; init; }

    public override DataShape OutputShape(DataShape input, SampleLabels labels) => DataShape.Matrices(
        input.Dims[0] * (Delays.Samples.Count + 1)) with
    {
        Channels = input.Channels is { } names
            ? [.. names, .. Delays.Samples.SelectMany(delay => names.Select(name => $"{name} (t−{delay})"))]
            : null,
    };

    protected override SampleMap Prepare(DataShape input)
    {
        var channels = input.Dims[0];
        var times = input.Dims[1];
        int[] shifts = [0, .. Delays.Samples.Select(delay => delay % times)];
        var stack = new DenseMatrix(channels * shifts.Length, times, this.Allocate(channels * shifts.Length, times));
        return (sample, output) =>
        {
            for (var row = 0; row < stack.Rows; row++)
            {
                var shift = shifts[row / channels];
                var channel = sample.Slice(row % channels * times, times);
                channel[^shift..].CopyTo(stack.Row(row));
                channel[..^shift].CopyTo(stack.Row(row)[shift..]);
            }

            Estimator.Estimate(stack).Values.CopyTo(output);
        };
    }
}
