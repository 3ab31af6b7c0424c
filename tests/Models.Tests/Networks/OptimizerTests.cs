using SpdBench.Datasets.Numerics;
using SpdBench.Geometry;
using SpdBench.Models.Networks;
using SpdBench.Models.Networks.Optimizers;
using SpdBench.Models.Networks.Torch;
using static SpdBench.Models.Tests.Networks.SpdNetVectors;
using static TorchSharp.torch;

namespace SpdBench.Models.Tests.Networks;

[Collection(UsesLibtorch.Name)]
public sealed class OptimizerTests
{
    [Theory]
    [InlineData("adam", 0.01)]
    [InlineData("amsgrad", 0.05)]
    [InlineData("sgd", 0.01)]
    [InlineData("adadelta", 1)]
    public void Steps_are_those_of_TorchSharps_own(string name, double rate)
    {
        using var scope = NewDisposeScope();
        using var weights = Stores.On();
        var ours = weights.Uniform("w", new RandomState(0), 1, 7);
        var theirs = nn.Parameter(ours.detach().clone());
        var optimizer = new Optimizer(weights, Rule(name), weightDecay: 0.1);
        optim.Optimizer peer = name switch
        {
            "sgd" => optim.SGD([theirs], rate, momentum: 0.9, weight_decay: 0.1),
            "adadelta" => optim.Adadelta([theirs], rate, rho: 0.95, eps: 1e-7, weight_decay: 0.1),
            _ => optim.Adam([theirs], rate, eps: 1e-8, weight_decay: 0.1, amsgrad: name == "amsgrad"),
        };
        for (var step = 0; step < 50; step++)
        {
            peer.zero_grad();
            optimizer.ClearGradients();
            (ours.sin().pow(3).sum() + theirs.sin().pow(3).sum()).backward();
            optimizer.Step(rate);
            peer.step();
        }

        Close(ComputeDevice.Download(theirs), ComputeDevice.Download(ours), 1e-12);
    }

    /// <summary>tr(WᵀAW) is least at A's lowest eigenvectors, and tr(AB) − ln det B at B = A⁻¹.</summary>
    [Theory]
    [InlineData("adam", 0.05)]
    [InlineData("amsgrad", 0.1)]
    [InlineData("sgd", 0.02)]
    public void Weights_on_manifolds_reach_known_minima_and_stay_on_them(string name, double rate)
    {
        using var scope = NewDisposeScope();
        using var weights = Stores.On();
        var a = tensor([1.0, 2, 3, 4]).diag();
        var start = InitialValues.LeadingColumns(InitialValues.Basis(new RandomState(1), 4, normal: true), 4, 2);
        var frame = weights.Learn("w", new(weights.Fixed(start, 4, 2), Manifold.Stiefel));
        var points = weights.Learn(
            "b",
            new(weights.Fixed([.. Matrix.Identity(4), .. Matrix.Identity(4)], 2, 4, 4), Manifold.Definite));
        var targets = stack([a, a * 0.25]);
        var optimizer = new Optimizer(weights, Rule(name));
        for (var step = 0; step < 400; step++)
        {
            using var inner = NewDisposeScope();
            optimizer.ClearGradients();
            (frame.mT.matmul(a).matmul(frame).trace() + (targets * points).sum() - points.logdet().sum()).backward();
            optimizer.Step(rate);
        }

        Close(Matrix.Identity(2), ComputeDevice.Download(frame.mT.matmul(frame)), 1e-12);
        Close([1 + 2], ComputeDevice.Download(frame.mT.matmul(a).matmul(frame).trace()), 1e-6);
        Close(ComputeDevice.Download(targets.inverse()), ComputeDevice.Download(points), 1e-5);
    }

    private static UpdateRule Rule(string name) => name switch
    {
        "sgd" => new Sgd(0.9),
        "adadelta" => new Adadelta(),
        _ => new Adam(AmsGrad: name == "amsgrad"),
    };
}
