using SpdBench.Models.Networks.Optimizers;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>One learned matrix, with the optimiser's moments for it.</summary>
internal abstract class TunedParameter(Batch value)
{
    private double _steps;

    public Batch Value { get; } = value;

    /// <summary>
    /// The Euclidean gradient from this step's backward pass; null if the loss did not depend on the parameter.
    /// </summary>
    public Batch? Gradient { get; set; }

    /// <summary>Takes one AMSGrad step, if there is a gradient, and uses the gradient up.</summary>
    public void Step(double learningRate)
    {
        if (Gradient is { } gradient)
        {
            Move(gradient, AmsGradStep.Of(learningRate, ++_steps));
            Gradient = null;
        }
    }

    public virtual void Sync(Archive archive)
    {
        archive.Sync(Value);
        archive.Sync(ref _steps);
    }

    protected abstract void Move(Batch gradient, AmsGradStep step);
}
