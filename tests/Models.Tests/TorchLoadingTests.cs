using TorchSharp;

namespace SpdBench.Models.Tests;

public sealed class TorchLoadingTests
{
    [Fact]
    public void Libtorch_loads_and_computes()
    {
        using var scope = torch.NewDisposeScope();
        Assert.Equal(3.0, torch.eye(3, dtype: torch.float64).trace().item<double>());
    }
}
