using System.Numerics;
using System.Runtime.InteropServices;
using SpdBench.Models.Networks.Training;
using TorchSharp;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>Dropout at one rate. Without masks, as in evaluation, it changes nothing.</summary>
internal readonly record struct Dropout(double Rate, DropoutMasks? Masks)
{
    public static Dropout Off => default;

    public Tensor Apply(Tensor x) => Masks is null || Rate == 0 ? x : x * Masks.Next(x, Rate);
}

/// <summary>
/// The masks of one forward pass. libtorch's default generator is shared by all threads, and TorchSharp can make no other for
/// CUDA. So whether an entry is kept is a hash of the seed, the training step, the layer and the entry's place in the batch:
/// there is no state to save, and the masks are the same on every device and however a batch is split.
/// </summary>
/// <param name="firstExample">Where this part of the batch starts in the whole.</param>
/// <param name="examples">How many examples each tensor holds, one after another.</param>
internal sealed class DropoutMasks(uint seed, long step, int firstExample, int examples)
{
    private const int Spread = unchecked((int)0x9E3779B1);
    private const int FirstFactor = 0x7FEB352D;
    private const int SecondFactor = unchecked((int)0x846CA68B);

    private ulong _layer;

    /// <summary>In the shape of <paramref name="x"/>: 0 for a dropped entry, and 1/(1 − rate) for a kept one.</summary>
    public Tensor Next(Tensor x, double rate)
    {
        var key = Streams.Mix(Streams.Key(seed, Purpose.Dropout, step) + _layer++);
        var first = (int)(firstExample * (x.numel() / examples));

        // Hashes are uniform over the signed integers, and those under this are dropped.
        var threshold = (int)(int.MinValue + (rate * (1L << 32)));
        var kept = 1 / (1 - rate);
        if (x.device_type != DeviceType.CPU)
        {
            return OnDevice(x, key, first, threshold, kept);
        }

        return x.dtype == ScalarType.Float32
            ? OnHost(x.shape, key, first, threshold, (float)kept)
            : OnHost(x.shape, key, first, threshold, 1).to(x.dtype).mul_(kept);
    }

    private static Tensor OnHost(long[] shape, ulong key, int first, int threshold, float kept)
    {
        var mask = empty(shape, ScalarType.Float32);
        var values = MemoryMarshal.Cast<byte, float>(mask.bytes);
        Span<float> tail = stackalloc float[Vector<float>.Count];
        for (var index = 0; index < values.Length; index += tail.Length)
        {
            var hash = ((Vector<int>.Indices + new Vector<int>(first + index)) * Spread) + new Vector<int>((int)key);
            hash = ((hash ^ (hash >>> 16)) * FirstFactor) ^ new Vector<int>((int)(key >> 32));
            hash = (hash ^ (hash >>> 15)) * SecondFactor;
            var dropped = Vector.LessThan(hash, new Vector<int>(threshold));
            var factors = Vector.ConditionalSelect(dropped, Vector<float>.Zero, new Vector<float>(kept));
            if (!factors.TryCopyTo(values[index..]))
            {
                factors.CopyTo(tail);
                tail[..(values.Length - index)].CopyTo(values[index..]);
            }
        }

        return mask;
    }

    private static Tensor OnDevice(Tensor x, ulong key, int first, int threshold, double kept)
    {
        using var scope = NewDisposeScope();

        // Filled in on the device, and so not a transfer.
        Tensor Constant(int value) => full(1, value, ScalarType.Int32, x.device);

        // libtorch shifts signed integers arithmetically, so the copies of the sign are cleared.
        Tensor Fold(Tensor hash, int bits) =>
            hash.bitwise_xor_(hash.bitwise_right_shift(Constant(bits)).bitwise_and_(Constant(-1 >>> bits)));

        var hash = arange(x.numel(), ScalarType.Int32, x.device).mul_(Spread).add_((first * Spread) + (int)key);
        hash = Fold(hash, 16).mul_(FirstFactor).bitwise_xor_(Constant((int)(key >> 32)));
        hash = Fold(hash, 15).mul_(SecondFactor);
        return hash.ge(threshold).to(x.dtype).mul_(kept).view(x.shape).MoveToOuterDisposeScope();
    }
}
