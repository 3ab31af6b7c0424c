using SpdBench.Datasets.Numerics;
using SpdBench.Models.Networks.Dense;
using static TorchSharp.torch;

namespace SpdBench.Models.Tests.Networks.Dense;

public sealed class OptimiserTests
{
    [Theory]
    [InlineData("adam", 0.01)]
    [InlineData("adadelta", 1)]
    public void Steps_are_those_of_TorchSharps_own(string name, double rate)
    {
        using var scope = NewDisposeScope();
        using var weights = new WeightStore(CPU, float64);
        var ours = weights.Uniform("w", new RandomState(0), 1, 7);
        var theirs = nn.Parameter(ours.detach().clone());
        MomentOptimiser optimiser = name == "adam" ? new DecayedAdam(weights, 0.1) : new Adadelta(weights);
        optim.Optimizer peer = name == "adam" ? optim.Adam([theirs], rate, eps: 1e-7, weight_decay: 0.1) : optim.Adadelta([theirs], rate, rho: 0.95, eps: 1e-7);
        for (var step = 0; step < 50; step++)
        {
            peer.zero_grad();
            (ours.sin().pow(3).sum() + theirs.sin().pow(3).sum()).backward();
            optimiser.Step(rate);
            peer.step();
        }

        Assert.Equal(theirs.data<double>().ToArray(), ours.data<double>().ToArray(), (a, b) => Math.Abs(a - b) < 1e-12);
    }
}
