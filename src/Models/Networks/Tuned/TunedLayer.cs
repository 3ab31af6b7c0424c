namespace SpdBench.Models.Networks.Tuned;

/// <summary>
/// A map of batches with its own backward pass, which follows one training forward pass and leaves a gradient in each parameter.
/// A layer never changes or disposes of what it is given. Cotangents of symmetric matrices are symmetric.
/// </summary>
internal abstract class TunedLayer
{
    public abstract Batch Forward(Batch x, bool training);

    public abstract Batch Backward(Batch gradient);

    /// <summary>Saves or restores what the layer holds besides its parameters.</summary>
    public virtual void Sync(Archive archive)
    {
    }
}
