using SpdBench.Datasets.Samples;

namespace SpdBench.Models.Pipelines;

/// <summary>
/// An estimator that may cut its own validation set. A pipeline lets it cut first, so that no earlier step learns from
/// it.
/// </summary>
internal interface ISetsAsideValidation
{
    /// <summary>What is left to train on, and the context with the validation set that it will use.</summary>
    (SampleSet Train, FitContext Context) SetAside(SampleSet train, FitContext context);
}
