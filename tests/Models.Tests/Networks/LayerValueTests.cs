using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;
using SpdBench.Models.Networks.Torch;
using static SpdBench.Models.Tests.Networks.SpdNetVectors;
using static TorchSharp.torch;

namespace SpdBench.Models.Tests.Networks;

/// <summary>Layers against their formulas, and their gradients against finite differences.</summary>
[Collection(UsesLibtorch.Name)]
public sealed class LayerValueTests : IDisposable
{
    private readonly TorchSharp.DisposeScope _scope = NewDisposeScope();
    private readonly WeightStore _store = Stores.On();
    private readonly RandomState _random = new(0);

    public void Dispose()
    {
        _store.Dispose();
        _scope.Dispose();
    }

    /// <summary>The input is two channels: 1, 2, 4, 8, 16 and 1, 0, 1, 0, 3.</summary>
    [Theory]
    [InlineData("pool: {size: 2}", new[] { 1.5, 6, 0.5, 0.5 })]
    [InlineData("pool: {size: 3, stride: 2, kind: max}", new[] { 4.0, 16, 1, 3 })]
    [InlineData("windows: {count: 2}", new[] { 1.0, 2, 1, 0, 4, 8, 1, 0 })]
    [InlineData("windows: {count: 3}", new[] { 1.0, 1, 2, 0, 4, 1 })]
    [InlineData("windows: {length: 3, stride: 2}", new[] { 1.0, 2, 4, 1, 0, 1, 4, 8, 16, 1, 0, 3 })]
    [InlineData("covariance: {ddof: 1}", new[] { 37.2, 5.5, 5.5, 1.5 })]
    [InlineData("covariance: {center: false}", new[] { 68.2, 10.6, 10.6, 2.2 })]
    [InlineData("covariance: {ddof: 1}, shrinkage: {amount: 0.5, ridge: 1}", new[] { 29.275, 2.75, 2.75, 11.425 })]
    [InlineData("covariance: {ddof: 1}, shrinkage: {amount: 0.5, learn: true}", new[] { 28.275, 2.75, 2.75, 10.425 })]
    [InlineData("covariance, unit_trace, triangle", new[] { 37.2 / 38.7, 5.5 / 38.7 * 1.4142135623730951, 1.5 / 38.7 })]
    [InlineData("pool, residual: {layers: [square]}", new[] { 44.64, 2 })]
    [InlineData("pool, branches: {each: [[square], []]}", new[] { 38.44, 1, 6.2, 1 })]
    [InlineData("pool, branches: {each: [[square], []], merge: mean}", new[] { 22.32, 1 })]
    [InlineData("pool, branches: {each: [[square], []], merge: sum}", new[] { 44.64, 2 })]
    public void A_layer_gives_what_is_worked_out_by_hand(string layers, double[] expected)
    {
        var (shape, forward) = Build(layers, new(LayerKind.Signals, [2, 5]));
        var output = forward(tensor([1.0, 2, 4, 8, 16, 1, 0, 1, 0, 3], [1, 2, 5]), Pass());
        Assert.Equal([1, .. shape.Dims], output.shape);
        Close(expected, ComputeDevice.Download(output), 1e-12);
    }

    [Theory]
    [InlineData("none", 0, 0)]
    [InlineData("same", 1, 2)]
    [InlineData("half", 2, 2)]
    [InlineData("reflect", 1, 2)]
    public void A_temporal_convolution_is_libtorchs_in_two_dimensions(string padding, int before, int after)
    {
        var (shape, forward) = Build(
            $"temporal_conv: {{filters: 3, kernel: 4, stride: 2, padding: {padding}}}",
            new(LayerKind.Signals, [2, 9]));
        var x = Normal(5, 2, 9);
        var padded = nn.functional.pad(
            x,
            [before, after],
            padding == "reflect" ? TorchSharp.PaddingModes.Reflect : TorchSharp.PaddingModes.Constant);
        var expected = nn.functional.conv2d(
            padded.unsqueeze(1),
            _store["temporal_conv_1.weight"].unsqueeze(2),
            _store["temporal_conv_1.bias"],
            [1, 2]);
        Assert.Equal([5, .. shape.Dims], expected.shape);
        Close(ComputeDevice.Download(expected), ComputeDevice.Download(forward(x, Pass())), 1e-12);
    }

    [Fact]
    public void Batch_normalisation_learns_its_running_values_only_in_training_and_survives_a_batch_of_one()
    {
        var (_, forward) = Build("batch_norm: {momentum: 0.5, epsilon: 1e-300}", new(LayerKind.Vectors, [1]));
        Close([-1, 1], ComputeDevice.Download(forward(tensor([1.0, 7], [2, 1]), Pass(training: true))));
        Close([6 / Math.Sqrt(9.5)], ComputeDevice.Download(forward(tensor([8.0], [1, 1]), Pass(training: true))));
        Close([0, 6 / Math.Sqrt(9.5)], ComputeDevice.Download(forward(tensor([2.0, 8], [2, 1]), Pass())));
    }

    [Fact]
    public void Each_session_of_each_subject_has_its_own_mix_and_an_unseen_one_takes_their_mean()
    {
        var domains = new DomainIndex(new SampleLabels(3) { Subjects = ["b", "a", "a"], Sessions = ["1", "1", "1"] });
        var builder = new NetworkBuilder(1, domains, riemannian: true, new(_store, _random));
        var (_, forward) = builder.Nested(
            LayerList.Parse(Yaml.Parse("[domain_mix: {by: session}]")),
            new(LayerKind.Signals, [1, 1]),
            "test");
        _store["domain_mix_1.change"].detach().copy_(tensor([10.0, 20], [2, 1, 1]));

        var tested = new SampleLabels(3) { Subjects = ["b", "a", "b"], Sessions = ["1", "1", "2"] };
        var pass = new Pass("test", new(_store, _ => { }), null, ExampleFacts.Of(_store, tested, domains, null, null).Domains);
        Close([21, 11, 16], ComputeDevice.Download(forward(ones(3, 1, 1, float64), pass)));
    }

    /// <summary>Functions in a row share a decomposition. A shrinkage of 0 between them keeps them apart.</summary>
    [Theory]
    [InlineData("reeig: {floor: 0.7}", "logeig")]
    [InlineData("spd_norm: {metric: LEM}", "logeig")]
    [InlineData("spd_norm: {metric: LEM}", "reeig: {floor: 0.7}, logeig")]
    [InlineData("spd_norm: {metric: LCM, theta: -0.5}", "reeig: {floor: 0.7}, logeig")]
    public void Joined_spectral_functions_have_the_values_and_gradients_of_separate_ones(string first, string second)
    {
        var cotangent = Normal(9, 5, 5);
        double[] Run(string layers)
        {
            using var store = Stores.On();
            var x = tensor(SpdNetSamples.Draw(9, 5).ToArray(), [9, 5, 5]).requires_grad_();
            var output = Build(layers, new(LayerKind.Matrices, [5, 5]), store).Forward(x, Pass(training: true));
            CustomGradient.Backward((output * cotangent).sum());
            return [.. ComputeDevice.Download(output), .. ComputeDevice.Download(x.grad)];
        }

        Close(Run($"{first}, shrinkage: {{amount: 0}}, {second}"), Run($"{first}, {second}"));
    }

    /// <summary>In evaluation no statistic depends on the batch, so the gradient is the whole derivative.</summary>
    [Theory]
    [InlineData("covariance, bimap: {size: 3}, reeig: {floor: 0.7}, bimap: {size: 2}, logeig")]
    [InlineData("windows: {count: 2}, covariance, shrinkage: {learn: true}, spd_norm: {theta: 1.5}, logeig, triangle")]
    [InlineData(
        "conv: {filters: 3, kernel: 3}, covariance, spd_norm: {metric: LCM}, residual: {layers: [spd_norm: {kind: "
        + "mean}]}, logeig")]
    public void Gradients_are_those_of_finite_differences(string layers)
    {
        const double Nudge = 1e-6;
        var (shape, forward) = Build(layers, new(LayerKind.Signals, [4, 24]));
        var x = Normal(3, 4, 24).requires_grad_();
        var cotangent = Normal([3, .. shape.Dims]);
        Tensor Loss() => (forward(x, Pass()) * cotangent).sum();
        CustomGradient.Backward(Loss());

        using var frozen = no_grad();
        foreach (var value in _store.Learned.Select(weight => weight.Value).Append(x))
        {
            var direction = Normal(value.shape);
            direction = value.shape is [var rows, var columns] && rows == columns ? SpdOps.Symmetric(direction) : direction;
            value.add_(direction, Nudge);
            var above = Loss().item<double>();
            value.add_(direction, -2 * Nudge);
            var below = Loss().item<double>();
            value.add_(direction, Nudge);
            Assert.Equal((above - below) / (2 * Nudge), (value.grad * direction).sum().item<double>(), 1e-6);
        }
    }

    [Fact]
    public void An_exception_in_a_backward_pass_reaches_the_caller()
    {
        var x = Normal(2).requires_grad_();
        var output = CustomGradient.Attach(Normal(2), [x], [], (_, _) => throw new ArithmeticException("in the backward pass"));
        Assert.Equal("in the backward pass", Assert.Throws<ArithmeticException>(() => CustomGradient.Backward(output.sum())).Message);
    }

    private Tensor Normal(params long[] shape) => tensor(_random.Normal(WeightStore.Count(shape)), shape);

    private Pass Pass(bool training = false) => new("test", new(_store, _ => { }), training ? new(0, 0, 0, 1) : null);

    private (LayerShape Output, Forward Forward) Build(string layers, LayerShape input, WeightStore store = null) =>
        new NetworkBuilder(1, new DomainIndex(new SampleLabels(0)), riemannian: true, new(store ?? _store, _random))
            .Nested(LayerList.Parse(Yaml.Parse($"[{layers}]")), input, "test");
}
