using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks;

/// <summary>A rough count of a network's arithmetic, which decides where it runs and nothing of its result.</summary>
/// <param name="PerExample">Multiply-adds in the forward pass of one example.</param>
/// <param name="Examples">Examples in a whole training, over all its epochs.</param>
/// <param name="Decomposes">Whether it takes functions of SPD matrices.</param>
internal sealed record Workload(double PerExample, double Examples, bool Decomposes)
{
    /// <summary>Multiply-adds in the decomposition of an n × n matrix and a function of it, in units of n³.</summary>
    public const double Decomposition = 4;

    private const double MultiplyAddsPerSecond = 2e10;

    /// <summary>The backward pass costs twice the forward.</summary>
    private const double StepOverForward = 3;

    /// <summary>
    /// On CUDA, libtorch decomposes matrices past 32 × 32 one at a time, at about a millisecond each. A core trains on an example
    /// of this size in about three.
    /// </summary>
    private const double LargestSmall = 2e7;

    public double DaysOnOneCore => StepOverForward * PerExample * Examples / MultiplyAddsPerSecond / TimeSpan.SecondsPerDay;

    /// <summary>The context to train in: a small SPD network leaves a GPU that nothing demanded.</summary>
    public FitContext Place(FitContext context)
    {
        if (context.LeaveDevice is not { } leave || !Decomposes || PerExample > LargestSmall)
        {
            return context;
        }

        leave();
        return context with { Device = "cpu" };
    }
}
