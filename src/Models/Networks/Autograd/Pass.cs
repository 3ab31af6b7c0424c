using SpdBench.Models.Networks.Torch;
using static TorchSharp.torch;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>The forward pass of a layer or a network. The first dimension of a tensor counts the examples.</summary>
internal delegate Tensor Forward(Tensor x, Pass pass);

/// <summary>Some layers in a row.</summary>
/// <param name="TakesWholeSet">Whether, outside training, it must be given all the samples at once.</param>
internal sealed record Stage(Forward Forward, bool TakesWholeSet = false);

/// <summary>Where in its training a network is.</summary>
/// <param name="Epoch">How many epochs came before this one.</param>
/// <param name="BatchShare">This batch's size over a full one's. It is under 1 for a short last batch.</param>
internal sealed record TrainingMoment(int Epoch, double BatchShare = 1);

/// <summary>What a layer may know of one forward pass. It holds no labels or targets.</summary>
/// <param name="step">The step's name, for messages.</param>
/// <param name="masks">Null in evaluation.</param>
internal sealed class Pass(string step, FaultMonitor faults, DropoutMasks? masks, BatchDomains? domains = null)
{
    public bool Training => masks is not null;

    public TrainingMoment Moment { get; init; } = new(Epoch: 0);

    /// <summary>Whether this is the one pass over the training set that follows the last epoch.</summary>
    public bool Refits { get; init; }

    /// <summary>The subject and the session of each example.</summary>
    public BatchDomains Domains => domains ?? throw new InvalidOperationException("This pass has no subjects or sessions.");

    /// <summary>The layer at work, which faults and warnings name.</summary>
    public string Layer { get; set; } = "the network";

    public Dropout Dropout(double rate) => new(rate, masks);

    /// <summary>Ends the run if any entry is true, without waiting for the device.</summary>
    /// <param name="problem">Gives the message for a layer's name.</param>
    public void FailIf(Tensor condition, Func<string, string> problem) => faults.FailIf(condition, problem(Layer));

    /// <summary>Ends the run if any entry is NaN or infinite. A CPU's doubles are read where they lie.</summary>
    public void RequireFinite(Tensor values, Func<string, string> problem)
    {
        if (!ComputeDevice.HasDoubles(values) || !TensorPrimitives.IsFiniteAll<double>(ComputeDevice.Doubles(values)))
        {
            FailIf(FaultMonitor.NotFinite(values), problem);
        }
    }

    public void Warn(string warning) => faults.Warn(Breakdowns.Warning(step, Layer, warning));

    /// <summary>Warns if any entry is true, without waiting for the device.</summary>
    public void WarnIf(Tensor condition, string warning) => faults.WarnIf(condition, Breakdowns.Warning(step, Layer, warning));
}
