using SpdBench.Datasets.Samples;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Pipelines;

/// <summary>Writes what one sample becomes.</summary>
public delegate void SampleMap(ReadOnlySpan<double> sample, Span<double> output);

/// <summary>A step that learns nothing and treats each sample alone.</summary>
public abstract class StatelessTransformer : Transformer
{
    public sealed override bool IsStateless => true;

    public sealed override void Fit(SampleSet train, FitContext context)
    {
    }

    public sealed override SampleSet Transform(SampleSet samples) =>
        this.Map(samples, OutputShape(this.Accept(samples).Shape, samples.Labels), Prepare(samples.Shape));

    internal sealed override void Keep(StepState state)
    {
    }

    /// <summary>
    /// The function to apply to each sample of this shape. It is used on one thread, so it may keep scratch space.
    /// </summary>
    protected abstract SampleMap Prepare(DataShape input);
}
