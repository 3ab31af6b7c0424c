using SpdBench.Inputs;
using SpdBench.Models.Networks.Torch;
using TorchSharp;

namespace SpdBench.Models.Tests.Networks;

public sealed class TorchRuntimeTests
{
    [Fact]
    public void The_cpu_opens_with_one_thread()
    {
        Assert.Equal(DeviceType.CPU, TorchRuntime.Open("CPU").type);
        Assert.Equal(1, torch.get_num_threads());
        Assert.StartsWith("2.", TorchRuntime.Probe().Version);
    }

    [Fact]
    public void A_missing_gpu_is_a_fault_of_the_machine() =>
        Assert.Contains(
            "'cuda:99' was asked for",
            Assert.Throws<PlatformNotSupportedException>(() => TorchRuntime.Open("cuda:99")).Message);

    [Theory]
    [InlineData("gpu", "Use cpu, or cuda:K")]
    [InlineData("cuda:-1", "not a device")]
    public void A_name_that_is_no_device_is_bad_input(string device, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => TorchRuntime.Open(device)).Message);

    [Fact]
    public void Saved_tensors_come_back_with_the_same_bits_and_only_into_the_same_shapes()
    {
        using var scope = torch.NewDisposeScope();
        torch.Tensor[] saved = [torch.arange(6, torch.float64).sqrt().reshape(2, 3).t(), torch.tensor(0.1f, requires_grad: true)];
        torch.Tensor[] restored = [torch.zeros(3, 2, torch.float64), torch.tensor(0f, requires_grad: true)];
        using var stream = new MemoryStream();
        TensorState.Write(new BinaryWriter(stream), saved);

        stream.Position = 0;
        TensorState.Read(new BinaryReader(stream), restored);
        Assert.All(saved.Zip(restored), pair => Assert.True(pair.First.Equals(pair.Second)));

        stream.Position = 0;
        Assert.Throws<InvalidDataException>(() => TensorState.Read(new BinaryReader(stream), restored[1..]));
    }
}
