using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Signals;

[Step(
    "delay_embedding",
    "Stacks shifted copies of each epoch as channels, without wrapping round: MOABB's AugmentedDataset.",
    DataKind.Signals)]
public sealed class DelayEmbedding : StatelessTransformer
{
    [Parameter(
        "The number of copies; 1 leaves the epoch as it is. With more, each is order × lag samples shorter than the epoch.",
        Min = 1,
        Max = Delays.MaxCount)]
    public int Order { get; init; } = 1;

    [Parameter("The shift from one copy to the next, in time samples.", Min = 1)]
    public int Lag { get; init; } = 1;

    public override DataShape OutputShape(DataShape input, SampleLabels labels) => Order == 1 ? input
        : (long)Order * Lag < input.Dims[1] ? input with { Dims = [input.Dims[0] * Order, Kept(input)], Channels = null }
        : throw new InputException(
            $"delay_embedding with order {Order} and lag {Lag} leaves nothing of {input.Dims[1]} time samples. Lower either, or use a longer window.");

    protected override SampleMap Prepare(DataShape input)
    {
        var channels = input.Dims[0];
        var times = input.Dims[1];
        var kept = Kept(input);
        return (sample, output) =>
        {
            for (var row = 0; row < channels * Order; row++)
            {
                sample.Slice((row % channels * times) + (row / channels * Lag), kept).CopyTo(output[(row * kept)..]);
            }
        };
    }

    private int Kept(DataShape input) => input.Dims[1] - (Order == 1 ? 0 : Order * Lag);
}
