using SpdBench.Datasets.Samples;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Signals;

[Step(
    "vectorize",
    "Lays a signal out as one vector, channel after channel; a matrix, row after row.",
    DataKind.Signals,
    DataKind.Matrices)]
public sealed class Vectorize : StatelessTransformer
{
    public override DataShape OutputShape(DataShape input, SampleLabels labels) => DataShape.Vectors(input.Size);

    protected override SampleMap Prepare(DataShape input) => (sample, output) => sample.CopyTo(output);
}
