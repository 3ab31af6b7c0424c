using SpdBench.Datasets.Numerics;
using SpdBench.Models.Networks.Autograd;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Cnn;

/// <summary>
/// Spatial filters; twice a convolution, ReLU and max-pooling; two dense layers and the logits, each after dropout.
/// </summary>
internal sealed class CnnNetwork
{
    private readonly int _pool;
    private readonly Convolution _spatial;
    private readonly Convolution[] _temporal;
    private readonly Affine[] _hidden;
    private readonly Affine _output;

    public CnnNetwork(WeightStore weights, RandomState random, ConvolutionalNetwork sizes, int channels, int times, int classes)
    {
        Affine Dense(string name, int inputs, int outputs) =>
            Affine.Bounded(weights, name, random, inputs, outputs, Glorot(inputs, outputs));
        Convolution Filters(string name, int inputs, int outputs, int length) => new(
            weights.Uniform($"{name}.weight", random, Glorot(inputs * length, outputs * length), outputs, inputs, length),
            weights.Filled($"{name}.bias", 0, outputs));

        _pool = sizes.Pool;
        _spatial = Filters("spatial", channels, sizes.SpatialFilters, 1);
        _temporal =
        [
            Filters("temporal1", sizes.SpatialFilters, sizes.Filters, sizes.KernelSize),
            Filters("temporal2", sizes.Filters, sizes.Filters, sizes.KernelSize),
        ];
        _hidden = [Dense("hidden1", (int)sizes.Features(times), sizes.Hidden), Dense("hidden2", sizes.Hidden, sizes.Hidden)];
        _output = Dense("output", sizes.Hidden, classes);
    }

    /// <summary>[examples, channels, times] → logits [examples, classes].</summary>
    public Tensor Apply(Tensor signals, Dropout dropout)
    {
        var x = _spatial.Apply(signals);
        foreach (var filters in _temporal)
        {
            x = nn.functional.max_pool1d(filters.Apply(x).relu(), _pool);
        }

        x = x.flatten(1);
        foreach (var layer in _hidden)
        {
            x = layer.Apply(dropout.Apply(x)).relu();
        }

        return _output.Apply(dropout.Apply(x));
    }

    private static double Glorot(int fanIn, int fanOut) => Math.Sqrt(6.0 / (fanIn + fanOut));

    /// <summary>
    /// Filters of odd length, padded so that the signals keep theirs. It is a product with shifted copies, because libtorch's
    /// conv1d picks its algorithm by batch size and hardware, and on some virtual machines warns about NNPACK at every call.
    /// </summary>
    internal sealed class Convolution(Tensor weight, Tensor bias)
    {
        public Tensor Apply(Tensor x)
        {
            var reach = weight.shape[2] / 2;
            var times = x.shape[2];
            var shifted = reach == 0 ? x : nn.functional.pad(x, [reach, reach]).unfold(2, times, 1).flatten(1, 2);
            return bmm(weight.flatten(1).expand(x.shape[0], -1, -1), shifted) + bias.unsqueeze(1);
        }
    }
}
