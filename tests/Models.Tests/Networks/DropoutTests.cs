using CsCheck;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Torch;
using static TorchSharp.torch;

namespace SpdBench.Models.Tests.Networks;

[Collection(UsesLibtorch.Name)]
public sealed class DropoutTests
{
    [Fact]
    public void It_drops_its_share_and_keeps_the_mean()
    {
        var mask = Mask(new Dropout(0.1, new(1, 0, 0, 1)), 1_000_000);
        Assert.Equal([0, 1 / 0.9f], mask.Distinct().Order());
        Assert.Equal(0.1, mask.Count(value => value == 0) / 1e6, 0.001);
    }

    [Fact]
    public void Masks_of_other_seeds_steps_layers_and_neighbours_are_independent()
    {
        const int Count = 400_000;
        var dropout = new Dropout(0.5, new(1, 0, 0, 1));
        var mask = Mask(dropout, Count);
        float[][] others =
        [
            Mask(dropout, Count),
            Mask(new Dropout(0.5, new(2, 0, 0, 1)), Count),
            Mask(new Dropout(0.5, new(1, 1, 0, 1)), Count),
            mask[1..],
            mask[2..],
            mask[210..],
            mask[1024..],
        ];
        Assert.All(others, other => Assert.Equal(0.5, mask.Zip(other).Average(pair => pair.First == pair.Second ? 1.0 : 0), 0.004));
    }

    [Fact]
    public void Every_device_gives_one_mask_however_the_batch_is_split()
    {
        foreach (var (seed, step, size, first) in Gen.Select(Gen.UInt, Gen.Long[0, 1 << 20], Gen.Int[1, 70], Gen.Int[0, 4]).Cases(50))
        {
            Dropout Part(int start, int count) => new(0.3, new(seed, step, start, count));
            var whole = Mask(Part(0, 6), 6 * size);
            var two = whole[(first * size)..((first + 2) * size)];
            Assert.Equal(two, Mask(Part(first, 2), 2 * size, float64));
            Assert.Equal(two, Mask(Part(first, 2), 2 * size, device: LazyDevice.Name));
            Assert.Equal(two[..size], Mask(Part(first, 1), size));
        }
    }

    private static float[] Mask(Dropout dropout, int count, ScalarType type = ScalarType.Float32, string device = "cpu")
    {
        using var scope = NewDisposeScope();
        var x = ones(count, type, ComputeDevice.Open(new() { Device = device }).Torch);
        return Array.ConvertAll(ComputeDevice.Download(dropout.Apply(x)), value => (float)value);
    }
}
