using CsCheck;
using SpdBench.Models.Networks.Dense;
using static TorchSharp.torch;

namespace SpdBench.Models.Tests.Networks.Dense;

public sealed class DropoutTests
{
    [Fact]
    public void It_drops_its_share_and_keeps_the_mean()
    {
        var mask = Mask(new Dropout(0.1, 1, 0, 0, 1), 1_000_000);
        Assert.Equal([0, 1 / 0.9f], mask.Distinct().Order());
        Assert.Equal(0.1, mask.Count(value => value == 0) / 1e6, 0.001);
    }

    [Fact]
    public void Masks_of_other_seeds_steps_layers_and_neighbours_are_independent()
    {
        const int Count = 400_000;
        var dropout = new Dropout(0.5, 1, 0, 0, 1);
        var mask = Mask(dropout, Count);
        float[][] others = [Mask(dropout, Count), Mask(new Dropout(0.5, 2, 0, 0, 1), Count), Mask(new Dropout(0.5, 1, 1, 0, 1), Count), mask[1..], mask[2..], mask[210..], mask[1024..]];
        Assert.All(others, other => Assert.Equal(0.5, mask.Zip(other).Average(pair => pair.First == pair.Second ? 1.0 : 0), 0.004));
    }

    // Double precision takes the path of tensor operations that CUDA takes.
    [Fact]
    public void Both_paths_give_one_mask_however_the_batch_is_split()
    {
        foreach (var (seed, step, size, first) in Gen.Select(Gen.UInt, Gen.Long[0, 1 << 20], Gen.Int[1, 70], Gen.Int[0, 4]).Cases(50))
        {
            var whole = Mask(new Dropout(0.3, seed, step, 0, 6), 6 * size);
            Assert.Equal(whole[(first * size)..((first + 2) * size)], Mask(new Dropout(0.3, seed, step, first, 2), 2 * size, float64));
            Assert.Equal(whole[(first * size)..((first + 1) * size)], Mask(new Dropout(0.3, seed, step, first, 1), size));
        }
    }

    private static float[] Mask(Dropout dropout, int count, ScalarType type = ScalarType.Float32)
    {
        using var scope = NewDisposeScope();
        return dropout.Apply(ones(count, type)).to(float32).data<float>().ToArray();
    }
}
