using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Torch;
using static TorchSharp.torch;

namespace SpdBench.Models.Tests.Networks;

internal static class Stores
{
    public static WeightStore On(string device = "cpu", ScalarType type = ScalarType.Float64) =>
        new(ComputeDevice.Open(new() { Device = device }), type);
}
