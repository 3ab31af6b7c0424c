namespace SpdBench.Models.Networks.Tuned;

/// <summary>
/// A batch normalisation. Its batch statistics carry no gradient, and a training batch of one matrix is not scaled.
/// </summary>
internal abstract class Normalization(Batch runningMean, Dispersion? dispersion) : TunedLayer
{
    public Batch RunningMean { get; } = runningMean;

    /// <summary>Null where only the mean is normalised.</summary>
    public Dispersion? Dispersion { get; } = dispersion;

    public override void Sync(Archive archive)
    {
        archive.Sync(RunningMean);
        Dispersion?.Sync(archive);
    }
}
