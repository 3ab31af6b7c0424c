using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Signals;

[Step("downsample", "Keeps every factor-th time sample, without filtering first.", DataKind.Signals)]
public sealed class Downsample : StatelessTransformer
{
    [Parameter("One time sample in this many is kept, starting with the first.", Min = 1)]
    public int Factor { get; init; } = 2;

    public override DataShape OutputShape(DataShape input, SampleLabels labels) =>
        input with { Dims = [input.Dims[0], Kept(input.Dims[1])], SamplingRate = input.SamplingRate / Factor };

    protected override SampleMap Prepare(DataShape input)
    {
        var times = input.Dims[1];
        var kept = Kept(input.Dims[1]);
        return (sample, output) =>
        {
            for (var index = 0; index < output.Length; index++)
            {
                output[index] = sample[(index / kept * times) + (index % kept * Factor)];
            }
        };
    }

    private int Kept(int times) => ((times - 1) / Factor) + 1;
}
